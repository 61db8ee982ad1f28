// The state of one solve of `x = start + (say x) W`, and the steps that change it. Each step keeps these true:
//
// - `held = start + sent W` and `credited = sent C`, but for rounding whose L1 size is at most `drift` epsilons.
// - No `sent` is negative.
// - A subject's residual is `say × held - sent`. Unless the subject is in `touched`, `counted` has it, times `onward`.
import { sumOf } from '../vectors.js'
import type { Arena } from './arena.js'
import { SubjectSet, withRoom } from './subject-set.js'
import { Sums } from './sums.js'

/** The roundings in one term of a sum, counting the making of its weight. */
const TERM_ROUNDINGS = 8

/** What each subject holds and has passed on, with the totals that bound the error. */
export class Ledger {
  start = new Float64Array(0)
  say = new Float64Array(0)
  held = new Float64Array(0)
  sent = new Float64Array(0)
  readonly credited = new Sums()
  /** The subjects whose residual has changed since it was counted. */
  readonly touched = new SubjectSet()
  /** The sum of `held` and `credited`. */
  total = 0
  /** The L1 size of `counted`, and its sum. */
  left = 0
  net = 0
  /** The sum of `sent` times each author's uncertainty. */
  uncertain = 0
  /** Bounds the rounding in the vectors and in the four totals together, in epsilons. */
  drift = 0
  /** The entries that have been read. */
  work = 0
  private counted = new Float64Array(0)

  constructor(private readonly arena: Arena) {}

  grow(): void {
    const { size } = this.arena
    this.start = withRoom(this.start, size)
    this.say = withRoom(this.say, size, 1)
    this.held = withRoom(this.held, size)
    this.sent = withRoom(this.sent, size)
    this.counted = withRoom(this.counted, size)
    this.credited.grow(size)
    this.touched.grow(size)
  }

  /** What an author should have passed on. */
  dueFrom(author: number): number {
    return this.say[author] * Math.max(this.held[author], 0)
  }

  addHeld(subject: number, amount: number): void {
    this.held[subject] += amount
    this.total += amount
    this.drift += Math.abs(amount) + Math.abs(this.held[subject]) + Math.abs(this.total)
    this.touched.add(subject)
  }

  /** Passes on more or less, so that the author has sent `amount` in all. */
  send(author: number, amount: number): void {
    const { held, touched } = this
    const change = amount - this.sent[author]
    if (change === 0) return
    const { starts, lengths, subjects, values } = this.arena.ends
    let added = 0
    let drift = 0
    for (let k = starts[author] | 0, end = k + (lengths[author] | 0); k < end; k++) {
      const subject = subjects[k] | 0
      const term = change * values[k]
      const after = held[subject] + term
      held[subject] = after
      added += term
      drift += Math.abs(after)
      touched.add(subject)
    }
    this.total += added
    this.drift += drift + Math.abs(this.total) + (TERM_ROUNDINGS + lengths[author]) * Math.abs(change)
    this.work += lengths[author] + 1
    this.sendRest(author, amount)
    touched.add(author)
  }

  /** Brings the totals up to date with one subject's residual, and returns that. */
  count(subject: number): number {
    const residual = this.say[subject] * this.held[subject] - this.sent[subject]
    const before = this.counted[subject]
    const after = residual * this.arena.onward[subject]
    this.counted[subject] = after
    this.left += Math.abs(after) - Math.abs(before)
    this.net += after - before
    this.drift += 2 * (Math.abs(this.left) + Math.abs(before))
    return residual
  }

  /**
   * Pushes each residual that is above `threshold` for each entry of its row, in the order of the subjects. It is
   * quicker than `send` since it counts nothing, so `countAll` must follow. Returns a guess of `left`.
   */
  sweep(threshold: number): number {
    const { held, sent, say, arena } = this
    const { size, onward, uncertainties } = arena
    const { starts, lengths, subjects, values } = arena.ends
    const hasCredits = arena.credits.count > 0
    let drift = 0
    let skipped = 0
    let pushed = 0
    let work = size
    for (let author = 0; author < size; author++) {
      const amount = say[author] * Math.max(held[author], 0)
      const change = amount - sent[author]
      const length = lengths[author] | 0
      const weight = Math.abs(change) * onward[author]
      if (weight <= threshold * (length + 1)) {
        skipped += weight
        continue
      }
      for (let k = starts[author] | 0, end = k + length; k < end; k++) {
        const subject = subjects[k] | 0
        const after = held[subject] + change * values[k]
        held[subject] = after
        drift += Math.abs(after)
      }
      pushed += weight
      work += length
      if (hasCredits || uncertainties[author] !== 0) this.sendRest(author, amount)
      else sent[author] = amount
    }
    this.drift += drift + TERM_ROUNDINGS * pushed
    this.work += work
    return skipped + pushed / 2
  }

  /** Works the totals out afresh. Subjects whose residual is above `precision` times what is due become touched. */
  countAll(precision: number): void {
    const { held, sent, say, counted } = this
    const { size, onward, credits } = this.arena
    let left = 0
    let net = 0
    for (let subject = 0; subject < size; subject++) {
      const due = say[subject] * held[subject]
      const weighted = (due - sent[subject]) * onward[subject]
      counted[subject] = weighted
      left += Math.abs(weighted)
      net += weighted
      if (Math.abs(weighted) > precision * due) this.touched.add(subject)
    }
    this.left = left
    this.net = net
    this.total = sumOf(held, size) + (credits.count > 0 ? sumOf(this.credited.values, size) : 0)
    this.drift += 2 * size * left + 2 * this.total
  }

  /** Works the vectors out afresh from `sent`, which ends the rounding that has built up. `countAll` must follow. */
  recompute(): void {
    const { held, sent, arena } = this
    const { starts, lengths, subjects, values } = arena.ends
    // The sums are Kahan's, so a popular subject costs no accuracy. `countAll` will overwrite their errors.
    const lost = this.counted.fill(0)
    held.set(this.start)
    this.credited.clear()
    this.uncertain = this.drift = this.total = 0
    for (let author = 0; author < arena.size; author++) {
      const amount = sent[author]
      if (amount === 0) continue
      for (let k = starts[author] | 0, end = k + (lengths[author] | 0); k < end; k++) {
        const subject = subjects[k] | 0
        const term = amount * values[k] - lost[subject]
        const after = held[subject] + term
        lost[subject] = after - held[subject] - term
        held[subject] = after
      }
      sent[author] = 0
      this.sendRest(author, amount)
    }
    this.drift += TERM_ROUNDINGS * sumOf(held, arena.size)
  }

  /** The part of `send` that concerns credits and uncertainty. */
  private sendRest(author: number, amount: number): void {
    const { credits, uncertainties } = this.arena
    const before = this.sent[author]
    this.sent[author] = amount
    if (uncertainties[author] !== 0) {
      const change = (amount - before) * uncertainties[author]
      this.uncertain += change
      this.drift += Math.abs(this.uncertain) + Math.abs(change)
    }
    if (credits.count === 0 || credits.lengths[author] === 0) return
    const sums = this.credited.values
    let added = 0
    for (let k = credits.starts[author], end = k + credits.lengths[author]; k < end; k++) {
      const subject = credits.subjects[k]
      const earlier = sums[subject]
      this.credited.change(subject, credits.values[k], before, amount)
      added += sums[subject] - earlier
      this.drift += TERM_ROUNDINGS * (Math.abs(earlier) + Math.abs(sums[subject])) + Math.abs(added)
      this.touched.add(subject)
    }
    this.total += added
    this.drift += Math.abs(this.total)
    this.work += credits.lengths[author]
  }
}
