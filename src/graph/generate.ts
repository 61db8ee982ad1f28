import { quote, TrustmeshError } from '../errors.js'
import { GraphBuilder } from './builder.js'
import type { Graph } from './graph.js'
import { type Random, seededRandom } from './random.js'

export interface GenerateOptions {
  /** The ids are the numbers from 0 up to this. */
  nodes: number
  /** Exactly this many rows are made. A few repeat a pair, and none is a self-rating. */
  edges: number
  seed?: number
  /** The chance that a rating is returned. Default 0.25. */
  reciprocity?: number
  /** The share of ratings that are negative. Default 0.1. */
  negativeShare?: number
  /** Sizes run from 1 to this, the small ones most often. Default 1. */
  maxValue?: number
}

const COMMUNITY_SIZE = 200
/** Ratings that stay in a community make the walk mix slowly, as on real graphs. Without them solving is too easy. */
const COMMUNITY_SHARE = 0.6
/** With `n u^SKEW` as the pick, degrees have a power-law tail of exponent `1 + SKEW / (SKEW - 1)`, here 2.67. */
const SKEW = 2.5

function shuffled(size: number, random: Random): Uint32Array {
  const order = new Uint32Array(size)
  for (let i = 0; i < size; i++) {
    const other = Math.floor(random() * (i + 1))
    order[i] = order[other]
    order[other] = i
  }
  return order
}

/** Streams a made-up rating graph: heavy-tailed, clustered and partly reciprocal. An id's number says nothing about it. */
export function generateRatings(
  options: GenerateOptions,
  emit: (from: number, to: number, value: number) => void,
): void {
  const { nodes, edges, seed = 1, reciprocity = 0.25, negativeShare = 0.1, maxValue = 1 } = options
  if (!Number.isInteger(nodes) || nodes < 2 || !Number.isInteger(edges) || edges < 0) {
    const given = `${quote(nodes)} nodes and ${quote(edges)} edges`
    throw new TrustmeshError('INVALID_INPUT', `A graph needs whole numbers and at least 2 nodes, not ${given}`)
  }
  const random = seededRandom(seed)
  const names = shuffled(nodes, random)
  const communities = Math.ceil(nodes / COMMUNITY_SIZE)
  const popular = (among: number): number => Math.floor(among * random() ** SKEW)
  const size = (): number => 1 + popular(maxValue)
  for (let made = 0; made < edges; ) {
    const from = popular(nodes)
    const community = from % communities
    const members = Math.ceil((nodes - community) / communities)
    // The busiest authors would only repeat themselves in a community.
    const staysHome = from >= communities && random() < COMMUNITY_SHARE
    const to = staysHome ? community + communities * Math.floor(members * random() ** 1.5) : popular(nodes)
    if (from === to) continue
    const sign = random() < negativeShare ? -1 : 1
    emit(names[from], names[to], sign * size())
    if (++made < edges && random() < reciprocity) {
      emit(names[to], names[from], sign * size())
      made++
    }
  }
}

export function generateGraph(options: GenerateOptions): Graph {
  const builder = new GraphBuilder()
  for (let id = 0; id < options.nodes; id++) builder.internNumber(id)
  generateRatings(options, (from, to, value) => builder.add(from, to, value))
  return builder.build()
}
