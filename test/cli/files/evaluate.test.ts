import { expect, test } from 'vitest'
import { generateRatings } from '../../../src/graph/generate.js'
import { predictionTest } from '../../../src/rank/evaluation/index.js'
import { jsonOnFiles, runOnFiles } from '../../support/file-command.js'

const files = {
  'after.csv': 'a,0.4\nb,0.3\nc,0.2\nd,0.1\n',
  'before.json':
    '{"scores":[{"id":"a","score":0.4},{"id":"b","score":0.3},{"id":"c","score":0.1},{"id":"d","score":0.2}]}',
  'labels.csv': 'a,good\nb,bad\nc,good\nd,bad\n',
  'r.csv': 'a,b,2\na,c,1\nc,b,-9\na,d,-1\n',
}

test('measures a ranking as worked out by hand', () => {
  const line = 'evaluate after.csv --scores --labels labels.csv --against before.json --group c --buckets 2'
  expect(jsonOnFiles(line, files)).toEqual({
    subjects: 4,
    good: 2,
    bad: 2,
    pairwiseOrderedness: 5 / 6,
    auc: 0.75,
    threshold: expect.closeTo(0.25, 12),
    precision: 0.5,
    recall: 0.5,
    l1Distance: expect.closeTo(0.2, 12),
    kendallDistance: 1 / 6,
    amplification: 2,
    buckets: [
      { bucket: 1, size: 2, good: 1, bad: 1 },
      { bucket: 2, size: 2, good: 1, bad: 1 },
    ],
  })
})

test('standing sees the distrust that score does not', () => {
  const line = 'evaluate r.csv --pretrust a --labels labels.csv'
  expect(jsonOnFiles(line, files).auc).toBe(0.75)
  expect(runOnFiles(`${line} --by standing`, files).stdout).toMatch(/^auc +1$/m)
})

test('runs the prediction test with its flags', () => {
  const edges = []
  generateRatings({ nodes: 40, edges: 400, negativeShare: 0.3 }, (from, to, value) => {
    edges.push({ from: `${from}`, to: `${to}`, value, time: 1.7e12 + edges.length * 864e5 })
  })
  const timed = { 't.csv': edges.map((edge) => Object.values(edge).join()).join('\n') }
  const expected = predictionTest(edges, { halfLifeMs: 30 * 864e5, fakeAccounts: 3, slices: 4 })
  expect(jsonOnFiles('evaluate t.csv --half-life 30d --fake-accounts 3 --slices 4', timed)).toEqual(expected)
  expect(runOnFiles('evaluate t.csv --fake-accounts 0 --format csv', timed).stdout).toMatch(
    /^predictor,auc\nscore,0\.\d+\n/,
  )
})

test.each([
  ['--algorithm hits', '--algorithm is no part of the prediction test'],
  ['--labels labels.csv --slices 2', '--slices is for the prediction test'],
  ['--labels labels.csv --group a', '--group needs --against'],
])('refuses %s, which would have no effect', (flags, reason) => {
  expect(runOnFiles(`evaluate r.csv ${flags}`, files)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  })
})
