import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { rank } from '../../../src/rank/rank.js'
import { requireData } from '../../support/data.js'
import { jsonOnFiles, MAIN, runOnFiles } from '../../support/file-command.js'

const EDGES = ['a,b,2', 'a,c,1', 'b,c,1', 'c,a,1', 'c,d,-1', 'd,a,1', 'b,e,3']
const FILES = {
  'r.csv': EDGES.join('\n'),
  'pretrust.csv': 'id,value\na,3\nb,1\n',
  'fixed.csv': 'd,-0.5\ne,0\n',
  'verdicts.csv': 'a,good\nd,bad\n',
  'blocks.csv': 'a,x\nb,x\nc,y\nd,y\ne,y\n',
  'empty.csv': '',
}
const edges = EDGES.map((row) => row.split(',')).map(([from, to, value]) => ({ from, to, value: Number(value) }))

test('prints the public shape of a result, from gzip on standard input', () => {
  const { status, stdout, stderr } = runOnFiles('rank - --pretrust 1 --json', {}, gzipSync('1,2\n'))
  expect([status, stderr]).toEqual([0, ''])
  expect(JSON.parse(stdout)).toMatchObject({
    scores: [
      { id: '1', score: expect.closeTo(1 / 1.85, 9), distrust: 0, standing: expect.any(Number) },
      { id: '2', score: expect.closeTo(0.85 / 1.85, 9) },
    ],
    errorBound: expect.closeTo(0, 8),
    converged: true,
    seconds: { read: expect.any(Number), solve: expect.any(Number) },
  })
})

test.each([
  [
    '--pretrust a=3 --pretrust b --damping 0.5 --prior 0.1 --top 3',
    { pretrust: { a: 3, b: 1 }, damping: 0.5, prior: 0.1, top: 3 },
  ],
  ['--pretrust-file pretrust.csv --raw --undirected', { pretrust: { a: 3, b: 1 }, raw: true, undirected: true }],
  ['--algorithm hits', { algorithm: 'hits' }],
  ['--algorithm dirichletrank --mu 2 --iterations 3', { algorithm: 'dirichletrank', mu: 2, iterations: 3 }],
  ['--boundary-file fixed.csv', { algorithm: 'dirichlet', boundary: { d: -0.5, e: 0 } }],
  [
    '--verdicts verdicts.csv --rule dampening',
    { algorithm: 'trustrank', verdicts: { a: 'good', d: 'bad' }, rule: 'dampening' },
  ],
  ['--solver monte-carlo --seed 7 --tolerance 0.01', { solver: 'monte-carlo', seed: 7, tolerance: 0.01 }],
  ['--solver dpc --blocks blocks.csv', { solver: 'dpc', blocks: { a: 'x', b: 'x', c: 'y', d: 'y', e: 'y' } }],
  ['--iterations 1 --start pretrust.csv', { iterations: 1, start: { a: 3, b: 1 } }],
])('%s means what it does in the library', (flags, options) => {
  const { solveSeconds, ...expected } = rank(edges, options)
  expect(jsonOnFiles(`rank r.csv ${flags}`, FILES)).toMatchObject(JSON.parse(JSON.stringify(expected)))
})

test('a half-life fades the older rating', () => {
  const files = { 't.csv': 'a,b,1,2024-01-01\na,c,1,2024-01-03\n' }
  const [, c, b] = jsonOnFiles('rank t.csv --pretrust a --half-life 1d', files).scores
  expect(c.score / b.score).toBeCloseTo(4, 7)
})

test('an iteration cap gives the partial result and one warning', () => {
  const { status, stdout, stderr } = runOnFiles(
    'rank r.csv --pretrust a --solver power --max-iterations 2 --json',
    FILES,
  )
  expect([status, JSON.parse(stdout).converged]).toEqual([0, false])
  expect(stderr).toMatch(/^Warning: .*not converged.*\n$/)
})

test('an empty file gives an empty result and says so', () => {
  const { status, stdout, stderr } = runOnFiles('rank empty.csv --json', FILES)
  expect([status, JSON.parse(stdout).scores]).toEqual([0, []])
  expect(stderr).toContain('empty.csv has no ratings')
})

