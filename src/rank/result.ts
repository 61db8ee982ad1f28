export interface Score {
  id: string
  /** The subject's share of all trust. */
  score: number
  /** The negative ratings that it got, each weighted by its author's score. */
  distrust: number
  /** From -1 to 1, and 0 for an unknown subject. The number to gate on. */
  standing: number
}

export interface Result {
  /** Best first, ties by id. */
  scores: Score[]
  /** A true upper bound on the L1 distance between all scores and the exact ones. */
  errorBound: number
  /** Whether `errorBound` meets the tolerance. */
  converged: boolean
}

export const DEFAULT_DAMPING = 0.85

export interface RankScore extends Score {
  /** Only from `hits`. */
  hub?: number
  /** Only from `hits`, where it is also the `score`. */
  authority?: number
}

export interface RankResult extends Omit<Result, 'errorBound'> {
  scores: RankScore[]
  /** As in `Result`, or null where there is no such bound: for `hits`, and at damping 1. */
  errorBound: number | null
  iterations: number
  /** Sentences fit to show to a user. */
  warnings: string[]
  /** From the graph in memory to the verified vector. Distrust, standing and sorting are not in it. */
  solveSeconds: number
}
