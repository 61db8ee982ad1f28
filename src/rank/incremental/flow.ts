// One start vector's masses, kept up to date as the rows change. It remembers how much each author has passed on,
// and a change takes that back and hands it out anew.
import { improve } from '../solvers/improve.js'
import { ROUNDING } from '../verify.js'
import type { Arena, ArenaListener } from './arena.js'
import { Ledger } from './ledger.js'
import { Reach } from './reach.js'
import { SubjectSet } from './subject-set.js'

/** How exact a flow must be. */
export interface Accuracy {
  /** No author keeps back more than this share of its mass. From 1e-12 to 0.5. A new value holds for later changes. */
  readonly precision: number
  /** The `errorBound` to reach, apart from what the rows leave uncertain. By default there is none. */
  readonly tolerance?: number
}

/** Pushing gives way to a cold solve once it has read all rows this often. */
const MAX_PUSH_PASSES = 6
/** Sweeps go on to this share of the tolerance, so that the changes after them need none. */
const SWEEP_AIM = 0.4
/** From this many times the tolerance, a cold solve is quicker than sweeps. */
const MAX_SWEPT_EXCESS = 300
const MAX_SWEEPS = 100
const MAX_COLD_SWEEPS = 100_000
/** A sweep pushes the residuals that are above this many times the mean, for each entry. */
const THRESHOLD_PER_MEAN = 1
/** The vectors are worked out afresh once rounding takes this share of the tolerance, or of the precision. */
const MAX_DRIFT_SHARE = 1 / 16
/** No smaller residual is pushed, so that rounding cannot keep a circle busy. */
const NEGLIGIBLE = 1e-60
const MAX_BOUND = 2 + ROUNDING

/**
 * The mass that passes through each subject. Changes to the rows, the start and the says are taken in at once, and
 * `settle` passes them on. Read it only after that. The start may have any scale.
 */
export class Flow implements ArenaListener {
  /**
   * The subjects whose say has changed, or whose trust may have moved by more than the precision since they were last
   * in here. It fills until a reader takes them.
   */
  readonly changed = new SubjectSet()
  private readonly ledger: Ledger
  private readonly reach: Reach
  /** Until the first solve, and from when pushing is known to cost more than another. */
  private isCold = true
  /** What the author whose row is being replaced had sent. */
  private withdrawn = 0
  private workWhenSettled = 0
  private settledTolerance = Number.POSITIVE_INFINITY

  constructor(readonly arena: Arena) {
    this.ledger = new Ledger(arena)
    this.reach = new Reach(arena, (author) => this.ledger.say[author] > 0)
    this.grown()
    arena.listeners.add(this)
  }

  /** Stops following the arena. */
  close(): void {
    this.arena.listeners.delete(this)
  }

  /** The sum of `trustOf` over all subjects. */
  get total(): number {
    return this.ledger.total
  }

  /** A bound on the L1 error of the raw scores, which are `(1 - damping) × trustOf`, where each say is 1. */
  get rawError(): number {
    const { left, uncertain } = this.ledger
    return left + uncertain + this.rounding
  }

  /** A bound on the L1 error of all `scoreOf`, where each say is 1. */
  get errorBound(): number {
    return Math.min(this.boundWith(this.ledger.uncertain), MAX_BOUND)
  }

  /** It is exactly 0 for a subject that the start does not reach. */
  massOf(subject: number): number {
    return Math.max(this.ledger.held[subject], 0)
  }

  /** The mass, and the trust that rows give the subject directly. */
  trustOf(subject: number): number {
    return Math.max(this.ledger.held[subject] + this.ledger.credited.values[subject], 0)
  }

  scoreOf(subject: number): number {
    return this.trustOf(subject) / (this.total || 1)
  }

