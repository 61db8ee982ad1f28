import { withRoom } from './subject-set.js'

/** A running sum for each subject, which is exactly 0 again once its last term has gone. */
export class Sums {
  values = new Float64Array(0)
  private terms = new Uint32Array(0)

  grow(size: number): void {
    this.values = withRoom(this.values, size)
    this.terms = withRoom(this.terms, size)
  }

  clear(): void {
    this.values.fill(0)
    this.terms.fill(0)
  }

  /** Changes one term from `before × factor` to `after × factor`. */
  change(subject: number, factor: number, before: number, after: number): void {
    if (before === 0) this.terms[subject]++
    if (after === 0) this.terms[subject]--
    this.values[subject] = this.terms[subject] === 0 ? 0 : this.values[subject] + (after - before) * factor
  }
}
