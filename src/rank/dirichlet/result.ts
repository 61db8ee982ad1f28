import { compareSubjects } from '../../graph/subject.js'
import type { Sparse } from '../search/sparse.js'

/** A raw vector: it is not scaled to sum to 1. */
export interface RawResult {
  /** Best first, ties by id. Subjects at 0 are left out. */
  scores: { id: string; score: number }[]
  /** A true upper bound on the L1 distance to the exact vector. */
  errorBound: number
}

export function toRawScores(vector: Sparse): RawResult['scores'] {
  return Array.from(vector, ([id, score]) => ({ id, score }))
    .filter(({ score }) => score !== 0)
    .sort((a, b) => b.score - a.score || compareSubjects(a.id, b.id))
}
