import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { SubjectIndex } from '../../../src/protocol/solver/subject-index.js'
import { drawChaos } from '../../../src/sim/simulator/chaos.js'
import { CodecSizer, Meter } from '../../../src/sim/simulator/meter.js'
import { runWithFaults } from '../../../src/sim/simulator/run.js'
import { SizeModel } from '../../../src/sim/simulator/size-model.js'

test('the model counts the same bytes as the codec for every peer of a fault run', () => {
  for (const seed of [1, 8, 15, 19]) {
    const [real, modelled] = [false, true].map((isModelled) => {
      const { simulation, faultPlan } = drawChaos(seed)
      const model = new SizeModel(new SubjectIndex())
      simulation.network.meter = new Meter(() => (isModelled ? model.createSizer() : new CodecSizer()))
      runWithFaults(simulation, faultPlan)
      return { bytes: simulation.bytes, traffic: simulation.peers.map(({ traffic }) => traffic) }
    })
    expect(real.bytes).toBeGreaterThan(0)
    expect(modelled).toEqual(real)
  }
})

test('it agrees on long lists, full frames, reminders and lists that have been pushed out', () => {
  const random = seededRandom(1)
  const below = (limit) => Math.floor(random() * limit)
  const listOf = (length) => {
    const first = below(20_000)
    return Array.from({ length }, (_, i) => `naïve ${first + i}`)
  }
  const lists = Array.from({ length: 24 }, (_, i) => listOf([0, 3, 200, 4096, 9000][i % 5]))
  const recordOf = () => ({
    subjects: lists[below(lists.length)],
    body: new Uint8Array(1 + below(20_000)),
    signature: new Uint8Array(64),
    ...(random() < 0.8 && { trust: [] }),
  })
  const number = () => Math.floor(2 ** (52 * random())) - 1
  const key = () => ({ kind: ['statement', 'fragment'][below(2)], topic: 'default', author: `naïve ${below(30_000)}` })
  const light = [
    () => ({ type: 'subscribe', id: number(), key: key(), have: number(), send: random() < 0.5 }),
    () => ({ type: 'cancel', id: number() }),
    () => ({ type: 'offer', id: number(), version: number(), sequence: number(), distance: below(7) }),
  ]
  const all = [
    ...light,
    () => ({ type: 'ack', id: number(), version: number(), reminder: recordOf() }),
    () => ({ type: 'offer', id: number(), version: 1, sequence: 5, distance: 1, record: recordOf() }),
  ]
  const [codec, model] = [new CodecSizer(), new SizeModel(new SubjectIndex()).createSizer()]
  for (let batch = 0; batch < 60; batch++) {
    const [makers, length] = batch % 20 === 19 ? [light, 2500] : [all, 1 + below(8)]
    const messages = Array.from({ length }, () => makers[below(makers.length)]())
    expect(model.sizeOf(messages)).toBe(codec.sizeOf(messages))
  }
})
