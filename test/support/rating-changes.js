// Seeded changes to a graph's ratings, and how far an incremental ranking is from a fresh one.

/** Keeps a plain copy of a graph's ratings, and makes up changes to them. */
export class RatingChanges {
  constructor({ ids, offsets, targets, values }, random) {
    this.ids = ids
    this.random = random
    this.from = new Uint32Array(targets.length)
    for (let row = 0; row < ids.length; row++) this.from.fill(row, offsets[row], offsets[row + 1])
    this.to = targets
    this.given = values
    this.values = values.slice()
    this.graph = { ids, offsets, targets, values: this.values }
  }

  /** Removes, reverses or doubles a random rating, or puts it back as it was at first. */
  next() {
    const k = Math.floor(this.random() * this.values.length)
    const factor = this.values[k] === this.given[k] ? [0, -1, 2][Math.floor(3 * this.random())] : 1
    this.values[k] = factor * this.given[k]
    return { from: this.ids[this.from[k]], to: this.ids[this.to[k]], value: this.values[k] }
  }
}

/** The L1 distance of the scores and of the distrusts, the standings' gaps, and who is cut off in just one of them. */
export function compareScores(found, fresh) {
  const expected = new Map(fresh.map((entry) => [entry.id, entry]))
  const gaps = { score: 0, distrust: 0, standing: 0, standingsOff: 0, notZero: 0 }
  for (const { id, score, distrust, standing } of found) {
    const other = expected.get(id)
    gaps.score += Math.abs(score - other.score)
    gaps.distrust += Math.abs(distrust - other.distrust)
    gaps.standing = Math.max(gaps.standing, Math.abs(standing - other.standing))
    if (Math.abs(standing - other.standing) > 0.01) gaps.standingsOff++
    if (other.score === 0 && score !== 0) gaps.notZero++
  }
  return gaps
}
