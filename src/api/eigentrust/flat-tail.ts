export interface FlatTailStats {
  /** For how many checks in a row the order of the leaders has not changed. */
  length: number
  /** The `flatTail` that would have outlasted every order which held for a while and then changed. */
  threshold: number
  /** The L2 size of the step that led to the present order. */
  deltaNorm: number
  /** The leaders, best first. */
  ranking: number[]
}

/** Follows the order of the best `numLeaders` peers (all of them for 0) from one check to the next. */
export class FlatTail {
  readonly stats: FlatTailStats = { length: 0, threshold: 1, deltaNorm: 1, ranking: [] }
  /** Kept between checks, since a list that is nearly in order sorts in linear time. */
  private readonly order: number[]
  private readonly numLeaders: number

  constructor(size: number, numLeaders: number) {
    this.order = Array.from({ length: size }, (_, peer) => peer)
    this.numLeaders = numLeaders || size
  }

  check(trust: Float64Array, deltaNorm: number): void {
    // At full precision, rounding could swap two equal peers back and forth for ever.
    const rounded = new Float32Array(trust)
    this.order.sort((a, b) => rounded[b] - rounded[a] || a - b)
    const ranking = this.order.slice(0, this.numLeaders).filter((peer) => rounded[peer] > 0)
    const { stats } = this
    if (ranking.length === stats.ranking.length && ranking.every((peer, place) => peer === stats.ranking[place])) {
      stats.length++
    } else {
      Object.assign(stats, { length: 0, threshold: Math.max(stats.threshold, stats.length + 1), deltaNorm, ranking })
    }
  }
}
