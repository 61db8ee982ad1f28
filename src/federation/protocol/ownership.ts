import { MAX_SUBJECT_BYTES } from '../../graph/subject.js'
import { hashBytes, mix } from './names.js'

const AT_SIGN = 0x40

/** Says to which member an id belongs. Adding a member moves only the ids that it takes over. */
export class Ownership {
  private readonly names: Buffer[]
  private readonly seeds: Uint32Array
  private readonly scratch = Buffer.alloc(MAX_SUBJECT_BYTES)

  /** The names of the members, in order. */
  constructor(readonly members: readonly string[]) {
    this.names = members.map((name) => Buffer.from(name))
    this.seeds = Uint32Array.from(this.names, (name) => mix(hashBytes(name, 0, name.length)))
  }

  of(subject: string): number {
    return this.ofBytes(this.scratch, 0, this.scratch.write(subject))
  }

  ofBytes(bytes: Uint8Array, start: number, end: number): number {
    let suffix = end
    while (suffix > start && bytes[suffix - 1] !== AT_SIGN) suffix--
    const named = suffix > start ? this.names.findIndex((name) => name.compare(bytes, suffix, end) === 0) : -1
    if (named >= 0) return named
    const hash = hashBytes(bytes, start, end)
    let owner = 0
    for (let member = 0, highest = -1; member < this.seeds.length; member++) {
      const weight = mix(hash ^ this.seeds[member])
      if (weight <= highest) continue
      highest = weight
      owner = member
    }
    return owner
  }
}
