/**
 * Many authors' ratings in compact form. The ratings of author `i` are `values[k]` about `targets[k]`,
 * for `k` from `offsets[i]` up to `offsets[i + 1]`. A pair appears once, and self-ratings are kept.
 */
export interface Graph {
  readonly ids: readonly string[]
  readonly offsets: Uint32Array
  readonly targets: Uint32Array
  readonly values: Float64Array
  /** When each rating was given, in milliseconds since 1970, or NaN. Only `fadeDays` reads it. */
  readonly times?: Float64Array
}

/** Compressed rows with a number for each entry. */
export type Rows = Omit<Graph, 'ids' | 'times'>

/** Turns counts, held one place to the right, into offsets. */
export function accumulate(counts: Uint32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1]
}

/** The same entries with rows and columns swapped. Each row comes out sorted. */
export function transpose({ offsets, targets, values }: Rows): Rows {
  const size = offsets.length - 1
  const count = offsets[size]
  const result = {
    offsets: new Uint32Array(size + 1),
    targets: new Uint32Array(count),
    values: new Float64Array(count),
  }
  for (let k = 0; k < count; k++) result.offsets[targets[k] + 1]++
  accumulate(result.offsets)
  const next = result.offsets.slice()
  for (let row = 0; row < size; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      const place = next[targets[k]]++
      result.targets[place] = row
      result.values[place] = values[k]
    }
  }
  return result
}
