import { sharesOf } from '../../rank/shares.js'
import { medianSize } from '../../rank/standing/complaints.js'
import { daysOf } from '../../rank/standing/fade.js'
import { sumOf } from '../../records/arrays.js'
import type { Column, Floats, FragmentContent, Model, StatementContent } from '../../records/record.js'
import type { SubjectIndex } from './subject-index.js'

/** Values by subject number. */
export interface Entries {
  readonly subjects: Uint32Array
  readonly values: Floats
}

/** What becomes of a unit of mass that reaches an author. Statements and fragments both come down to this. */
export interface Row {
  readonly trust: Entries
  readonly distrust: Entries
  /** The mass that goes on to other authors. */
  readonly ends: Entries
  readonly unresolved: number
  readonly error: number
  /** The error once the author no longer follows changes further along. */
  readonly staleError: number
  /**
   * For standing: the `distrust` value that a rating of the author's median size would have. It is 0 for a statement
   * with no negative rating, and undefined for a fragment.
   */
  readonly medianRating: number | undefined
  /** Kept only under a fade: one day for all entries, or the days of `trust`, then `distrust`, then `ends`. */
  readonly days: Int32Array | number | undefined
}

/** The day of an entry, in days since 1970, or NaN. */
export function dayOf(
  { days = Number.NaN, trust, distrust }: Row,
  column: 'trust' | 'distrust' | 'ends',
  k: number,
): number {
  if (typeof days === 'number') return days
  if (column === 'trust') return days[k]
  return days[trust.subjects.length + (column === 'ends' ? distrust.subjects.length : 0) + k]
}

const NO_ENTRIES: Entries = { subjects: new Uint32Array(0), values: new Float64Array(0) }

class EntriesBuilder {
  private readonly subjects: number[] = []
  private readonly values: number[] = []

  add(subject: number, value: number): void {
    this.subjects.push(subject)
    this.values.push(value)
  }

  build(): Entries {
    if (this.subjects.length === 0) return NO_ENTRIES
    return { subjects: new Uint32Array(this.subjects), values: new Float64Array(this.values) }
  }
}

/** The days of a statement's ratings in the order of its row's entries, of which the first is the author's own. */
function daysByEntry(index: SubjectIndex, statement: StatementContent): Int32Array | number {
  const days = daysOf(statement)
  if (typeof days === 'number') return days
  const [trust, distrust, ends]: number[][] = [[0], [], []]
  statement.values.forEach((value, i) => {
    const column = value < 0 ? distrust : index.isPeer(index.add(statement.subjects[i])) ? ends : trust
    column.push(days[i])
  })
  return Int32Array.from([...trust, ...distrust, ...ends])
}

export function statementRow(
  index: SubjectIndex,
  author: number,
  statement: StatementContent,
  model: Model & { readonly fadeDays?: number },
): Row {
  const { subjects, values } = statement
  const kept = 1 - model.damping
  const trustees = values.reduce((count, value) => (value > 0 ? count + 1 : count), 0)
  const passed = (model.damping * trustees) / (trustees + model.mu)
  const [trustShare, distrustShare] = [sharesOf(values, 1), sharesOf(values, -1)]
  const [trust, distrust, ends] = [new EntriesBuilder(), new EntriesBuilder(), new EntriesBuilder()]
  trust.add(author, kept)
  values.forEach((value, i) => {
    const subject = index.add(subjects[i])
    if (value < 0) distrust.add(subject, kept * distrustShare(value))
    else if (index.isPeer(subject)) ends.add(subject, passed * trustShare(value))
    // A subject that is not a peer rates no one, so the walk ends there.
    else trust.add(subject, kept * passed * trustShare(value))
  })
  return {
    trust: trust.build(),
    distrust: distrust.build(),
    ends: ends.build(),
    unresolved: 0,
    error: 0,
    staleError: 0,
    medianRating: values.some((value) => value < 0) ? kept * distrustShare(-medianSize(values)) : 0,
    days: model.fadeDays === undefined ? undefined : daysByEntry(index, statement),
  }
}

export function fragmentRow(index: SubjectIndex, fragment: FragmentContent, model: Model): Row {
  const subjects = index.addList(fragment.subjects)
  const entriesOf = ({ positions, values }: Column): Entries => ({
    subjects: positions.map((position) => subjects[position]),
    values,
  })
  const { trust, unresolved, error } = fragment
  // The author's own 1 - c is certain. The rest of the claim may all be wrong, and up to c may belong elsewhere.
  const claimed = Math.max(0, sumOf(trust) + sumOf(fragment.ends.values) - (1 - model.damping))
  return {
    trust: { subjects, values: trust },
    distrust: entriesOf(fragment.distrust),
    ends: entriesOf(fragment.ends),
    unresolved,
    error,
    staleError: Math.max(error, claimed + model.damping - unresolved),
    medianRating: undefined,
    days: undefined,
  }
}
