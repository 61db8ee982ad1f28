// Which subjects a start reaches, kept as a spanning forest. Only the loss of one of its edges needs a search, and that
// stays among the subjects that hung on the edge. A parent is always less deep than its child, so there is no circle.
import type { Arena } from './arena.js'
import { withRoom } from './subject-set.js'

const UNREACHED = -1
const ROOT = -2
/** It has lost its parent, and `repair` has yet to look for another. */
const ORPHAN = -3

/** The subjects to which ends lead from the roots, through authors that pass mass on. */
export class Reach {
  private parents = new Int32Array(0)
  private depths = new Float64Array(0)
  private readonly orphans: number[] = []

  constructor(
    private readonly arena: Arena,
    private readonly passesOn: (author: number) => boolean,
  ) {}

  grow(): void {
    this.parents = withRoom(this.parents, this.arena.size, UNREACHED)
    this.depths = withRoom(this.depths, this.arena.size)
  }

  has(subject: number): boolean {
    return this.parents[subject] !== UNREACHED
  }

  /** Finds the forest afresh. Its roots are the subjects that have a start. */
  rebuild(start: Float64Array): void {
    const roots: number[] = []
    for (let subject = 0; subject < this.arena.size; subject++) if (start[subject] > 0) roots.push(subject)
    this.parents.fill(UNREACHED)
    this.depths.fill(0)
    for (const root of roots) this.parents[root] = ROOT
    this.orphans.length = 0
    this.spread(roots)
  }

  setRoot(subject: number, isRoot: boolean): void {
    if (isRoot) {
      this.parents[subject] = ROOT
      this.depths[subject] = 0
      this.attachEnds(subject)
    } else if (this.parents[subject] === ROOT) this.orphan(subject)
  }

  /** Call this before an author's ends change, or when it stops passing mass on. */
  detachEnds(author: number): void {
    const { starts, lengths, subjects } = this.arena.ends
    for (let k = starts[author], end = k + lengths[author]; k < end; k++) {
      if (this.parents[subjects[k]] === author) this.orphan(subjects[k])
    }
  }

  /** Call this after an author's ends have changed, or when it starts to pass mass on. */
  attachEnds(author: number): void {
    if (this.has(author)) this.spread([author])
  }

  /** Finds new parents for the orphans. Returns the subjects that are now cut off. */
  repair(): number[] {
    const { orphans, parents, depths } = this
    const dropped: number[] = []
    for (let next = 0; next < orphans.length; next++) {
      const subject = orphans[next]
      if (parents[subject] !== ORPHAN) continue
      parents[subject] = this.raterAbove(subject, depths[subject])
      if (parents[subject] !== UNREACHED) continue
      dropped.push(subject)
      this.detachEnds(subject)
    }
    orphans.length = 0
    // Whoever is still reached now has a whole path from a root, so any of them will do as a parent.
    const joined: number[] = []
    for (const subject of dropped) {
      parents[subject] = this.raterAbove(subject, Number.POSITIVE_INFINITY)
      if (parents[subject] === UNREACHED) continue
      depths[subject] = depths[parents[subject]] + 1
      joined.push(subject)
    }
    this.spread(joined)
    return dropped.filter((subject) => !this.has(subject))
  }

  private orphan(subject: number): void {
    this.parents[subject] = ORPHAN
    this.orphans.push(subject)
  }

  private raterAbove(subject: number, depth: number): number {
    const { starts, lengths, subjects: raters } = this.arena.raters
    for (let k = starts[subject], end = k + lengths[subject]; k < end; k++) {
      const rater = raters[k]
      if (this.has(rater) && this.depths[rater] < depth && this.passesOn(rater)) return rater
    }
    return UNREACHED
  }

  /** A breadth-first search from these authors. */
  private spread(queue: number[]): void {
    const { parents, depths } = this
    const { starts, lengths, subjects } = this.arena.ends
    for (let next = 0; next < queue.length; next++) {
      const author = queue[next]
      if (!this.passesOn(author)) continue
      for (let k = starts[author], end = k + lengths[author]; k < end; k++) {
        const subject = subjects[k]
        if (parents[subject] === ORPHAN && depths[author] < depths[subject]) parents[subject] = author
        if (parents[subject] !== UNREACHED) continue
        parents[subject] = author
        depths[subject] = depths[author] + 1
        queue.push(subject)
      }
    }
  }
}