test.each([
  ['r.csv --pretrust nobody', 1, '"nobody"'],
  ['r.csv --pretrust-file empty.csv', 1, 'no ids to pre-trust'],
  ['r.csv --half-life 1d', 1, 'line 1: The rating has no time'],
  ['verdicts.csv --value-column 2', 1, 'verdicts.csv, line 1'],
  ['r.csv --damping 2', 2, 'from 0 to 1'],
  ['missing.csv --algorithm hits --solver push', 2, 'needs the solver auto or power'],
  ['- --start -', 2, 'only one file'],
])('rank %s fails with status %i', (line, code, reason) => {
  const { status, stdout, stderr } = runOnFiles(`rank ${line}`, FILES)
  expect([status, stdout]).toEqual([code, ''])
  expect(stderr).toContain(reason)
})

test('a reader that stops early is no failure', async () => {
  const child = spawn(process.execPath, [MAIN, 'rank', '-', '--pretrust', '0'])
  child.stdin.end(Array.from({ length: 30_000 }, (_, id) => `0 ${id}\n`).join(''))
  child.stdout.once('data', () => child.stdout.destroy())
  let stderr = ''
  child.stderr.on('data', (text) => {
    stderr += text
  })
  expect((await once(child, 'close'))[0]).toBe(0)
  expect(stderr).not.toContain('EPIPE')
})

function expectClose(scores, expected, maxError) {
  const error = scores.reduce((sum, { id, score }) => sum + Math.abs(score - expected.get(id)), 0)
  expect(scores.length).toBe(expected.size)
  expect(error).toBeLessThan(maxError)
}

test('Bitcoin OTC matches the reference', (context) => {
  const rows = readFileSync(requireData(context, 'expected/bitcoin-otc.csv'), 'utf8').trim().split('\n').slice(1)
  const { scores } = jsonOnFiles([
    'rank',
    requireData(context, 'soc-sign-bitcoinotc.csv.gz'),
    '--pretrust',
    '1,7,35,1810,2642',
  ])
  expectClose(scores, new Map(rows.map((row) => row.split(',')).map((cells) => [cells[0], Number(cells[2])])), 1.1e-9)
})

test("Graphalytics' adjacency list matches its result", (context) => {
  const rows = readFileSync(requireData(context, 'graphalytics/dir-output'), 'utf8').trim().split('\n')
  const file = requireData(context, 'graphalytics/dir-input')
  const { scores } = jsonOnFiles(['rank', file, '--algorithm', 'pagerank', '--input-format', 'adjacency'])
  expectClose(scores, new Map(rows.map((row) => row.split(' ')).map(([id, score]) => [id, Number(score)])), 1e-4)
})

test('notices stars, and --neutral makes the low ones complaints', () => {
  const files = { 's.csv': '1,2,5\n1,3,1\n1,4,4\n', 'bare.csv': '1,2\n' }
  expect(runOnFiles('rank s.csv --pretrust 1', files).stderr).toContain('add --neutral 3')
  const { stdout, stderr } = runOnFiles('rank s.csv --pretrust 1 --neutral 3 --json', files)
  expect(stderr).toBe('')
  expect(JSON.parse(stdout).scores.find(({ id }) => id === '3').standing).toBeLessThan(-0.9)
  expect(runOnFiles('rank bare.csv --neutral 3', files).stderr).toContain('line 1: The row has no value')
  expect(runOnFiles('rank s.csv --neutral three', files)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('finite number'),
  })
})

test('--fade reads the dates, and says when there are none', () => {
  const rows = ['me,a,1,2020-01-01', 'me,b,1,2020-01-01', 'a,shop,1,2020-01-01', 'b,shop,-1,2023-01-01']
  const files = { ...FILES, 'd.csv': rows.join('\n') }
  const shop = (flags) =>
    jsonOnFiles(`rank d.csv --pretrust me ${flags}`, files).scores.find(({ id }) => id === 'shop').standing
  expect(shop('--standing shares')).toBeGreaterThan(-0.1)
  expect(shop('--fade 90')).toBeLessThan(-0.9)
  expect(runOnFiles('rank r.csv --pretrust a --fade 90', files).stderr).toContain('no dates')
  const refused = runOnFiles('rank d.csv --fade -1', files)
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('a number of days above 0')])
})
