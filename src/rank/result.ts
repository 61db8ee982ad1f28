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
