import { quote, TrustmeshError } from '../errors.js'
import { compareSubjects, MAX_SUBJECT_BYTES, toSubject } from '../graph/subject.js'
import { isPeerId } from '../records/identity.js'
import { usualSpelling } from '../records/peer-spelling.js'
import { SerialQueue } from '../util/serial-queue.js'
import { type Database, parseJson, putJson, scan, type Write, write } from './database.js'
import { keyOf, namesOf, PREFIXES } from './keys.js'

/** A name that the operator has given to a subject. It holds in all topics, and is never sent to other peers. */
export interface Nickname {
  /** Any text of 1 to 256 bytes that is not a peer id. */
  name: string
  subject: string
}

const MAX_NICKNAMES = 65_536

/** @param isStored The first release took a peer's CID for a nickname, and such a one stays. */
function toNickname(text: unknown, isStored = false): string {
  let name: string
  try {
    name = toSubject(text)
  } catch {
    const rule = `text of 1 to ${MAX_SUBJECT_BYTES} bytes`
    throw new TrustmeshError('INVALID_INPUT', `A nickname must be ${rule}, not ${quote(text)}`)
  }
  if (isPeerId(isStored ? name : usualSpelling(name)))
    throw new TrustmeshError('INVALID_INPUT', `A nickname cannot be a peer id, and ${name} is one`)
  return name
}

/** A subject has at most one nickname, and a nickname one subject. A change counts once it is on disk. */
export class Nicknames {
  readonly queue = new SerialQueue()

  private constructor(
    private readonly database: Database,
    private bySubject: Map<string, string>,
  ) {}

  static async load(database: Database): Promise<Nicknames> {
    const bySubject = new Map<string, string>()
    await scan(database, PREFIXES.nickname, (key, bytes) => {
      bySubject.set(namesOf(PREFIXES.nickname, key)[0], toNickname(parseJson(bytes), true))
    })
    return new Nicknames(database, bySubject)
  }

  list(): Nickname[] {
    const nicknames = Array.from(this.bySubject, ([subject, name]) => ({ name, subject }))
    return nicknames.sort((a, b) => compareSubjects(a.name, b.name))
  }

  /**
   * Stores all of them or none.
   * @param replaced Subjects that lose their nicknames in the same write.
   */
  set(given: readonly Nickname[], replaced: readonly string[] = []): Promise<Nickname[]> {
    const nicknames = given.map(({ name, subject }) => ({ name: toNickname(name), subject }))
    return this.queue.take(async () => {
      const next = new Map(this.bySubject)
      for (const subject of replaced) next.delete(subject)
      for (const { name, subject } of nicknames) next.set(subject, name)
      if (next.size > MAX_NICKNAMES) {
        throw new TrustmeshError('LIMIT_EXCEEDED', `A peer can have ${MAX_NICKNAMES} nicknames, not ${next.size}`)
      }
      const owners = new Map<string, string>()
      for (const [subject, name] of next) {
        const other = owners.get(name)
        if (other !== undefined) {
          const owner = this.bySubject.get(subject) === name ? subject : other
          throw new TrustmeshError('IN_USE', `${quote(name)} is already the nickname of ${quote(owner)}`)
        }
        owners.set(name, subject)
      }
      const writes = [
        ...replaced.map((subject): Write => ({ type: 'del', key: keyOf(PREFIXES.nickname, subject) })),
        ...nicknames.map(({ name, subject }) => putJson(keyOf(PREFIXES.nickname, subject), name)),
      ]
      await write(this.database, writes, true)
      this.bySubject = next
      return nicknames
    })
  }

  /** Resolves to whether the subject had one. */
  remove(subject: string): Promise<boolean> {
    return this.queue.take(async () => {
      if (!this.bySubject.has(subject)) return false
      await write(this.database, [{ type: 'del', key: keyOf(PREFIXES.nickname, subject) }], true)
      return this.bySubject.delete(subject)
    })
  }
}
