import { GraphBuilder } from '../../graph/builder.js'
import { rank } from '../../rank/rank.js'
import { CENTRAL_TOLERANCE, distanceFrom } from '../comparison.js'
import type { FederationReport, Model } from './testnet.js'

/** A federation may be meant for a graph that no one process can hold. */
export const MAX_POOLED_RATINGS = 2_000_000

export interface Comparison {
  /** The L1 distance between the members' scores and those of a central solution. */
  error: number
  isBoundTrue: boolean
}

/** All members' ratings in one place, as only a testnet can have them. */
export class PooledRatings {
  private builder: GraphBuilder | undefined = new GraphBuilder()

  constructor(private room = MAX_POOLED_RATINGS) {}

  add(from: string, to: string, value: number): void {
    if (--this.room < 0) this.builder = undefined
    this.builder?.addEdge({ from, to, value })
  }

  /** There is no comparison where the ratings were too many. */
  compare({ members }: FederationReport, { algorithm, pretrust, damping, mu }: Model): Comparison | undefined {
    if (this.builder === undefined) return undefined
    const central = rank(this.builder.build(), { algorithm, pretrust, damping, mu, tolerance: CENTRAL_TOLERANCE })
    const error = distanceFrom(
      new Map(central.scores.map(({ id, score }) => [id, score])),
      members.flatMap(({ scores }) => scores),
    )
    const bound = Math.min(...members.map(({ errorBound }) => errorBound))
    return { error, isBoundTrue: error <= bound + (central.errorBound ?? 0) }
  }
}
