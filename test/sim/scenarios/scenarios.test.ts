import { expect, test } from 'vitest'
import { chartOf } from '../../../src/sim/scenarios/chart.js'
import { SCENARIO_BY_NAME } from '../../../src/sim/scenarios/index.js'
import { NO_INCIDENTS } from '../../../src/sim/simulator/fault-injector.js'

const OPTIONS = { seed: 1, damping: 0.85, mu: 0, tolerance: 1e-3, faultPlan: NO_INCIDENTS, peers: 16, sybils: 10 }

/** A scenario's tables, each as rows by label, each as values by column. */
async function run(name, options = {}) {
  const { tables, failures, notes } = await SCENARIO_BY_NAME[name]({ ...OPTIONS, ...options })
  expect(failures).toEqual([])
  const rowOf = (columns, values) => Object.fromEntries(columns.map((column, i) => [column, values[i]]))
  const byLabel = ({ columns, rows }) => Object.fromEntries(rows.map((row) => [row.label, rowOf(columns, row.values)]))
  return Object.assign(tables.map(byLabel), { notes })
}

test.each(['link-farm', 'collusion', 'sybil-clique'])(
  '%s: more fakes move PageRank and not the network',
  async (name) => {
    const few = (await run(name))[0]['10 fakes']
    const many = (await run(name, { sybils: 150 }))[0]['150 fakes']
    expect(many.PageRank).toBeGreaterThan(few.PageRank + 0.1)
    for (const row of [few, many]) {
      expect(row.Network).toBeCloseTo(few.Cap, 3)
      expect(row.EigenTrust).toBeCloseTo(few.Cap, 8)
      expect(row['Local, pinned']).toBeLessThan(row['Local view'])
    }
  },
)

test('the two-stage model on the network blunts a link farm', async () => {
  const row = (await run('link-farm', { mu: 20 }))[0]['10 fakes']
  expect(row.Network).toBeCloseTo(row['Two-stage'], 3)
  expect(row.Network).toBeLessThan(row.Cap / 2)
})

test('slander weighs what the slanderers weigh, however many they are', async () => {
  const few = (await run('slander'))[0]
  const many = (await run('slander', { sybils: 150 }))[0]['150 fakes']
  expect(few['10 fakes'].Network).toBeLessThan(few['no attack'].Network)
  expect(many.Network).toBeGreaterThanOrEqual(few['10 fakes'].Network - 0.01)
  expect(many['Vote count']).toBeLessThan(few['10 fakes']['Vote count'])
})

test('lies reach the cap and no further, and minting is refused', async () => {
  const tables = await run('lying-fragments')
  const row = tables[0]['10 fakes']
  expect(row['Keep it all']).toBeCloseTo(row.Cap, 3)
  expect(row['Share it out']).toBeCloseTo(row.Cap, 3)
  expect(row['Mint as much again']).toBeLessThan(row.Cap / 2)
  expect(tables.notes[1]).toMatch(/^[1-9]\d* peers/)
})

test('two records under one number gain nothing', async () => {
  const [shares, spread] = await run('equivocation', { peers: 30 })
  expect(shares['10 fakes'].Network).toBeLessThanOrEqual(shares['10 fakes'].Cap + 1e-3)
  expect(spread['10 fakes']['hold its second version']).toBeGreaterThan(0)
})

test('replayed and withheld records do not win back lost trust', async () => {
  const [shares, records] = await run('replay', { peers: 30 })
  const { Replaying, Withholding, Cap } = shares['10 fakes']
  expect(Math.max(Replaying, Withholding)).toBeLessThanOrEqual(Cap + 1e-3)
  expect(records['withholding, 10 fakes']['Peers that saw through one']).toBeGreaterThan(0)
  for (const row of Object.values(records)) {
    expect(row['False offers']).toBeGreaterThan(0)
    expect(row['Outdated, taken as current']).toBe(0)
  }
})

test('choosing sources by reputation avoids bad files', async () => {
  const [{ individuals, collective, spies }] = await run('file-sharing', { peers: 10 })
  expect(spies.Gated).toBeLessThan(spies['Gated by shares'])
  for (const row of [individuals, collective]) {
    expect(row.EigenTrust).toBeLessThan(row['At random'])
    expect(row['Network, gated']).toBeLessThan(row['At random'] / 2)
  }
})

test('DirichletRank gives spam less than PageRank does, and moves less when links go', async () => {
  const [factors, , l1] = await run('dirichletrank', { peers: 600 })
  // Theorem 1 of the paper: one page that links back multiplies PageRank by at least 1 / (1 - c²).
  expect(factors['1 bogus page'].PageRank).toBeGreaterThan(3.5)
  expect(factors['pairs, colluding'].PageRank).toBeGreaterThan(2.5)
  expect(factors['1 bogus page'].DirichletRank).toBeLessThan(1.1)
  expect(factors['pairs, colluding'].DirichletRank).toBeLessThan(1.1)
  for (const row of Object.values(l1)) expect(row.DirichletRank).toBeLessThan(row.PageRank)
})

test('a chart draws bars to scale, on both sides of zero, and keeps text as text', () => {
  const rows = [{ label: '<script>&', values: [1, -0.5, null] }]
  const svg = chartOf([{ title: 'a < b', unit: 'number', heading: 'row', columns: ['x', 'y', 'z'], rows }])
  const [up, down] = [...svg.matchAll(/<rect x="([\d.]+)" y="\d+" width="([\d.]+)"/g)]
    .slice(3)
    .map((m) => [+m[1], +m[2]])
  expect(up[1] / down[1]).toBeCloseTo(2, 2)
  expect(down[0] + down[1]).toBeCloseTo(up[0], 0)
  expect(svg).not.toMatch(/<script|a < b/)
})

test('over the years, with most users away, every bound holds', async () => {
  const [online, counted] = await run('history', { peers: 10 })
  const years = Object.keys(online)
  expect(years.length).toBeGreaterThanOrEqual(3)
  for (const year of years) expect(online[year]['Peers online']).toBeLessThan(6)
  expect(counted[years[0]]['Ratings that count']).toBe(1)
})
