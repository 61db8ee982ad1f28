// What `findStandings` gives with no fade, kept up to date as the rows change.
import { defaultPrior, standingOf } from '../standing/formula.js'
import { PASSES } from '../standing/standing.js'
import type { Arena } from './arena.js'
import { Pass } from './pass.js'
import { SubjectSet } from './subject-set.js'

/** docs/benchmarks/rank.md has the error in standing that this leaves. */
const PRECISION = 1e-3
/** Below this many entries, full precision costs next to nothing. */
const SMALL_ARENA_ENTRIES = 2000
const FULL_PRECISION = 1e-12

/** The precision at which to settle on this arena: the usual one, or full precision where that is cheap. */
export function precisionFor({ ends, size }: Arena, usual: number): number {
  return ends.count + size < SMALL_ARENA_ENTRIES ? FULL_PRECISION : usual
}

/** The standing of every subject, from one start. Read it only after `settle`. */
export class Standings {
  /** The subjects whose `T` or `D` may have changed. It fills until a reader takes them. The prior moves all a little. */
  readonly changed = new SubjectSet()
  /** The later passes are added once some subject loses part of its say. */
  private readonly passes: Pass[]
  private banner = 0
  private banned = new Set<number>()

  /** @param prior As a share of all trust. */
  constructor(
    private readonly arena: Arena,
    private readonly prior?: number,
  ) {
    this.passes = [new Pass(arena)]
  }

  /** Stops following the arena. */
  close(): void {
    for (const pass of this.passes) pass.close()
  }

  /** A subject with a start is one of the standpoint's own ids, and keeps its say. */
  setStart(subject: number, mass: number): void {
    for (const pass of this.passes) {
      pass.flow.setStart(subject, mass)
      pass.changed.add(subject)
    }
  }

  /** Where the view starts from one id: that id, and all the subjects that it rates negatively. */
  setBans(by: number, subjects: Iterable<number>): void {
    const before = this.banned
    this.banner = by
    this.banned = new Set(subjects)
    for (const subject of [...before, ...this.banned]) {
      this.passes[0].flow.setSay(subject, this.banned.has(subject) ? 0 : 1)
      for (const pass of this.passes) pass.changed.add(subject)
    }
  }

  settle(): void {
    const { passes, arena } = this
    const precision = precisionFor(arena, PRECISION)
    this.changed.grow(arena.size)
    for (let i = 0; i < passes.length; i++) {
      const pass = passes[i]
      pass.settle(precision)
      while (pass.changed.size > 0) {
        const subject = pass.changed.take()
        if (i + 1 < PASSES) {
          const say = this.sayAfter(pass, subject)
          if (i + 1 === passes.length && say !== pass.flow.sayOf(subject)) this.addPass()
          passes[i + 1]?.flow.setSay(subject, say)
        }
        if (i + 1 === passes.length) this.changed.add(subject)
      }
    }
    for (const subject of this.banned) this.changed.add(subject)
  }

  standingOf(subject: number): number {
    const [first] = this.passes
    const last = this.passes[this.passes.length - 1]
    const prior = first.flow.total * (this.prior ?? defaultPrior(first.trusted))
    if (this.banned.has(subject)) return standingOf(0, last.flow.trustOf(this.banner), prior)
    return standingOf(last.flow.trustOf(subject), last.distrustOf(subject), prior)
  }

  /** Every `standingOf`, in one pass. */
  all(): Float64Array {
    const [first] = this.passes
    const last = this.passes[this.passes.length - 1]
    const prior = first.flow.total * (this.prior ?? defaultPrior(first.trusted))
    const standings = new Float64Array(this.arena.size)
    for (let subject = 0; subject < standings.length; subject++) {
      standings[subject] = standingOf(last.flow.trustOf(subject), last.distrustOf(subject), prior)
    }
    for (const subject of this.banned) standings[subject] = this.standingOf(subject)
    return standings
  }

  private sayAfter(pass: Pass, subject: number): number {
    if (this.banned.size > 0 && this.banned.has(subject)) return 0
    const distrust = pass.distrustOf(subject)
    if (distrust === 0 || pass.flow.startOf(subject) > 0) return 1
    return Math.max(0, 1 - distrust / pass.flow.trustOf(subject))
  }

  /** Until now the next pass would have had the says of the last. */
  private addPass(): void {
    const { flow } = this.passes[this.passes.length - 1]
    const pass = new Pass(this.arena)
    for (let subject = 0; subject < this.arena.size; subject++) {
      pass.flow.setStart(subject, flow.startOf(subject))
      pass.flow.setSay(subject, flow.sayOf(subject))
    }
    this.passes.push(pass)
  }
}
