import type { Subgraph } from '../search/subgraph.js'

/**
 * The weight of all walks between any two of a few authors, by way of those authors alone. It says exactly what a proof
 * loses without one of them. Building it costs the cube of their number, and each removal the square.
 */
export class WalkTable {
  /** Row `i` and column `i` are those of `members[i]`. The last row is the start's, and the last column the subject's. */
  private readonly sums: Float64Array
  private readonly width: number
  readonly members: number[]

  constructor({ offsets, targets, weights, start, lastStep }: Subgraph, members: readonly number[]) {
    const end = members.length
    const width = end + 1
    const sums = new Float64Array(width * width)
    const places = new Map(members.map((author, place) => [author, place]))
    members.forEach((author, place) => {
      sums[end * width + place] = start[author]
      sums[place * width + end] = lastStep[author]
      for (let k = offsets[author]; k < offsets[author + 1]; k++) {
        const target = places.get(targets[k])
        if (target !== undefined) sums[place * width + target] = weights[k]
      }
    })
    this.sums = sums
    this.width = width
    this.members = [...members]
    // Kleene's algorithm: each turn lets walks pass through one more author, any number of times.
    for (let place = 0; place < end; place++) this.addVia(place, 1 / (1 - sums[place * width + place]))
  }

  /** The weight of the walks from the start to the subject that pass through the member at this place. */
  lossWithout(place: number): number {
    const { sums, width } = this
    const end = width - 1
    // Mass times reach counts a walk once for each visit, and so overrates an author on a short cycle.
    return (sums[end * width + place] * sums[place * width + end]) / (1 + sums[place * width + place])
  }

  /** The last member takes the place. */
  remove(place: number): void {
    const { sums, width, members } = this
    this.addVia(place, -1 / (1 + sums[place * width + place]))
    const last = members.length - 1
    sums.copyWithin(place * width, last * width, (last + 1) * width)
    for (let row = 0; row < width; row++) sums[row * width + place] = sums[row * width + last]
    members[place] = members[last]
    members.pop()
  }

  /** Adds `scale` times the walks that go to the member at `place` and on from there. */
  private addVia(place: number, scale: number): void {
    const { sums, width } = this
    const [count, end] = [this.members.length, width - 1]
    const onward = sums.slice(place * width, (place + 1) * width)
    for (let row = 0; row <= count; row++) {
      const first = (row < count ? row : end) * width
      const arriving = scale * sums[first + place]
      if (arriving === 0) continue
      for (let column = 0; column < count; column++) sums[first + column] += arriving * onward[column]
      sums[first + end] += arriving * onward[end]
    }
  }
}
