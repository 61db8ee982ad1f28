import { expect, test } from 'vitest'
import { SubjectIndex } from '../../../src/protocol/solver/subject-index.js'
import { toPopulation } from '../../../src/sim/population.js'
import { CodecSizer, Meter } from '../../../src/sim/simulator/meter.js'
import { Simulation } from '../../../src/sim/simulator/simulation.js'
import { ModelSizer } from '../../../src/sim/simulator/size-model.js'

test.each([false, true])('the model is within a tenth of the codec, with private peers: %s', (isPrivate) => {
  const population = toPopulation({ peers: isPrivate ? 12 : 80, seed: 1 })
  const options = { seed: 1, hubs: new Map([[[...population.keys()][0], 1]]), damping: 0.85, mu: 0, tolerance: 1e-4 }
  const [real, modelled] = [false, true].map((isModelled) => {
    const simulation = new Simulation(population, { ...options, settingsOf: () => ({ private: isPrivate }) })
    const index = new SubjectIndex()
    simulation.network.meter = new Meter(() => (isModelled ? new ModelSizer(index) : new CodecSizer()))
    simulation.start()
    simulation.settle()
    return simulation.bytes
  })
  expect(real).toBeGreaterThan(10_000)
  expect(Math.abs(modelled / real - 1)).toBeLessThan(0.1)
})
