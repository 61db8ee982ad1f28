/** What a ranking says of one subject. */
export interface Score {
  /** The subject: a peer id or any other text. */
  id: string
  /** The subject's share of all trust. */
  score: number
  /** The negative ratings that it got, each weighted by its author's score. */
  distrust: number
  /** From -1 to 1, and 0 for an unknown subject. The number to gate on. */
  standing: number
}

/** The scores of a ranking or a view, and how accurate they are. */
export interface Result {
  /** Best first, ties by id. */
  scores: Score[]
  /**
   * An upper bound on the sum, over all subjects, of the difference between `score` and its exact value. It does not
   * cover `standing`.
   *
   * - From `rank` it always holds, rounding included.
   * - On a network it holds only once the network has settled, since a peer cannot count a change that has not reached
   * it. Missing peers are counted in it.
   * - Where a peer goes by a fragment in place of statements, its bound assumes that the fragment is honest.
   * - In a federation it holds for the ratings that each member had when it answered, if the members are honest.
   */
  errorBound: number
  /** Whether `errorBound` meets the tolerance. On a network it is false while a newer record is known of. */
  converged: boolean
}

export const DEFAULT_DAMPING = 0.85

/** One subject in the result of `rank`. */
export interface RankScore extends Score {
  /** Only from `hits`. */
  hub?: number
  /** Only from `hits`, where it is also the `score`. */
  authority?: number
}

/** What `rank` returns. */
export interface RankResult extends Omit<Result, 'errorBound'> {
  scores: RankScore[]
  /**
   * An upper bound on the sum, over all subjects, of the difference between `score` and its exact value, rounding
   * included. It does not cover `standing`. It is null where there is no such bound: for `hits`, and at damping 1.
   */
  errorBound: number | null
  /** How many iterations the solver ran. */
  iterations: number
  /** Sentences fit to show to a user. */
  warnings: string[]
  /** From the graph in memory to the verified vector. Distrust, standing and sorting are not in it. */
  solveSeconds: number
}
