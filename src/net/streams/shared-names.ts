import { sizeOfName } from '../../protocol/wire/questions.js'

/** About 262,144 peer ids. */
export const MAX_SHARED_NAME_BYTES = 24 * 1024 * 1024

/** Most of a node's streams define the same names, so one copy of each serves them all. */
export class SharedNames {
  private readonly names = new Map<string, string>()
  private sizeBytes = 0

  /** @param mayAdd False for a stranger, whose names must go when it does. */
  share(name: string, mayAdd: boolean): string {
    const known = this.names.get(name)
    if (known !== undefined || !mayAdd) return known ?? name
    if (this.sizeBytes > MAX_SHARED_NAME_BYTES) {
      this.names.clear()
      this.sizeBytes = 0
    }
    this.names.set(name, name)
    this.sizeBytes += sizeOfName(name)
    return name
  }
}
