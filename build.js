// Installs what is missing, then compiles. It needs nothing but Node and npm, so it works on a fresh clone.
import { spawnSync } from 'node:child_process'
import { chmodSync, existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = dirname(fileURLToPath(import.meta.url))
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

function run(command, args, options = {}) {
  // Standard output belongs to whatever runs after the build.
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options })
  if (error) console.error(`Could not run ${command}: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}

const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })
if (!needed.every((name) => existsSync(join(root, 'node_modules', name, 'package.json')))) {
  console.error('Installing dependencies...')
  // The flags undo what an outer `npm install --global` or `npm pack --dry-run` passes down.
  const flags = ['--ignore-scripts', '--include=dev', '--global=false', '--dry-run=false', '--loglevel=error']
  run('npm', ['ci', ...flags, '--prefix', '.'], { shell: process.platform === 'win32' })
}

run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')])
chmodSync(join(root, manifest.bin.trustmesh), 0o755)
