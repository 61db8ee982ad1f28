/** Up to `limit` of some positions, the heaviest first. Sorting plain numbers is quick, and leaves few to sort by comparison. */
export function heaviestOf(positions: number[], masses: ArrayLike<number>, limit: number): number[] {
  let least = 0
  if (positions.length > limit) {
    const sorted = new Float64Array(positions.length)
    for (let k = 0; k < positions.length; k++) sorted[k] = masses[positions[k]]
    least = sorted.sort()[positions.length - limit]
  }
  return positions
    .filter((position) => masses[position] >= least)
    .sort((a, b) => masses[b] - masses[a] || a - b)
    .slice(0, limit)
}
