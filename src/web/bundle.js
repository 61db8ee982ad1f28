// Bundles the dashboard into dist/web. build.js runs this.
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('../..', import.meta.url))
const output = join(root, 'dist/web')
/** Written last, so its time is that of the last complete bundle. */
const licenceFile = join(output, 'licences.txt')

/** The page imports a little from the rest of src/, so a change anywhere in it counts. */
function isCurrent() {
  const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
  const sources = readdirSync(join(root, 'src'), { recursive: true }).map((name) => join(root, 'src', name))
  const builtAt = timeOf(licenceFile)
  return [...sources, join(root, 'package-lock.json')].every((path) => timeOf(path) < builtAt)
}

function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [])
  return [...new Set(folders)].sort().map((folder) => {
    const read = (name) => readFileSync(join(root, folder, name), 'utf8')
    const { name, version } = JSON.parse(read('package.json'))
    const file = readdirSync(join(root, folder)).find((candidate) => /^licen[cs]e/i.test(candidate))
    if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled`)
    return `${name} ${version}\n\n${read(file).trim()}\n`
  })
}

export async function bundleDashboard() {
  if (isCurrent()) return
  const { build } = await import('esbuild')
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: 'src/web/main.tsx', out: 'app' },
      { in: 'src/web/styles/index.css', out: 'app' },
    ],
    outdir: output,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    metafile: true,
    banner: { js: '/*! The licences of the libraries in this file are in licences.txt, beside it. */' },
  })
  for (const name of ['index.html', 'icon.svg']) copyFileSync(join(root, 'src/web', name), join(output, name))
  writeFileSync(licenceFile, licencesOf(Object.keys(metafile.inputs)).join(`\n${'-'.repeat(80)}\n\n`))
}
