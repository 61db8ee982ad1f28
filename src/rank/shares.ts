/** Returns a function that gives a rating's share among those of one author that have the same sign. */
export function sharesOf(values: ArrayLike<number>, sign: 1 | -1): (value: number) => number {
  let [largest, total] = [0, 0]
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, sign * values[i])
  // Dividing by the largest first keeps the sum finite.
  for (let i = 0; i < values.length; i++) if (sign * values[i] > 0) total += (sign * values[i]) / largest
  return (value) => (sign * value) / largest / total
}
