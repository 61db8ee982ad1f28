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
const PURE = ['graph', 'rank', 'records', 'protocol']
const IO = /^(node:(fs|net|http|child_process|worker_threads|timers|stream)|level$|libp2p$|fastify$)/

const root = new URL('../src/', import.meta.url)
const sources = readdirSync(root, { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\/.*\.tsx?$/.test(path))
  .map((path) => {
    const text = readFileSync(new URL(path, root), 'utf8')
    const imports = Array.from(text.matchAll(/(?:from |import\(|^import )'([^']+)'/gm), ([, name]) => name)
    return { path, layer: path.split('/')[0], text, imports }
  })

test('every folder of the source is a layer', () => {
  expect(new Set(sources.map(({ layer }) => layer))).toEqual(new Set(LAYERS))
})

test('no layer imports from one below it', () => {
  const wrong = sources.flatMap(({ path, layer, imports }) =>
    imports
      .filter((name) => name.startsWith('.'))
      .map((name) => posix.join(posix.dirname(path), name))
      .filter((target) => LAYERS.indexOf(target.split('/')[0]) > LAYERS.indexOf(layer))
      .map((target) => `${path} imports ${target}`),
  )
  expect(wrong).toEqual([])
})

test('the maths and the state machines import no I/O', () => {
  const wrong = sources.filter(({ layer, imports }) => PURE.includes(layer) && imports.some((name) => IO.test(name)))
  expect(wrong.map(({ path }) => path)).toEqual([])
})

test('the state machines read no clock and no global randomness', () => {
  const ambient = /Date\.now|new Date\(\)|performance\.now|Math\.random|setTimeout|setInterval|randomBytes/
  const wrong = sources.filter(({ layer, text }) => layer === 'protocol' && ambient.test(text))
  expect(wrong.map(({ path }) => path)).toEqual([])
})
