// Builds the released commit from git history in a temporary folder, for the tests beside this file to compare with.
// COMPAT_RELEASE_DIR may name a copy that is built already.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const RELEASE = '2348e5607fa78fb369f0d930a19cdef069880075'
const ROOT = fileURLToPath(new URL('../..', import.meta.url))

function run(cwd, command, ...args) {
  const shell = command === 'npm' && process.platform === 'win32'
  const { status, stderr, error } = spawnSync(command, args, { cwd, shell, encoding: 'utf8' })
  if (status !== 0) throw new Error(`"${command} ${args.join(' ')}" failed: ${error?.message ?? stderr}`)
}

function build(folder) {
  if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: ROOT }).status !== 0) {
    throw new Error(
      `The released commit ${RELEASE} is not in this checkout's git history. In a shallow clone, run: git fetch --unshallow`,
    )
  }
  console.error(`Building the released commit ${RELEASE.slice(0, 7)}...`)
  run(ROOT, 'git', 'archive', '--output', join(folder, 'source.tar'), RELEASE)
  run(folder, 'tar', '-xf', 'source.tar')
  // The release runs on the dependencies of its own lock file, as it does for its users.
  run(folder, 'npm', 'ci', '--ignore-scripts', '--include=dev', '--prefer-offline', '--no-audit', '--prefix', '.')
  run(folder, process.execPath, 'build.js')
}

export default function setUp({ provide }) {
  const given = process.env.COMPAT_RELEASE_DIR
  if (given && !existsSync(join(given, 'dist/cli/main.js'))) {
    throw new Error(`COMPAT_RELEASE_DIR is ${given}, which has no dist/cli/main.js. Build the release there first.`)
  }
  const folder = realpathSync(given || mkdtempSync(join(tmpdir(), 'trustmesh-release-')))
  const cleanUp = () => {
    if (!given) rmSync(folder, { recursive: true, force: true })
  }
  try {
    if (!given) build(folder)
  } catch (error) {
    cleanUp()
    throw error
  }
  provide('releaseFolder', folder)
  return cleanUp
}
