import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'

const LAYERS = [
  'util',
  'graph',
  'rank',
  'records',
  'protocol',
  'formats',
  'store',
  'net',
  'service',
  'federation',
  'node',
  'api',
  'web',
  'sim',
  'cli',
]
const STATE_MACHINES = ['protocol/', 'federation/protocol/']
const PURE = ['graph/', 'rank/', 'records/', ...STATE_MACHINES]
const IO =
  /^(node:(fs|net|dgram|dns|tls|http|child_process|worker_threads|timers|stream|perf_hooks)|level$|libp2p$|fastify$)/

const root = new URL('../src/', import.meta.url)
const sources = readdirSync(root, { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => {
    const text = readFileSync(new URL(path, root), 'utf8')
    const imports = Array.from(text.matchAll(/(?:from |import\(|^import )'([^']+)'/gm), ([, name]) => name)
    const targets = imports.filter((name) => name.startsWith('.')).map((name) => posix.join(posix.dirname(path), name))
    for (const name of imports.filter((name) => name.startsWith('#platform/')))
      targets.push(...['node', 'browser'].map((platform) => `${name.slice('#platform/'.length)}.${platform}.js`))
    return { path, text, imports, targets }
  })
const byImportName = new Map(sources.map((source) => [source.path.replace(/\.tsx?$/, '.js'), source]))
const importedBy = ({ targets }) =>
  targets.flatMap((target) => byImportName.get(target.replace(/\.tsx?$/, '.js')) ?? [])

/** `errors.ts` and `polyfill.ts` come before all layers, and the entry point `index.ts` after them. */
const levelOf = (path) => (/^index\.[jt]s$/.test(path) ? LAYERS.length : LAYERS.indexOf(path.split('/')[0]))
const sourcesIn = (folders) => sources.filter(({ path }) => folders.some((folder) => path.startsWith(folder)))

/** These files and all that they import, directly or not. */
function withImports(files) {
  const reached = new Set(files)
  for (const file of reached) for (const target of importedBy(file)) reached.add(target)
  return [...reached]
}

test('every folder of the source is a layer', () => {
  const folders = sources.filter(({ path }) => path.includes('/')).map(({ path }) => path.split('/')[0])
  expect(new Set(folders)).toEqual(new Set(LAYERS))
})

test('no layer imports from one below it', () => {
  const wrong = sources.flatMap(({ path, targets }) =>
    targets.filter((target) => levelOf(target) > levelOf(path)).map((target) => `${path} imports ${target}`),
  )
  expect(wrong).toEqual([])
})

test('no imports form a circle, type imports included', () => {
  const circles = []
  const done = new Set()
  const visit = (file, trail) => {
    if (trail.includes(file.path)) circles.push([...trail.slice(trail.indexOf(file.path)), file.path].join(' > '))
    else if (!done.has(file)) {
      for (const target of importedBy(file)) visit(target, [...trail, file.path])
      done.add(file)
    }
  }
  for (const file of sources) visit(file, [])
  expect(circles).toEqual([])
})

test('the maths and the state machines import no I/O, directly or through another file', () => {
  const wrong = withImports(sourcesIn(PURE)).filter(({ imports }) => imports.some((name) => IO.test(name)))
  expect(wrong.map(({ path }) => path)).toEqual([])
})

test('the state machines read no clock and no global randomness', () => {
  const clock = /Date\.now|new Date\(\)|performance\.now|hrtime|set(Timeout|Interval|Immediate)/
  const randomness = /Math\.random|random(Bytes|Int|UUID|Fill)|getRandomValues/
  const wrong = sourcesIn(STATE_MACHINES).filter(({ text }) => clock.test(text) || randomness.test(text))
  expect(wrong.map(({ path }) => path)).toEqual([])
})

test("plain rating and reading load none of federation's files", () => {
  const commands = ['rate', 'unrate', 'import', 'score', 'scores', 'status'].map((name) => `cli/node/${name}.ts`)
  const plain = sourcesIn([...commands, 'cli/node/membership.ts', 'api/route.ts', 'api/metrics.ts', 'api/routes/'])
  // The table of all routes has to name federation's, and a command may load them with `import()` on a member.
  const wrong = plain.filter(({ path, text }) => path !== 'api/routes/index.ts' && /from '[^']*federation/.test(text))
  expect(wrong.map(({ path }) => path)).toEqual([])
})
