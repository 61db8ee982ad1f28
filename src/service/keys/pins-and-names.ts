// Pins and nicknames as they are once moved ids are followed. The stored ones stay on the old id until the move is 30
// days old, so that voiding it brings them back.
import { compareSubjects } from '../../graph/subject.js'
import type { KeyStates } from '../../protocol/keys/states.js'
import type { Nickname, Nicknames } from '../../store/nicknames.js'
import type { Pin, Pins } from '../../store/pins.js'

/** Such a pin is like a complaint: it stays on the old id, and follows every move. */
function holdsDown({ value, cap }: Pin): boolean {
  return cap || value <= 0
}

export class PinsAndNames {
  /** Where the moves led when listeners last heard: by topic for pins, and for nicknames. */
  private readonly announcedPins = new Map<string, string>()
  private announcedNames = ''

  constructor(
    readonly storedPins: Pins,
    readonly storedNames: Nicknames,
    private readonly states: () => KeyStates,
  ) {}

  /** A subject's own pin comes before one that has followed a move to it. */
  pins(topic: string): Pin[] {
    const stored = this.storedPins.list(topic)
    const { all } = this.states()
    const moving = stored.filter(({ subject }) => all.has(subject))
    if (moving.length === 0) return stored
    const pins = new Map<string, Pin>()
    for (const pin of [...moving.filter((pin) => !holdsDown(pin)), ...moving.filter(holdsDown)])
      for (const subject of this.subjectsOf(pin)) pins.set(subject, { ...pin, subject })
    for (const pin of stored) if (!all.has(pin.subject)) pins.set(pin.subject, pin)
    return [...pins.values()].sort((a, b) => compareSubjects(a.subject, b.subject))
  }

  /** Those that count. One that would lift a retired key does not. */
  pinsInForce(topic: string): Pin[] {
    const { all } = this.states()
    return this.pins(topic).filter((pin) => holdsDown(pin) || !all.has(pin.subject))
  }

  async unpin(topic: string, subject: string): Promise<boolean> {
    const sources = this.storedPins.list(topic).filter((pin) => this.subjectsOf(pin).includes(subject))
    const subjects = new Set([subject, ...sources.map((pin) => pin.subject)])
    return (await Promise.all(Array.from(subjects, (id) => this.storedPins.remove(topic, id)))).includes(true)
  }

  nicknames(): Nickname[] {
    const holders = this.holders()
    return this.storedNames.list().map(({ name, subject }) => ({ name, subject: holders.get(subject) ?? subject }))
  }

  setNicknames(given: readonly Nickname[]): Promise<Nickname[]> {
    const subjects = new Set(given.map(({ subject }) => subject))
    const replaced = [...this.holders()].flatMap(([old, current]) => (subjects.has(current) ? [old] : []))
    return this.storedNames.set(given, replaced)
  }

  removeNickname(subject: string): Promise<boolean> {
    const [old = subject] = [...this.holders()].find(([, current]) => current === subject) ?? []
    return this.storedNames.remove(old)
  }

  /** The topics whose pins a change of keys has moved since the last call. */
  takeChangedPins(): string[] {
    const { all } = this.states()
    return this.storedPins.topics.filter((topic) => {
      const moving = this.storedPins.list(topic).filter(({ subject }) => all.has(subject))
      const [earlier = '', text] = [this.announcedPins.get(topic), `${moving.map((pin) => this.subjectsOf(pin))}`]
      this.announcedPins.set(topic, text)
      return text !== earlier
    })
  }

  /** Whether a change of keys has moved a nickname since the last call. */
  takeChangedNames(): boolean {
    const earlier = this.announcedNames
    this.announcedNames = `${[...this.holders()]}`
    return this.announcedNames !== earlier
  }

  /** Stores pins and nicknames under the new ids. Each is written before the old one goes. */
  async settle(moves: ReadonlyMap<string, string>): Promise<void> {
    const { storedPins, storedNames } = this
    for (const topic of storedPins.topics) {
      const pins = storedPins.list(topic)
      for (const pin of pins) {
        const subject = moves.get(pin.subject)
        if (subject === undefined || holdsDown(pin)) continue
        if (!pins.some((other) => other.subject === subject)) await storedPins.set(topic, { ...pin, subject })
        await storedPins.remove(topic, pin.subject)
      }
    }
    const holders = this.holders()
    for (const { name, subject: old } of storedNames.list()) {
      const subject = moves.get(old)
      if (subject !== undefined && holders.has(old)) await storedNames.set([{ name, subject }], [old])
    }
  }

  private subjectsOf(pin: Pin): string[] {
    const states = this.states()
    const { subject } = pin
    if (!states.all.has(subject)) return [subject]
    return holdsDown(pin) ? [subject, ...states.heirsOf(subject)] : [states.currentOf(subject) ?? subject]
  }

  /** The id that each old id's nickname now stands for. An id that has a nickname of its own keeps that. */
  private holders(): Map<string, string> {
    const states = this.states()
    const holders = new Map<string, string>()
    const subjects = states.all.size > 0 ? this.storedNames.list().map(({ subject }) => subject) : []
    const named = new Set(subjects)
    for (const subject of subjects) {
      const current = states.currentOf(subject)
      if (current === undefined || named.has(current)) continue
      named.add(current)
      holders.set(subject, current)
    }
    return holders
  }
}
