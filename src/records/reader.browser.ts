import { decodeRecord } from './portable.js'
import type * as Node from './reader.node.js'

/** A page holds too few records to be worth the code of the quicker way. */
export const readRecords: typeof Node.readRecords = (use) => {
  const names = new Map<string, string>()
  return use((bytes) => decodeRecord(bytes, names))
}