  /** On the scale of scores. It reads the rows of those who distrust the subject. */
  distrustOf(subject: number): number {
    const { complainers, distrust, damping } = this.arena
    let sum = 0
    for (let k = complainers.starts[subject], end = k + complainers.lengths[subject]; k < end; k++) {
      const author = complainers.subjects[k]
      if (this.massOf(author) > 0) sum += this.massOf(author) * distrust.values[distrust.find(author, subject)]
    }
    return sum / ((1 - damping) * (this.total || 1))
  }

  /** Every `distrustOf`, in one pass. */
  distrusts(): Float64Array {
    const { size, distrust, damping } = this.arena
    const sums = new Float64Array(size)
    for (let author = 0; author < size; author++) {
      const share = this.massOf(author) / ((1 - damping) * (this.total || 1))
      for (let k = distrust.starts[author], end = k + distrust.lengths[author]; k < end; k++) {
        sums[distrust.subjects[k]] += share * distrust.values[k]
      }
    }
    return sums
  }

  startOf(subject: number): number {
    return this.ledger.start[subject]
  }

  /** Sets the mass that starts at a subject, which is not negative. */
  setStart(subject: number, mass: number): void {
    const { ledger, reach } = this
    const before = ledger.start[subject]
    ledger.start[subject] = mass
    if (this.isCold || mass === before) return
    ledger.addHeld(subject, mass - before)
    reach.setRoot(subject, mass > 0)
    this.clearCutOff()
  }

  sayOf(author: number): number {
    return this.ledger.say[author]
  }

  /** Sets the share of its mass that an author passes on, which is 1 to begin with. */
  setSay(author: number, say: number): void {
    const { ledger, reach } = this
    const before = ledger.say[author]
    ledger.say[author] = say
    if (this.isCold || say === before) return
    ledger.touched.add(author)
    this.changed.add(author)
    if (before === 0) reach.attachEnds(author)
    if (say > 0) return
    ledger.send(author, 0)
    reach.detachEnds(author)
    this.clearCutOff()
  }

  /** Pushes until the accuracy is met, or until rounding prevents that. */
  settle({ precision, tolerance = Number.POSITIVE_INFINITY }: Accuracy): void {
    const { ledger } = this
    if (!this.isCold && ledger.touched.size === 0 && tolerance >= this.settledTolerance) return
    this.settledTolerance = tolerance
    const target = Math.min(precision, tolerance)
    if (this.isCold || !this.push(precision, MAX_PUSH_PASSES * this.passCost)) this.solveCold(precision, target)
    else {
      if (this.rounding > MAX_DRIFT_SHARE * target * this.rawTotal) this.verify(precision)
      if (this.boundWith(0) > tolerance && !this.sweep(precision, tolerance)) this.solveCold(precision, target)
    }
    this.workWhenSettled = ledger.work
  }

  /** Reads every row to work the masses out afresh from what was passed on. `settle` does so when rounding demands it. */
  verify(precision = 1): void {
    if (this.isCold) return
    this.ledger.recompute()
    this.ledger.countAll(precision)
    this.changed.addAll(this.arena.size)
    this.push(precision, Number.POSITIVE_INFINITY)
  }

  grown(): void {
    this.ledger.grow()
    this.reach.grow()
    this.changed.grow(this.arena.size)
  }

  beforeRow(author: number): void {
    this.isCold ||= this.ledger.work - this.workWhenSettled > MAX_PUSH_PASSES * this.passCost
    if (this.isCold) return
    this.withdrawn = this.ledger.sent[author]
    this.ledger.send(author, 0)
    this.reach.detachEnds(author)
  }

  afterRow(author: number): void {
    if (this.isCold) return
    this.ledger.send(author, this.withdrawn)
    this.ledger.touched.add(author)
    this.reach.attachEnds(author)
    this.clearCutOff()
  }

  private get passCost(): number {
    return this.arena.ends.count + this.arena.credits.count + this.arena.size
  }

  private get rawTotal(): number {
    return (1 - this.arena.damping) * this.total
  }

  private get rounding(): number {
    const { drift, total, left } = this.ledger
    // `onward` is a plain sum over a row, which is no longer than the list of subjects.
    return Number.EPSILON * (drift + this.arena.size * Math.abs(left)) + ROUNDING * Math.abs(total)
  }

