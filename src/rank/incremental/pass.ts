// One pass of standing, as `weigh` in ../standing/standing.ts, but redone only where something has changed.
import { complaintSize, complaintWeight } from '../standing/complaints.js'
import type { Arena, ArenaListener } from './arena.js'
import { Flow } from './flow.js'
import { SubjectSet, withRoom } from './subject-set.js'
import { Sums } from './sums.js'

/** A flow under some says, and the weight of the complaints that it gives. */
export class Pass implements ArenaListener {
  readonly flow: Flow
  /** The subjects whose trust or distrust may have changed. It fills until a reader takes them. */
  readonly changed = new SubjectSet()
  /** How many subjects have any trust. */
  trusted = 0
  private readonly distrust = new Sums()
  /** By subject: its trust when the flow last reported it. */
  private noticed = new Float64Array(0)
  /** By author: the weight of its complaint of size 1, as it is in `distrust`. For a fragment it is the voice. */
  private weights = new Float64Array(0)
  /** By author: its voice when it was last weighed, and how far the cost of its complaints may have moved since. */
  private voices = new Float64Array(0)
  private shifts = new Float64Array(0)
  private readonly toWeigh = new SubjectSet()
  /** One author's complaints, in the form that `complaintWeight` takes. */
  private readonly row = { offsets: new Uint32Array(2), targets: new Uint32Array(0), values: new Float64Array(0) }

  constructor(private readonly arena: Arena) {
    this.flow = new Flow(arena)
    this.grown()
    arena.listeners.add(this)
  }

  close(): void {
    this.flow.close()
    this.arena.listeners.delete(this)
  }

  distrustOf(subject: number): number {
    return Math.max(this.distrust.values[subject], 0)
  }

  /** Trust and weights that have moved by less than `precision` of their size are left as they were. */
  settle(precision: number): void {
    const { flow, noticed, toWeigh } = this
    const { distrust } = this.arena
    flow.settle({ precision })
    while (flow.changed.size > 0) {
      const subject = flow.changed.take()
      this.changed.add(subject)
      if (distrust.lengths[subject] > 0) {
        const voice = this.voiceOf(subject)
        if (Math.abs(voice - this.voices[subject]) + this.shifts[subject] > precision * voice) toWeigh.add(subject)
      }
      const trust = flow.trustOf(subject)
      const before = noticed[subject]
      this.trusted += Math.sign(trust) - Math.sign(before)
      noticed[subject] = trust
      if (trust !== before) this.noteCosts(subject, Math.min(trust, before), Math.max(trust, before), precision)
    }
    while (toWeigh.size > 0) {
      const author = toWeigh.take()
      const weight = this.weigh(author)
      if (Math.abs(weight - this.weights[author]) > precision * weight) this.setWeight(author, weight)
    }
  }

  grown(): void {
    const { size } = this.arena
    this.noticed = withRoom(this.noticed, size)
    this.weights = withRoom(this.weights, size)
    this.voices = withRoom(this.voices, size)
    this.shifts = withRoom(this.shifts, size)
    this.distrust.grow(size)
    this.changed.grow(size)
    this.toWeigh.grow(size)
  }

  beforeRow(author: number): void {
    this.setWeight(author, 0)
  }

  afterRow(author: number): void {
    this.toWeigh.add(author)
  }

  private voiceOf(author: number): number {
    return this.flow.massOf(author) * this.flow.sayOf(author)
  }

  /** A subject's trust has moved between `low` and `high`, which may alter what complaints about it cost. */
  private noteCosts(subject: number, low: number, high: number, precision: number): void {
    const { starts, lengths, subjects: authors } = this.arena.complainers
    for (let k = starts[subject], end = k + lengths[subject]; k < end; k++) {
      const author = authors[k]
      // A complaint costs no more than it weighs.
      const shift = Math.min(high, this.weights[author]) - low
      if (!(shift > 0)) continue
      this.shifts[author] += shift
      if (this.shifts[author] > precision * this.voices[author]) this.toWeigh.add(author)
    }
  }

  private weigh(author: number): number {
    const { distrust, medians } = this.arena
    const { row } = this
    const voice = this.voiceOf(author)
    this.voices[author] = voice
    this.shifts[author] = 0
    const length = distrust.lengths[author]
    // A lone complaint is always within its author's means.
    if (voice === 0 || length <= 1 || Number.isNaN(medians[author])) return voice
    row.targets = withRoom(row.targets, length)
    row.values = withRoom(row.values, length)
    row.offsets[0] = this.arena.copies.get(author) ?? 0
    row.offsets[1] = length
    for (let i = 0, k = distrust.starts[author]; i < length; i++, k++) {
      row.targets[i] = distrust.subjects[k]
      row.values[i] = complaintSize(distrust.values[k], medians[author])
    }
    return complaintWeight(row, 0, voice, this.noticed)
  }

  private setWeight(author: number, weight: number): void {
    const before = this.weights[author]
    if (weight === before) return
    this.weights[author] = weight
    const { distrust, medians, damping } = this.arena
    const median = medians[author]
    for (let k = distrust.starts[author], end = k + distrust.lengths[author]; k < end; k++) {
      const value = distrust.values[k]
      const size = Number.isNaN(median) ? value / (1 - damping) : complaintSize(value, median)
      this.distrust.change(distrust.subjects[k], size, before, weight)
      this.changed.add(distrust.subjects[k])
    }
  }
}
