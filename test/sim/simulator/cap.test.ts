import { expect, test } from 'vitest'
import { measureAttackerShare } from '../../../src/sim/simulator/cap.js'
import { Collusion, namesOf, toAttackerGroup } from '../../../src/sim/simulator/collusion.js'
import { NO_INCIDENTS } from '../../../src/sim/simulator/fault-injector.js'
import { keepEverything } from '../../../src/sim/simulator/lies.js'
import { runWithFaults } from '../../../src/sim/simulator/run.js'
import { Simulation } from '../../../src/sim/simulator/simulation.js'

const damping = 0.85

function attack(fakes, mu = 0, faultPlan = NO_INCIDENTS) {
  const ratings = { hub: { alice: 1 }, alice: { hub: 3, liar: 1 }, liar: { hub: 1 } }
  const population = new Map(Object.entries(ratings).map(([name, given]) => [name, new Map(Object.entries(given))]))
  const group = toAttackerGroup(population, ['liar'], fakes)
  const options = { seed: 1, hubs: new Map([['hub', 1]]), damping, mu, tolerance: 1e-6, attackers: namesOf(group) }
  const simulation = new Simulation(population, options)
  const collusion = new Collusion(simulation, group, keepEverything(group, damping))
  collusion.enter()
  expect(runWithFaults(simulation, faultPlan).failures).toEqual([])
  return { simulation, ids: collusion.ids }
}

test.each([
  [0, 0],
  [10, 0],
  [300, 0],
  [10, 2],
])('a liar with %i fakes, at mu %i, gets just what reaches it', (fakes, mu) => {
  const { simulation, ids } = attack(fakes, mu, { ...NO_INCIDENTS, loss: 0.2, jitterMs: 100, restarts: 2 })
  const [fromHub, fromAlice] = [damping / (1 + mu), (damping * 2) / (2 + mu)]
  const throughHub = 1 / (1 - fromHub * fromAlice * 0.75)
  const reaching = throughHub * fromHub * fromAlice * 0.25
  const honest = (1 - damping) * throughHub * (1 + fromHub)
  const { share, cap, failures } = measureAttackerShare(simulation, ids)
  expect(failures).toEqual([])
  expect(cap).toBeCloseTo(reaching / (reaching + honest), 10)
  expect(share).toBeCloseTo(cap, 5)
})

test('more than the honest ratings send is reported', () => {
  const { simulation, ids } = attack(0)
  simulation.peers[1].disk.ratings.set(
    'default',
    simulation.byId(
      new Map([
        ['hub', 9],
        ['liar', 1],
      ]),
    ),
  )
  expect(measureAttackerShare(simulation, ids).failures[0]).toMatch(/gives the attackers control of/)
})