  private boundWith(uncertain: number): number {
    const { left, net } = this.ledger
    if (!(this.total > 0)) return this.ledger.start.some((mass) => mass > 0) ? MAX_BOUND : 0
    // Where the scores are the masses, only the residual's net sum counts twice, as in verify.ts.
    const isPlain = this.arena.credits.count === 0 && this.ledger.uncertain === 0
    return (left + (isPlain ? Math.abs(net) : left) + 2 * (uncertain + this.rounding)) / this.rawTotal
  }

  /** Pushing would only let the mass of those who are cut off fade. */
  private clearCutOff(): void {
    const { ledger } = this
    const cutOff = this.reach.repair()
    for (const subject of cutOff) ledger.send(subject, 0)
    for (const subject of cutOff) ledger.addHeld(subject, -ledger.held[subject])
  }

  /** Counts the touched subjects, and pushes those that are not precise enough. Says whether it got to the end. */
  private push(precision: number, maxWork: number): boolean {
    const { ledger, changed } = this
    const { touched } = ledger
    const limit = ledger.work + maxWork
    const hasCredits = this.arena.hasHadCredits
    while (touched.size > 0) {
      if (ledger.work > limit) return false
      const subject = touched.take()
      const due = ledger.dueFrom(subject)
      const isPushed = Math.abs(ledger.count(subject)) > precision * due + NEGLIGIBLE
      if (isPushed) ledger.send(subject, due)
      // The residual shows how far the mass has moved, unless none is due. It does not show credits.
      if (isPushed || due === 0 || hasCredits) changed.add(subject)
    }
    return true
  }

  /** Lowers the residual wherever it is largest. Says whether that met the tolerance. */
  private sweep(precision: number, tolerance: number): boolean {
    const { ledger } = this
    if (this.boundWith(0) > MAX_SWEPT_EXCESS * tolerance) return false
    const aim = SWEEP_AIM * tolerance
    for (let sweeps = 0; sweeps < MAX_SWEEPS && this.boundWith(0) > aim; ) {
      const wanted = (ledger.left * aim) / this.boundWith(0)
      for (let left = ledger.left; left > wanted && sweeps < MAX_SWEEPS; ) {
        left = ledger.sweep((THRESHOLD_PER_MEAN * left) / this.passCost)
        sweeps++
      }
      ledger.countAll(precision)
      if (this.boundWith(0) < (aim + tolerance) / 2 || !(ledger.left > 0)) break
    }
    this.changed.addAll(this.arena.size)
    this.push(precision, Number.POSITIVE_INFINITY)
    return this.boundWith(0) <= tolerance
  }

  /** Starts again from nothing with the fast solver, which needs a packed copy of the ends. */
  private solveCold(precision: number, target: number): void {
    const { ledger } = this
    const { size, ends, damping } = this.arena
    const offsets = new Uint32Array(size + 1)
    const [targets, values] = [new Uint32Array(ends.count), new Float64Array(ends.count)]
    for (let author = 0, place = 0; author < size; author++) {
      for (let k = ends.starts[author], end = k + ends.lengths[author]; k < end; k++, place++) {
        targets[place] = ends.subjects[k]
        values[place] = ends.values[k]
      }
      offsets[author + 1] = place
    }
    const matrix = { offsets, targets, values, scales: ledger.say.subarray(0, size), keepsSelf: true }
    const source = ledger.start.subarray(0, size)
    const masses = new Float64Array(size)
    const goal = { absolute: 0, relative: Math.max((target * (1 - damping)) / 100, Number.EPSILON) }
    if (source.some((mass) => mass > 0))
      improve({ matrix, source, signed: false }, masses, source, goal, MAX_COLD_SWEEPS)
    for (let author = 0; author < size; author++) ledger.sent[author] = ledger.say[author] * masses[author]
    this.reach.rebuild(ledger.start)
    this.isCold = false
    this.verify(precision)
  }
}
