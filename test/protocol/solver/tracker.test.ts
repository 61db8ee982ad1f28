import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { applyBatch, Batcher } from '../../../src/protocol/solver/batch.js'
import { Scores } from '../../../src/protocol/solver/scores.js'
import { Solver } from '../../../src/protocol/solver/solver.js'
import { idOf } from '../../../src/records/identity.js'
import { toSettings } from '../../../src/service/settings.js'

const COUNT = 4000
const STEPS = 24
const ids = Array.from({ length: COUNT + STEPS }, (_, k) =>
  idOf(Uint8Array.from({ length: 32 }, (_, i) => k >> (8 * (i % 2)))),
)
const [me, hubs] = [ids[0], ids.slice(1, 4)]
const job = { topic: 'default', reset: false, large: true, extraRoots: [], draft: false, maxBytes: 2 ** 30 }
const nothing = { positions: new Uint32Array(0), values: new Float64Array(0) }

/** Early authors are rated most. One subject in twenty is not a peer. */
function randomStatement(author, random, availability = 'live', newcomer = undefined) {
  const ratings = new Map(newcomer ? [[newcomer, 0.1]] : [])
  while (ratings.size < 18) {
    const subject = random() < 0.05 ? `site ${Math.floor(50 * random())}` : ids[Math.floor(COUNT * random() ** 6)]
    if (subject !== author) ratings.set(subject, random() < 0.1 ? -1 - random() : 1 + random())
  }
  const content = { subjects: [...ratings.keys()], values: Float64Array.from(ratings.values()), withheld: false }
  return { kind: 'statement', author, availability, content, sizeBytes: 300 }
}

function fragmentOf(author) {
  const content = { subjects: [author, hubs[0], hubs[0]], trust: Float64Array.of(0.15, 0.1, 0.1), distrust: nothing }
  const ends = { positions: Uint32Array.of(1, 2), values: Float64Array.of(0.3, 0.3) }
  return {
    kind: 'fragment',
    author,
    availability: 'away',
    content: { ...content, ends, unresolved: 0.05, error: 0, signedAt: 1 },
  }
}

test.each([
  ['ordinary changes', 1, false, false],
  ['changes that lead to authors with no statement', 3, false, true],
  ['authors that end, go away, or are known by a fragment', 2, true, false],
])('after %s, tracked views and amended plans agree with a new solver', (_, seed, isMixed, hasAbsent) => {
  const random = seededRandom(seed)
  const settings = toSettings(me, { pretrust: hubs, tolerance: 1e-6 })
  const published = new Map(ids.map((id) => [id, randomStatement(id, random)]))
  // Some of those who come to be rated have no statement.
  for (const author of ids.slice(COUNT).filter((_, k) => k % 3 === 0))
    if (hasAbsent) published.set(author, { kind: 'statement', author, availability: 'away' })
  const [held, fragments] = [new Map(), []]
  const solver = new Solver(settings)
  const plans = []
  /** Gives the solver changes, and then whatever it asks for. */
  function settle(given) {
    for (let changes = given; changes.length > 0; ) {
      for (const change of changes) {
        if (change.kind === 'fragment') fragments.push(change)
        else if (change.availability) held.set(change.author, change)
        else held.delete(change.author)
      }
      const batcher = new Batcher(solver.index, false)
      for (const change of changes) if (change.kind === 'statement') batcher.add(change)
      for (const batch of batcher.take()) applyBatch(solver.table, batch)
      const { plan } = solver.solve({ ...job, changes: changes.filter(({ kind }) => kind === 'fragment') })
      plans.push(plan)
      changes = [
        ...plan.fetch.map((id) => published.get(id)),
        ...plan.evict.map((author) => ({ kind: 'statement', author })),
      ]
    }
  }
  settle([published.get(me)])
  plans.length = 0

  for (let step = 0; step < STEPS; step++) {
    // Each change names a peer that no one else rates, which the author's next change drops.
    const author = step % 8 === 7 ? ids[step >> 3] : ids[1000 + (step % 11)]
    const kind = isMixed && author !== me ? step % 5 : 0
    const availability = ['live', 'ended', 'outdated'][kind]
    published.set(
      author,
      availability
        ? randomStatement(author, random, availability, ids[COUNT + step])
        : { kind: 'statement', author, availability: 'away' },
    )
    settle([published.get(author), ...(kind === 4 ? [fragmentOf(author)] : [])])
    if (step % 4 !== 3) continue

    const fresh = new Solver({ ...settings, tolerance: 1e-10 })
    const { plan } = fresh.solve({ ...job, changes: [...held.values(), ...fragments] })
    expect(plan.evict).toEqual([])
    if (!isMixed) expect(plan.fetch).toEqual([])
    const { heaviest, lightMass, missing } = plans.at(-1)
    expect(missing.toSorted()).toEqual(plan.missing.toSorted())
    expect(missing.filter((id) => !heaviest.has(id))).toEqual([])
    expect([...plan.heaviest].filter(([id, mass]) => mass > (heaviest.get(id) ?? lightMass) + 1e-6)).toEqual([])
    for (const start of [new Map([[me, 1]]), settings.pretrust]) {
      const [ours, exact] = [solver, fresh].map((one) => new Scores(one.view(start), one.index))
      let [error, distrustError, standingsOff] = [0, 0, 0]
      for (let subject = 0; subject < solver.index.size; subject++) {
        const id = solver.index.nameOf(subject)
        const [a, b] = [ours.scoreOf(id), exact.scoreOf(id)]
        error += Math.abs(a.score - b.score)
        distrustError += Math.abs(a.distrust - b.distrust)
        if (Math.abs(a.standing - b.standing) > 0.01) standingsOff++
      }
      // What is missing is missing to both, so only the rest of the bound may show.
      expect(error).toBeLessThanOrEqual(ours.errorBound - exact.errorBound + (isMixed || hasAbsent ? 1e-6 : 1e-10))
      expect(ours.errorBound).toBeGreaterThanOrEqual(exact.errorBound * (1 - 1e-3))
      if (!isMixed && !hasAbsent) expect(ours.errorBound).toBeLessThanOrEqual(1e-6)
      expect(distrustError).toBeLessThan(1e-5)
      // Standing has no bound: docs/benchmarks/rank.md says how often a tracked one is off by more.
      expect(standingsOff).toBeLessThan(exact.total / 500)
      expect(ours.total).toBe(exact.total)
      expect(ours.raw.gaps.map(({ peer, reason }) => [peer, reason]).sort()).toEqual(
        exact.raw.gaps.map(({ peer, reason }) => [peer, reason]).sort(),
      )
    }
  }
  const amended = plans.filter((plan, k) => plan.fragments === plans[k - 1]?.fragments)
  if (hasAbsent) expect(amended.some((plan) => plan.missing !== plans[plans.indexOf(plan) - 1].missing)).toBe(true)
  expect(amended.length).toBeGreaterThan(isMixed ? 0 : plans.length / 2)
  if (!isMixed) for (const list of ['fetch', 'evict']) expect(amended.some((plan) => plan[list].length > 0)).toBe(true)
})
