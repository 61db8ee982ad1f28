import { compareSubjects } from '../../graph/subject.js'
import type { Score } from '../../rank/result.js'
import { defaultPrior, standingOf } from '../../rank/standing/formula.js'
import { MAX_ERROR } from '../../records/check.js'
import type { RawView } from './job.js'
import type { SubjectIndex } from './subject-index.js'

/** A smaller move would not show in a standing's two decimals. */
const NEGLIGIBLE_STANDING = 0.005

/** A solved view, normalised. It does not change. */
export class Scores {
  /** The sum of the raw vector. */
  readonly mass: number
  /** The subjects with a score or distrust. */
  readonly total: number
  /** The subjects with a score. */
  readonly trusted: number
  readonly errorBound: number
  readonly prior: number

  constructor(
    readonly raw: RawView,
    readonly index: SubjectIndex,
    prior?: number,
  ) {
    const { trust, distrust } = raw
    let [mass, trusted, total] = [0, 0, 0]
    for (let subject = 0; subject < trust.length; subject++) {
      mass += trust[subject]
      if (trust[subject] > 0) trusted++
      if (trust[subject] > 0 || distrust[subject] > 0) total++
    }
    // Only a lone hub that lies can leave a view with no mass at all.
    this.mass = mass || 1
    this.total = total
    this.trusted = trusted
    this.errorBound = mass > 0 ? this.boundOf(raw.rawError) : MAX_ERROR
    this.prior = prior ?? defaultPrior(trusted)
  }

  /** What an error in the raw vector can do to the scores. */
  boundOf(rawError: number): number {
    return Math.min(MAX_ERROR, (2 * rawError) / this.mass)
  }

  standingOf(id: string): number {
    const subject = this.numberOf(id)
    return subject === undefined ? 0 : this.standingAt(subject)
  }

  scoreOf(id: string): Score {
    const subject = this.numberOf(id)
    return subject === undefined ? { id, score: 0, distrust: 0, standing: 0 } : this.scoreAt(subject)
  }

  /** Best first, ties by id. */
  list(top = this.total, offset = 0): Score[] {
    const { trust, distrust } = this.raw
    const end = offset + top
    // Sorting plain numbers is quick, and leaves few subjects to sort by score and name.
    const least = end > 0 && end < this.total ? trust.slice().sort()[trust.length - end] / this.mass : 0
    const scores: Score[] = []
    for (let subject = 0; subject < trust.length && top > 0; subject++) {
      if (trust[subject] / this.mass >= least && trust[subject] + distrust[subject] > 0)
        scores.push(this.scoreAt(subject))
    }
    return scores.sort((a, b) => b.score - a.score || compareSubjects(a.id, b.id)).slice(offset, end)
  }

  /** Whether the scores have moved by more than a negligible part of the tolerance, or any standing has visibly. */
  differsFrom(other: Scores | undefined, tolerance: number): boolean {
    if (other?.index !== this.index || other.total !== this.total) return true
    if (this.errorBound <= tolerance !== other.errorBound <= tolerance) return true
    let change = Math.abs(this.errorBound - other.errorBound)
    for (const column of ['trust', 'distrust'] as const) {
      const [ours, theirs] = [this.raw[column], other.raw[column]]
      for (let subject = 0; subject < ours.length; subject++) {
        change += Math.abs(ours[subject] / this.mass - (subject < theirs.length ? theirs[subject] / other.mass : 0))
      }
    }
    if (change > tolerance / 10) return true
    for (let subject = 0; subject < this.raw.trust.length; subject++) {
      const earlier = subject < other.raw.trust.length ? other.standingAt(subject) : 0
      if (Math.abs(this.standingAt(subject) - earlier) > NEGLIGIBLE_STANDING) return true
    }
    return false
  }

  private standingAt(subject: number): number {
    const { standing, trust, distrust } = this.raw
    return standing
      ? standing[subject]
      : standingOf(trust[subject] / this.mass, distrust[subject] / this.mass, this.prior)
  }

  private numberOf(id: string): number | undefined {
    const subject = this.index.find(id)
    // The index may have grown since.
    return subject !== undefined && subject < this.raw.trust.length ? subject : undefined
  }

  private scoreAt(subject: number): Score {
    const score = this.raw.trust[subject] / this.mass
    const distrust = this.raw.distrust[subject] / this.mass
    return { id: this.index.nameOf(subject), score, distrust, standing: this.standingAt(subject) }
  }
}
