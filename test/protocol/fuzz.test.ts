import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Protocol } from '../../src/protocol/protocol.js'
import { Solver } from '../../src/protocol/solver/solver.js'
import { toSettings } from '../../src/service/settings.js'
import { alice, bob, carol, DAY_MS, fragmentOf, partsOf, statementOf } from '../support/records.js'
import { madeUpId, offer, times } from '../support/test-peer.js'

const START = 1_800_000_000_000
const expiresAt = START + DAY_MS

/** Alice's state machine and solver, with the test in place of her network. */
function startAlice(changes = {}) {
  const settings = { ...toSettings(alice.id, {}), ...changes }
  const protocol = new Protocol(settings, alice, 100, START)
  const solver = new Solver(settings)
  const effects = []
  let now = START
  const handle = (event) => {
    for (const effect of protocol.handle(event, now)) {
      effects.push(effect)
      if (effect.type === 'solve') handle({ type: 'solved', topic: 'default', solution: solver.solve(effect.job) })
    }
  }
  const wait = (ms) => {
    const endsAt = now + ms
    for (let wakes = 0; protocol.wakeAt <= endsAt; wakes++) {
      if (wakes > 1000) throw new Error('The state machine does not rest')
      now = Math.max(now, protocol.wakeAt)
      handle({ type: 'wake' })
    }
    now = endsAt
  }
  const subscriptions = () => effects.filter(({ message }) => message?.type === 'subscribe')
  return { protocol, solver, effects, handle, wait, subscriptions }
}

const GENUINE = [alice, bob, carol].flatMap((signer) =>
  [1, 2, 1000].flatMap((sequence) => [
    statementOf(signer, { shop: 1, [signer === carol ? bob.id : carol.id]: 1 }, { sequence, expiresAt }),
    statementOf(signer, { other: -1 }, { sequence, expiresAt: START + 30_000 }),
    fragmentOf(signer, { trust: { shop: 0.15 }, ends: { [bob.id]: 0.85 }, sequence, expiresAt }),
  ]),
)
const BAD = [
  { ...GENUINE[9], subjects: ['evil', carol.id] },
  fragmentOf(bob, { trust: { evil: 2 }, sequence: 5000, expiresAt }),
  statementOf(bob, { evil: 1 }, { sequence: 5000, expiresAt: START }),
  { subjects: [], body: Uint8Array.of(255), signature: new Uint8Array(64) },
]

const peer = fc.constantFrom(bob.id, carol.id, madeUpId(1))
const number = fc.oneof({ arbitrary: fc.nat(8), weight: 4 }, fc.constantFrom(1000, 2 ** 32 - 1, 2 ** 53))
const record = fc.option(fc.constantFrom(...GENUINE, ...BAD), { nil: undefined })
const typed = (type, fields) => fc.record({ type: fc.constant(type), ...fields })
const key = fc.record({
  kind: fc.constantFrom('statement', 'fragment'),
  topic: fc.constantFrom('default', '__proto__'),
  author: fc.constantFrom(alice.id, bob.id, carol.id),
})
const referrals = fc.option(fc.array(fc.oneof(peer, fc.constantFrom('', alice.id))), { freq: 2, nil: undefined })
const offers = typed('offer', { id: number, version: number, sequence: number, distance: number, record, referrals })
const message = fc.oneof(
  offers,
  typed('subscribe', { id: number, key, have: number, send: fc.boolean() }),
  typed('ack', { id: number, version: number, reminder: record }),
  typed('cancel', { id: number }),
)
const step = fc.oneof(
  { arbitrary: typed('message', { peer, message }), weight: 4 },
  { arbitrary: typed('answer', { which: fc.nat(), message: offers, isFitting: fc.boolean() }), weight: 4 },
  fc.record({ type: fc.constantFrom('link:up', 'link:down', 'subscriber:gone', 'dial:fail'), peer }),
  typed('wait', { ms: fc.constantFrom(20, 25_000) }),
)

