import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { temporaryFolder } from './temporary.js'

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

/** Runs a command in a new folder that holds `files`. The words of `line` are its arguments. */
export function runOnFiles(line, files = {}, input = '') {
  const cwd = temporaryFolder()
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content)
  const args = Array.isArray(line) ? line : line.split(' ')
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  })
  return { status, stdout, stderr }
}

export function jsonOnFiles(line, files = {}) {
  const { status, stdout, stderr } = runOnFiles([...(Array.isArray(line) ? line : line.split(' ')), '--json'], files)
  if (status !== 0) throw new Error(stderr)
  return JSON.parse(stdout)
}
