import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/temporary.js'

const UNIT = readFileSync(new URL('../../config/trustmesh.service', import.meta.url), 'utf8')

/** systemd only warns of a line that it ignores, so the status alone says little. */
function verify(unit) {
  const file = join(temporaryFolder(), 'trustmesh.service')
  writeFileSync(file, unit)
  const { status, stderr } = spawnSync('systemd-analyze', ['verify', file], { encoding: 'utf8', timeout: 60_000 })
  return { status, complaints: stderr.split('\n').filter((line) => line.includes('trustmesh')) }
}

test('systemd-analyze verify has nothing to say about the unit', ({ skip }) => {
  skip(spawnSync('systemd-analyze', ['--version']).status !== 0, 'there is no systemd-analyze on the PATH')
  expect(verify(UNIT)).toEqual({ status: 0, complaints: [] })
  expect(verify(UNIT.replace('RestartSec', 'RestartSeconds')).complaints).toHaveLength(1)
})
