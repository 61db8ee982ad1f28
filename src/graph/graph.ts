/**
 * Many authors' ratings in compact form. The ratings of author `i` are `values[k]` about `targets[k]`,
 * for `k` from `offsets[i]` up to `offsets[i + 1]`. A pair appears once, and self-ratings are kept.
 */
export interface Graph {
  readonly ids: readonly string[]
  readonly offsets: Uint32Array
  readonly targets: Uint32Array
  readonly values: Float64Array
}
