import { execFile } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/temporary.js'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const RECORDER = new URL('../package/record-imports.js', import.meta.url).href

/** The packages that a run of Node imports. */
async function packagesOf(...args) {
  const log = join(temporaryFolder(), 'imports')
  const env = { ...process.env, IMPORTS_FILE: log }
  await promisify(execFile)(process.execPath, ['--import', RECORDER, ...args], { cwd: ROOT, env })
  return [...new Set(readFileSync(log, 'utf8').match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/g))]
}

const importing = (name) => packagesOf('--input-type=module', '--eval', `import '${name}'`)

test('--help and rank load no libp2p or LevelDB, and trustmesh/rank no package at all', async () => {
  const file = join(temporaryFolder(), 'ratings.csv')
  writeFileSync(file, 'a,b,1\nb,a,1\n')
  expect(await packagesOf('dist/cli/main.js', '--help')).toEqual(['commander'])
  expect(await packagesOf('dist/cli/main.js', 'rank', file)).toEqual(['commander'])
  expect(await importing('trustmesh/rank')).toEqual([])
})
