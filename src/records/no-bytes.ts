const NO_BYTES = new Uint8Array(0)

/**
 * The value of a bytes field that is left out. `npm run generate:records` makes the generated code call this, since
 * allocating a dozen empty arrays was most of the cost of reading a statement.
 */
export function noBytes(_length: 0): Uint8Array<ArrayBuffer> {
  return NO_BYTES
}
