import { medianSize } from '../standing/complaints.js'
import type { Entries, Row } from './arena.js'

/** The ratings of one sign scaled to sum to `sum`, and the function that scales the size of one. */
function sharesOf(
  subjects: Uint32Array,
  values: Float64Array,
  sign: 1 | -1,
  sum: number,
): Entries & { shareOf(size: number): number } {
  // Dividing by the largest first keeps the total finite.
  let largest = 0
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, sign * values[k])
  const rated: number[] = []
  const shares: number[] = []
  let total = 0
  let lost = 0
  for (let k = 0; k < values.length; k++) {
    if (!(sign * values[k] > 0)) continue
    const share = (sign * values[k]) / largest
    rated.push(subjects[k])
    shares.push(share)
    const next = total + (share - lost)
    lost = next - total - (share - lost)
    total = next
  }
  const scale = sum / total
  for (let k = 0; k < shares.length; k++) shares[k] *= scale
  return { subjects: rated, values: shares, shareOf: (size) => (size / largest) * scale }
}

/** The row of an author with these ratings, none of which is of itself. */
export function rowOfRatings(subjects: Uint32Array, values: Float64Array, damping: number): Row {
  const distrust = sharesOf(subjects, values, -1, 1 - damping)
  const medianRating = distrust.subjects.length > 0 ? distrust.shareOf(medianSize(values)) : 0
  return { ends: sharesOf(subjects, values, 1, damping), distrust, unresolved: 0, error: 0, medianRating }
}
