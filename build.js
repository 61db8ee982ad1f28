// Installs what is missing, then compiles. It needs nothing but Node and npm, so it works on a fresh clone.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { bundleDashboard } from './src/web/bundle.js'

const root = dirname(fileURLToPath(import.meta.url))
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

function run(command, args, options = {}) {
  // Standard output belongs to whatever runs after the build.
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options })
  if (error) console.error(`Could not run ${command}: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}

// The compiled kernel is checked in with a hash of its source, so its slow compiler is needed only after a change.
const KERNEL_FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--importMemory', '--use', 'abort=']
const KERNEL_FOLDER = 'src/rank/solvers/assembly'
const kernelFile = join(root, 'src/rank/solvers/generated/kernel-bytes.ts')
const kernelSources = readdirSync(join(root, KERNEL_FOLDER))
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => readFileSync(join(root, KERNEL_FOLDER, name), 'utf8').replaceAll('\r', ''))
const kernelHash = createHash('sha256')
  .update(JSON.stringify([KERNEL_FLAGS, kernelSources]))
  .digest('hex')
const isKernelStale = !existsSync(kernelFile) || !readFileSync(kernelFile, 'utf8').includes(kernelHash)

async function compileKernel() {
  const { main } = await import('assemblyscript/asc')
  let binary
  const writeFile = (_name, bytes) => {
    binary = Buffer.from(bytes)
  }
  const args = [`${KERNEL_FOLDER}/index.ts`, '--baseDir', root, '--outFile', 'kernel.wasm', ...KERNEL_FLAGS]
  const { error } = await main(args, { stdout: process.stderr, stderr: process.stderr, writeFile })
  if (error) process.exit(1)
  const header = `// Compiled from ../assembly/ by build.js. Do not edit.\n// Source hash: ${kernelHash}`
  writeFileSync(kernelFile, `${header}\nexport const KERNEL_BASE64: string =\n  '${binary.toString('base64')}'\n`)
}

const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).filter(
  (name) => name !== 'assemblyscript' || isKernelStale,
)
if (!needed.every((name) => existsSync(join(root, 'node_modules', name, 'package.json')))) {
  console.error('Installing dependencies...')
  // The flags undo what an outer `npm install --global` or `npm pack --dry-run` passes down.
  const flags = ['--ignore-scripts', '--include=dev', '--global=false', '--dry-run=false', '--loglevel=error']
  run('npm', ['ci', ...flags, '--prefix', '.'], { shell: process.platform === 'win32' })
}

if (isKernelStale) await compileKernel()
run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')])
await bundleDashboard()
chmodSync(join(root, manifest.bin.trustmesh), 0o755)
