import { sizeOfName } from '../../protocol/wire/codec.js'

/** About 262,144 peer ids. */
export const MAX_SHARED_NAME_BYTES = 24 * 1024 * 1024

// Most streams define the same names, so one copy of each serves the whole process.
const names = new Map<string, string>()
let sizeBytes = 0

/** @param mayAdd False for a stranger, whose names must go when it does. */
export function shareName(name: string, mayAdd: boolean): string {
  const known = names.get(name)
  if (known !== undefined || !mayAdd) return known ?? name
  if (sizeBytes > MAX_SHARED_NAME_BYTES) {
    names.clear()
    sizeBytes = 0
  }
  names.set(name, name)
  sizeBytes += sizeOfName(name)
  return name
}
