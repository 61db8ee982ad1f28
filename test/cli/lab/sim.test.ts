import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { distanceFrom, exactView } from '../../support/exact-views.js'
import { jsonOnFiles, runOnFiles } from '../../support/file-command.js'
import { temporaryFolder } from '../../support/temporary.js'

const ROWS = [
  ['a', 'b', 1],
  ['a', 'c', 1],
  ['b', '__proto__', 2],
  ['b', 'a', 1],
  ['c', 'a', 1],
  ['__proto__', 'c', -1],
]
const FILES = { 'r.csv': ROWS.map((row) => row.join(',')).join('\n') }
const RATINGS = new Map(
  ROWS.map(([from]) => [from, new Map(ROWS.filter((row) => row[0] === from).map((row) => row.slice(1)))]),
)

test("after every kind of fault, it prints the file's exact views, the same each time", () => {
  const line =
    'sim r.csv --pretrust a,c=3 --loss 0.3 --repeats 0.2 --jitter 1s --skew 1d --partitions 2 --churn 2 --restarts 2 --restores 2 --changes 4'
  const report = jsonOnFiles(line, FILES)
  expect(report.peers.map(({ id }) => id).sort()).toEqual(['__proto__', 'a', 'b', 'c'])
  const hubs = new Map([
    ['a', 0.25],
    ['c', 0.75],
  ])
  for (const { id, personal, global } of report.peers) {
    for (const [view, start] of [
      [personal, new Map([[id, 1]])],
      [global, hubs],
    ]) {
      expect(distanceFrom(exactView(RATINGS, start), view.scores)).toBeLessThanOrEqual(view.errorBound + 1e-12)
      expect(view.converged).toBe(true)
    }
  }
  expect(report.bytes).toBeGreaterThan(report.messages)
  expect(jsonOnFiles(line, FILES)).toEqual(report)
})

test('--top cuts ties by name, and liars are left out of the peers', () => {
  const { peers, attackers } = jsonOnFiles('sim r.csv --pretrust a --top 2 --liars __proto__ --sybils 3', FILES)
  expect(peers.map(({ id }) => id)).toEqual(['a', 'b', 'c'])
  for (const { global } of peers) expect(global.scores.map(({ id }) => id)).toEqual(['__proto__', 'a'])
  expect(attackers.share).toBeCloseTo(attackers.cap, 4)
  const tied = jsonOnFiles('sim t.csv --pretrust a --top 3', {
    't.csv': [...'bcdefg'].map((id) => `a,${id}`).join('\n'),
  })
  expect(tied.peers[0].global.scores.map(({ id }) => id)).toEqual(['a', 'b', 'c'])
})

test('errors that are only rounding are still within their bounds', () => {
  const { stdout } = runOnFiles('sim r.csv --json', { 'r.csv': 'a,b,5\nb,c,3\na,m,-4\nc,a,1\n' })
  const views = JSON.parse(stdout).peers.flatMap(({ personal, global }) => [personal, global])
  expect(views.map(({ error, errorBound }) => error <= errorBound)).toEqual(Array(8).fill(true))
})

test('a scenario prints its table and draws its chart', () => {
  const chart = join(temporaryFolder(), 'farm.svg')
  const { status, stdout } = runOnFiles([
    'sim',
    '--scenario',
    'link-farm',
    '--peers',
    '8',
    '--sybils',
    '2',
    '--chart',
    chart,
  ])
  expect(status).toBe(0)
  const figure = /^2 fakes +([\d.]+%)/m.exec(stdout)[1]
  expect(readFileSync(chart, 'utf8')).toContain(`>${figure}<`)
})

test.each([
  ['sim --loss 1', 2, /below 1/],
  ['sim --chaos --loss 0.1', 2, /cannot be used with/],
  ['sim --chart x.svg', 2, /needs --scenario/],
  ['sim --scenario link-farm --chart nowhere/x.svg', 1, /its folder does not exist\n$/],
  ['sim --scenario link-farm --chart r.csv/x.svg', 1, /its folder does not exist\n$/],
  ['sim r.csv --liars zed', 1, /"zed" is not among the 4 peers/],
  ['sim r.csv --liars a,b,c,__proto__', 1, /Every peer is a liar/],
])('%s is refused', (line, status, message) => {
  expect(runOnFiles(line, FILES)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) })
})
