/** A sum whose rounding does not grow with its length (Knuth's two-sum). */
export function sumOf(vector: Float64Array, length = vector.length): number {
  let sum = 0
  let lost = 0
  for (let i = 0; i < length; i++) {
    const next = sum + vector[i]
    const added = next - sum
    lost += sum - (next - added) + (vector[i] - added)
    sum = next
  }
  return sum + lost
}

/** The L1 norm. */
export function sizeOf(vector: Float64Array, length = vector.length): number {
  let size = 0
  for (let i = 0; i < length; i++) size += Math.abs(vector[i])
  return size
}

export function distanceBetween(a: Float64Array, b: Float64Array): number {
  let distance = 0
  for (let i = 0; i < a.length; i++) distance += Math.abs(a[i] - b[i])
  return distance
}

export function scale(vector: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor
  return vector
}

export function addScaled(vector: Float64Array, other: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] += factor * other[i]
  return vector
}

/** In place, unless the divisor is 0. */
export function divide(vector: Float64Array, divisor: number): Float64Array {
  if (divisor !== 0) for (let i = 0; i < vector.length; i++) vector[i] /= divisor
  return vector
}

/** Scales in place to sum to 1, unless the sum is 0. */
export function normalise(vector: Float64Array): Float64Array {
  return divide(vector, sumOf(vector))
}

export function dropNegatives(vector: Float64Array): Float64Array {
  for (let i = 0; i < vector.length; i++) if (vector[i] < 0) vector[i] = 0
  return vector
}

export function hasNegative(vector: Float64Array): boolean {
  for (let i = 0; i < vector.length; i++) if (vector[i] < 0) return true
  return false
}
