import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { Scores } from '../../../src/protocol/solver/scores.js'
import { Solver } from '../../../src/protocol/solver/solver.js'
import { rank } from '../../../src/rank/index.js'
import { idOf } from '../../../src/records/identity.js'
import { encodeRecord } from '../../../src/records/portable.js'
import { readRecords } from '../../../src/records/reader.node.js'
import { signStatement } from '../../../src/records/sign.js'
import { toSettings } from '../../../src/service/settings.js'
import { solverMethods } from '../../../src/service/solver/methods.js'
import { RemoteSolver } from '../../../src/service/solver/remote-solver.js'
import { Transfer } from '../../../src/util/transfer.js'

const job = { topic: 'default', reset: true, large: true, extraRoots: [], draft: true, maxBytes: 2 ** 30 }
const header = { sequence: 1, expiresAt: 1, damping: 0.85, mu: 0 }
const idAt = (k) => idOf(Uint8Array.from({ length: 32 }, (_, i) => k >> (8 * (i % 2))))
const closely = (value) =>
  JSON.parse(JSON.stringify(value), (_, item) => (typeof item === 'number' ? expect.closeTo(item, 9) : item))

/** The worker's methods in this thread. `sent` has all that they were given. */
function remoteSolver(settings) {
  const [methods, sent] = [solverMethods(), []]
  const call = async (method, request) => {
    sent.push(request)
    const result = methods[method](structuredClone(request))
    return structuredClone(result instanceof Transfer ? result.value : result)
  }
  return { solver: new RemoteSolver({ call }, 'default', settings), sent }
}

/** Each author trusts the next two in a tree, and rates some others. The statements have been through a store's reader. */
async function storedChanges(authors, ids, random) {
  const rows = authors.map((k) => {
    const ratings = new Map(ids.slice(2 * k + 1, 2 * k + 3).map((id) => [id, 1 + random()]))
    while (ratings.size < 5) {
      const subject = random() < 0.1 ? `site ${Math.floor(9 * random())}` : ids[Math.floor(ids.length * random() ** 2)]
      if (subject !== ids[k] && !ratings.has(subject)) ratings.set(subject, random() < 0.2 ? -1 - random() : random())
    }
    const content = { subjects: [...ratings.keys()], values: Float64Array.from(ratings.values()), withheld: false }
    return encodeRecord(signStatement({ id: ids[k], sign: () => new Uint8Array(64) }, 'default', header, content))
  })
  let statements = []
  await readRecords(async (read) => {
    statements = rows.map(read)
  })
  return statements.map((content) => {
    const { author, sizeBytes } = content
    return { kind: 'statement', author, availability: 'live', content, sizeBytes }
  })
}

test('the worker gives the answers of a solver that has the names, and is sent no name and no key', async () => {
  const ids = Array.from({ length: 60 }, (_, k) => idAt(k))
  const settings = toSettings(ids[0], { pretrust: { [ids[1]]: 2, [ids[2]]: 1 }, tolerance: 1e-10 })
  const nothing = { positions: new Uint32Array(0), values: new Float64Array(0) }
  const claim = { trust: Float64Array.of(0.2, 0.7), distrust: nothing, ends: nothing, unresolved: 0.1, error: 0 }
  const changes = [
    ...(await storedChanges([...ids.keys()].slice(0, 50), ids, seededRandom(1))),
    { kind: 'statement', author: ids[50], availability: 'away' },
    { kind: 'statement', author: idAt(99), availability: 'away' },
    { kind: 'fragment', author: ids[50], availability: 'live', content: { ...claim, subjects: [ids[50], 'shop'] } },
  ]
  const here = new Solver(settings)
  const { solver, sent } = remoteSolver({ ...settings, oldKeys: ['secret'] })
  const first = { ...job, changes, extraRoots: [ids[7]], hubs: new Map([[ids[1], 1]]) }
  const [ours, theirs] = [await solver.solve(first), here.solve(first)]
  const listed = (plan) => ({ ...plan, heaviest: [...plan.heaviest] })
  expect(listed(ours.plan)).toEqual(closely(listed(theirs.plan)))
  for (const list of ['fetch', 'evict', 'fragments', 'missing']) expect(ours.plan[list]).not.toEqual([])
  const trustOf = ({ content }) => Object.fromEntries(content.subjects.map((id, k) => [id, content.trust[k]]))
  expect(trustOf(ours.draft)).toEqual(closely(trustOf(theirs.draft)))

  const weights = settings.pretrust
  const [view, expected] = [await solver.view(weights), here.view(weights)]
  expect(new Scores(view, solver.index).list()).toEqual(closely(new Scores(expected, here.index).list()))
  expect(view.gaps).toEqual(closely(expected.gaps))
  for (const subject of [...ids.slice(0, 20), 'shop', 'unheard of']) {
    expect(await solver.evidenceOf({ subject, weights })).toEqual(closely(here.evidenceOf({ subject, weights })))
    const query = { subject, starts: ids.slice(0, 3) }
    expect(await solver.valuesOf(query)).toEqual(closely(here.valuesOf(query)))
    expect((await solver.ratersOf([subject])).sort()).toEqual(here.ratersOf([subject]).sort())
  }
  expect(solver.index.find('unheard of')).toBeUndefined()
  const text = JSON.stringify(sent, (_, item) => (item instanceof Map ? [...item] : item))
  expect(text).not.toMatch(/12D3KooW|secret|site|shop/)
})

test('a topic so large that its rows are packed and walked in order has exact scores, also once all are replaced', async () => {
  const random = seededRandom(2)
  const ids = Array.from({ length: 20_000 }, (_, k) => idAt(k))
  const pretrust = [ids[0], ids[19_000]]
  const settings = toSettings(ids[0], { pretrust, tolerance: 1e-9 })
  const { solver } = remoteSolver(settings)
  for (const reset of [true, false]) {
    const changes = await storedChanges([...ids.keys()].reverse(), ids, random)
    const { plan } = await solver.solve({ ...job, reset, draft: false, changes })
    expect([plan.fetch, plan.evict]).toEqual([[], []])
    const edges = changes.flatMap(({ author, content }) => {
      const { subjects, values } = content
      return subjects.map((to, k) => ({ from: author, to, value: values[k] }))
    })
    const scores = new Scores(await solver.view(settings.pretrust), solver.index)
    let [error, standingError] = [0, 0]
    for (const { id, score, standing } of rank(edges, { pretrust, tolerance: 1e-13 }).scores) {
      error += Math.abs(scores.scoreOf(id).score - score)
      standingError = Math.max(standingError, Math.abs(scores.standingOf(id) - standing))
    }
    expect(error).toBeLessThanOrEqual(scores.errorBound + 1e-13)
    expect(scores.errorBound).toBeLessThan(1e-9)
    expect(standingError).toBeLessThan(1e-3)
  }
})
