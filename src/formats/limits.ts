import { TrustmeshError } from '../errors.js'

/** Of text, after gzip. Twenty million rows of two peer ids each take under 3 GiB. */
export const MAX_FILE_BYTES = 16 * 2 ** 30
export const MAX_LINES = 200_000_000
/** One row of a table, or one entry of a JSON list. */
export const MAX_ROW_BYTES = 4 * 2 ** 20
/** A part that is parsed in one piece: a DOT file, or a member of the outer JSON object that is not a list of rows. */
export const MAX_HELD_BYTES = 64 * 2 ** 20
export const MAX_COLUMNS = 16_384
/** For readers that return an object for each row. */
export const MAX_HELD_ROWS = 10_000_000
export const MAX_JSON_DEPTH = 64
/** Rating files shrink 3 to 50 times, and a gzip bomb about 1,000 times. */
export const MAX_GZIP_RATIO = 250
/** Below this much text, any ratio is harmless. */
export const GZIP_GRACE_BYTES = 16 * 2 ** 20

export function overLimit(message: string): TrustmeshError {
  return new TrustmeshError('LIMIT_EXCEEDED', message)
}

export function checkHeldRows(count: number): void {
  if (count > MAX_HELD_ROWS) throw overLimit(`There are more than ${MAX_HELD_ROWS} rows, the limit for this use`)
}

export function partTooLong(): TrustmeshError {
  return overLimit(
    `This part cannot be streamed, and is longer than ${MAX_HELD_BYTES / 2 ** 20} MiB, the limit. Save the ratings as CSV`,
  )
}

export function rowTooLong(): TrustmeshError {
  return overLimit(
    `The row is longer than ${MAX_ROW_BYTES / 2 ** 20} MiB, the limit. A quote or a line end may be missing, or a JSON list may be nested too deep to stream`,
  )
}