test('whatever peers say, the state machine keeps only genuine records, mints nothing and comes to rest', () => {
  const seen = { store: 0, drop: 0 }
  const property = fc.property(
    fc.constantFrom('light', 'full'),
    fc.array(step, { minLength: 30, maxLength: 80 }),
    (mode, steps) => {
      const { solver, effects, handle, wait, subscriptions } = startAlice({ mode })
      handle({ type: 'ratings', topic: 'default', ratings: new Map([[bob.id, 1]]) })
      for (const id of [bob.id, madeUpId(1)]) handle({ type: 'link:up', peer: id })
      wait(20)
      for (const next of steps) {
        if (next.type === 'wait') wait(next.ms)
        else if (next.type !== 'answer') handle(next)
        else {
          const open = subscriptions().slice(-4)
          const { peer: from, message: asked } = open[next.which % open.length]
          const fitting = GENUINE.filter(({ kind, author }) => kind === asked.key.kind && author === asked.key.author)
          const given = next.isFitting ? fitting[next.which % fitting.length] : next.message.record
          handle({
            type: 'message',
            peer: from,
            message: { ...next.message, id: asked.id, record: given && partsOf(given) },
          })
        }
      }
      wait(60_000)
      for (const effect of effects) {
        if (effect.type in seen) seen[effect.type]++
        if (effect.type === 'store') expect(effect.record.subjects).not.toContain('evil')
        if (effect.type === 'dial') expect([bob.id, carol.id, madeUpId(1)]).toContain(effect.peer)
      }
      const { trust, rawError } = solver.view(new Map([[alice.id, 1]]))
      expect(trust.reduce((sum, value) => sum + value)).toBeLessThanOrEqual(1 + 1e-6)
      expect(Math.min(rawError, ...trust)).toBeGreaterThanOrEqual(0)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 100 })
  expect(Math.min(seen.store, seen.drop)).toBeGreaterThan(50)
})

function startLinked(signers, changes = {}) {
  const machine = startAlice({ mode: 'full', ...changes })
  machine.handle({ type: 'ratings', topic: 'default', ratings: new Map(signers.map(({ id }) => [id, 1])) })
  for (const { id } of signers) machine.handle({ type: 'link:up', peer: id })
  machine.wait(20)
  const answer = ({ id: author }, fields) => {
    const isOfAuthor = ({ peer: to, message: { key } }) =>
      to === author && key.author === author && key.kind === 'statement'
    const { id } = machine.subscriptions().findLast(isOfAuthor).message
    machine.handle({ type: 'message', peer: author, message: { ...offer(id, 1, undefined), ...fields } })
  }
  return { ...machine, answer }
}

test('a holder cannot make a peer dial without end', () => {
  const { effects, answer } = startLinked([bob])
  for (let version = 1; version < 50; version++) answer(bob, { version, distance: 0, referrals: [madeUpId(version)] })
  expect(effects.filter(({ type, via }) => type === 'dial' && via === bob.id)).toHaveLength(1)
})

test('held records stay within their budget, and the largest give way', () => {
  const { protocol, effects, answer, wait } = startLinked([bob, carol], { maxHeldMib: 1 })
  const sized = (signer, count) =>
    statementOf(
      signer,
      times(count, (i) => [String(i).padEnd(256, 'x'), 1]),
      { expiresAt },
    )
  const held = () => [bob, carol].filter(({ id }) => protocol.holdsRecordsOf(id))
  answer(bob, { record: sized(bob, 3500) })
  expect(held()).toEqual([bob])
  answer(carol, { record: sized(carol, 500) })
  expect(held()).toEqual([carol])
  expect(effects).toContainEqual({ type: 'forget', key: expect.objectContaining({ author: bob.id }) })
  answer(bob, { record: sized(bob, 3500) })
  expect(held()).toEqual([carol])
  expect(effects).toContainEqual(expect.objectContaining({ type: 'drop', fault: 'oversized', blameless: true }))
  wait(1000)
  expect(protocol.heldBytes).toBeLessThan(2 ** 20)
})
