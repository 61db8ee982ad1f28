import type { Rows } from '../../graph/graph.js'
import type { Matrix } from '../equation.js'
import type { Complaints } from './complaints.js'

/** The four kinds of entry that a network has. */
export type EntryKind = 'follows' | 'complaints' | 'credits' | 'debits'

/** A number for each entry of the kinds that have one. */
export type ByEntry = Partial<Record<EntryKind, Float64Array>>

export interface Dates {
  /** Days since 1970. An entry whose day is NaN or left out does not fade. */
  readonly days: ByEntry
  /** An entry's part halves for every so many days by which it is older than the newest. */
  readonly fadeDays: number
  /** The present, in days since 1970. */
  readonly today: number
  /**
   * Whether dates may be mistyped, as in a file. The newest is then a high quantile of those that are not in the
   * future. Otherwise it is the latest, and a date in the future counts as the present.
   */
  readonly mayBeWild: boolean
}

/**
 * What standing is worked out from. Subjects are numbered from 0 up to `size`, and those that have rows, the authors,
 * come first. Masses may be in any unit.
 */
export interface RatingNetwork {
  readonly size: number
  /** The mass that starts at each author. */
  readonly source: Float64Array
  /** `W` of `x = source + x W`. Its targets are authors. */
  readonly follows: Matrix
  /** The negative ratings, each with its size from `complaintSize`. */
  readonly complaints: Complaints
  /** Trust that goes no further, for each unit of an author's mass: a fragment's, and that of subjects that cannot rate. */
  readonly credits?: Rows
  /** Distrust that is weighed already, for each unit of an author's mass: a fragment's. */
  readonly debits?: Rows
  /** Whether each author is one of the standpoint's own ids, which never lose their say. */
  readonly isOwn: (author: number) => boolean
  /** Where the view starts from one id: that id, and the subjects that it rates negatively. */
  readonly bans?: { readonly by: number; readonly subjects: Uint32Array }
  /** The authors' masses when all have their say, which the caller has from finding the scores. */
  readonly masses: Float64Array
  /** The masses when each author's row is scaled by its say, for a model that is not the linear equation. */
  readonly solve?: (say: Float64Array) => Float64Array
  /** The prior in the unit of the masses, given the trust of every subject after the first solve. */
  readonly priorFor: (trust: Float64Array) => number
  readonly dates?: Dates
}
