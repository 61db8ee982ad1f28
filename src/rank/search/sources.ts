import type { Sparse } from './sparse.js'

/** One author's complete, signed list: `values[k]` is about `subjects[k]`, and a subject appears once for each sign. */
export interface RatingList {
  readonly subjects: readonly string[]
  readonly values: Float64Array
  /** Where some complaints are copies: the part of each value that counts when the list is scaled. */
  readonly counted?: Float64Array
  /** The day of each rating, in days since 1970. */
  readonly days?: Int32Array
  /** Milliseconds since 1970. */
  readonly signedAt?: number
}

/** An author with `n` positive ratings passes on `damping × n / (n + mu)` of its mass. */
export interface Model {
  readonly damping: number
  /** The default is 0. */
  readonly mu?: number
}

/** The solution of `x = (1 - damping) start + x W`, not scaled to sum to 1. */
export interface RawVector {
  readonly trust: Sparse
  /** `trust · N`, on the same scale. */
  readonly distrust: Sparse
  /** A true bound on the L1 error of `trust`, counting entries that were cut off. */
  readonly errorBound: number
}

/** A raw vector together with where it starts: one peer with weight 1, or the hubs with weights that sum to 1. */
export interface Standpoint {
  readonly start: Sparse
  readonly vector: RawVector
}

/** What a node knows of one topic. Every call answers at once, from memory. Ids are valid subjects, in NFC. */
export interface Sources {
  readonly model: Model
  /**
   * Called once for an author, just after a `statements` request that named it. Undefined means unknown, which goes
   * into error bounds, so an author that is known to rate no one should have an empty list.
   */
  ratingsOf(author: string): RatingList | undefined
  /** False for a subject that is not a peer. Its list is known to be empty, and is never requested. */
  canRate(id: string): boolean
  /** The raw vector from one peer, where the node follows that peer. It need not for any. */
  vectorOf(id: string): RawVector | undefined
  /** The vector that the last `vectorFrom` request asked for. */
  requestedVector(): RawVector | undefined
}

export type Request =
  /** Get as many of these lists as can be had, so that `ratingsOf` returns them. Then resume with nothing. */
  | { readonly statements: readonly string[] }
  /** Resume with authors who rate any of these, for good or ill. Missing, wrong and repeated names are all safe. */
  | {
      readonly raters: readonly string[]
      /** The subjects follow from pins, so no other peer may be asked. */
      readonly isSecret?: boolean
    }
  /** Solve the raw vector from these weights, which sum to 1, for `requestedVector`. Then resume with nothing. */
  | { readonly vectorFrom: Sparse }

/**
 * A computation that pauses for what it lacks. No request is empty, none names an author's list twice, and a request
 * that fails can be resumed with nothing: the result then says less, and is still true. Bad options throw at the
 * first `next()`.
 */
export type Search<Result> = Generator<Request, Result, Iterable<string> | undefined>
