import { expect, test } from 'vitest'
import { hubsOf, toPopulation } from '../../../src/sim/population.js'
import { drawChaos, runChaos } from '../../../src/sim/simulator/chaos.js'
import { INCIDENTS, NO_INCIDENTS } from '../../../src/sim/simulator/fault-injector.js'
import { checkExactViews, checkTrueBounds } from '../../../src/sim/simulator/invariants.js'
import { reportPeers } from '../../../src/sim/simulator/report.js'
import { runWithFaults } from '../../../src/sim/simulator/run.js'
import { Simulation } from '../../../src/sim/simulator/simulation.js'
import { distanceFrom, exactView } from '../../support/exact-views.js'

// `npm run soak -- faults` runs ten thousand. Those from 25 on have each shown a fault.
const SAMPLE = [
  1, 6, 7, 8, 9, 10, 13, 14, 15, 25, 26, 27, 43, 76, 92, 105, 140, 214, 224, 302, 320, 356, 1060, 1175, 1274, 1946,
  1950, 2084, 2365, 2742, 2795, 4874, 6817, 8496,
]

function chain() {
  const ratings = { a: { b: 1 }, b: { c: 1, shop: 1 }, c: { a: 1, d: -1 }, d: {} }
  const population = new Map(Object.entries(ratings).map(([name, given]) => [name, new Map(Object.entries(given))]))
  return new Simulation(population, { seed: 1, hubs: new Map([['a', 1]]), damping: 0.85, mu: 0, tolerance: 1e-4 })
}

test('a sample of the fault runs meets every demand, and has every kind of incident', () => {
  const outcomes = SAMPLE.map((seed) => runChaos(seed, seed > 25).outcome)
  expect(outcomes.flatMap(({ failures }) => failures)).toEqual([])
  for (const incident of INCIDENTS) expect(outcomes.some(({ incidents }) => incidents[incident] > 0)).toBe(true)
})

test('a seed replays to the last bit, and another seed does not', () => {
  const trace = (seed) => {
    const { simulation, outcome } = runChaos(seed)
    return { outcome, bytes: simulation.bytes, reports: [...reportPeers(simulation)] }
  }
  expect(trace(15)).toEqual(trace(15))
  expect(trace(16).bytes).not.toBe(trace(15).bytes)
})

test('the quick run of the soak is the same run', () => {
  const [full, quick] = [false, true].map((isQuick) => runChaos(15, isQuick))
  expect(quick.outcome).toEqual(full.outcome)
  expect(quick.simulation.network.messages).toBe(full.simulation.network.messages)
})

test('a network that starts in groups gets exact views, those of authors that no hub reaches too', () => {
  const population = new Map(toPopulation({ peers: 20 }))
  population.set('x', new Map([['y', 1]])).set('y', new Map([['peer-03', 1]]))
  const options = { seed: 1, hubs: hubsOf(population), damping: 0.85, mu: 0, tolerance: 1e-4, maxStartingAtOnce: 8 }
  const simulation = new Simulation(population, options)
  const counts = new Set()
  simulation.network.onProgress = () => counts.add(simulation.network.running.size)
  expect(runWithFaults(simulation, NO_INCIDENTS).failures).toEqual([])
  expect(counts.size).toBeGreaterThan(2)
  expect(checkExactViews(simulation)).toEqual([])
})

test('the errors that are reported agree with an independent reference', () => {
  for (const seed of [1, 9, 21]) {
    const { simulation, faultPlan } = drawChaos(seed)
    runWithFaults(simulation, faultPlan)
    for (const { id, personal } of reportPeers(simulation)) {
      const exact = exactView(simulation.population, new Map([[id, 1]]), simulation.options)
      expect(personal.error).toBeCloseTo(distanceFrom(exact, personal.scores), 10)
    }
  }
})

test('the demands catch a change that a running peer keeps to itself', () => {
  const simulation = chain()
  expect(runWithFaults(simulation, NO_INCIDENTS).failures).toEqual([])
  expect(checkExactViews(simulation)).toEqual([])
  simulation.peers[1].disk.ratings.set('default', new Map())
  expect(checkTrueBounds(simulation, { views: 0 })[0]).toMatch(/view of "a" is .* beyond its bound/)
  expect(checkExactViews(simulation)[0]).toMatch(/view of "a" has an error of/)
})

test('a change behind a partition is held against no one', () => {
  const simulation = chain()
  runWithFaults(simulation, NO_INCIDENTS)
  const { id } = simulation.peers[1]
  simulation.network.partition((a, b) => (a !== id && b !== id) || a === b)
  simulation.peers[1].setRatings(new Map())
  expect(simulation.settle()).toBe(true)
  const tally = { views: 0 }
  expect(checkTrueBounds(simulation, tally)).toEqual([])
  expect(tally).toEqual({ views: 8 })
})

test('a network in which no request is ever answered is reported as failing', () => {
  const simulation = chain()
  simulation.network.tamper = (_from, _to, message) => (message.type === 'records' ? undefined : message)
  runWithFaults(simulation, NO_INCIDENTS)
  expect(checkExactViews(simulation)[0]).toMatch(/has a bound of/)
})
