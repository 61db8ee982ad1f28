import type { Terms } from '../../src/federation/protocol/terms.js'
import { generateRatings } from '../../src/graph/generate.js'
import type { Edge } from '../../src/graph/rating.js'
import { rank } from '../../src/rank/rank.js'
import type { Score } from '../../src/rank/result.js'
import { VirtualFederation } from '../../src/sim/federation/virtual-federation.js'

export function termsOf(count: number, given: Partial<Terms> = {}): Terms {
  const members = [...'abcdefghijklmnop'.slice(0, count)].map((name) => ({ name, id: `id-${name}` }))
  const model = { algorithm: 'eigentrust', damping: 0.85, mu: 20 } as const
  return { members, topic: 'default', ...model, pretrust: new Map(), tolerance: 1e-8, ...given }
}

/** No pair comes twice, and a few ratings are of oneself. */
export function madeUpEdges(nodes: number, edges: number, seed: number): Required<Omit<Edge, 'time'>>[] {
  const byPair = new Map()
  generateRatings({ nodes, edges, seed, maxValue: 5, negativeShare: 0.15 }, (from, given, value) => {
    const to = byPair.size % 37 === 0 ? from : given
    byPair.set(`${from} ${to}`, { from: `u${from}`, to: `u${to}`, value })
  })
  return [...byPair.values()]
}

/** Not yet started. Chunks are tiny, so that every flow has several. */
export function federationOf(terms: Terms, edges: readonly Edge[], seed = 1, tuning = {}) {
  const federation = new VirtualFederation(terms, seed, { chunkSubjects: 16, ...tuning })
  federation.onFrame = () => {
    if (federation.messages > 200_000)
      throw new Error(`The members are still talking after ${federation.rounds} rounds`)
  }
  for (const { from, to, value } of edges) federation.rate(from, to, value)
  return federation
}

/** The scores of one machine that holds all the ratings. */
export function pooled({ algorithm, damping, mu, pretrust }: Terms, edges: readonly Edge[]): Score[] {
  return rank(edges, { algorithm, damping, mu, pretrust, standing: 'shares', tolerance: 1e-13 }).scores
}

export function distance(a: readonly Score[], b: readonly Score[], field: Exclude<keyof Score, 'id'> = 'score') {
  const differences = new Map(a.map((entry) => [entry.id, entry[field]]))
  for (const entry of b) differences.set(entry.id, (differences.get(entry.id) ?? 0) - entry[field])
  return [...differences.values()].reduce((sum, difference) => sum + Math.abs(difference), 0)
}
