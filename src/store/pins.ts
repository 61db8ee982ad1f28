import { TrustmeshError } from '../errors.js'
import { compareSubjects } from '../graph/subject.js'
import { checkRange } from '../util/options.js'
import { SerialQueue } from '../util/serial-queue.js'
import { type Database, parseJson, putJson, scan, write } from './database.js'
import { keyOf, namesOf, PREFIXES } from './keys.js'

/**
 * A value that the operator has fixed for a subject in the local view, or with `cap` an upper limit. It is never sent
 * to other peers.
 */
export interface Pin {
  subject: string
  /** From -1 to 1, or for a cap from 0 to 1. */
  value: number
  /** The value is only an upper limit. */
  cap: boolean
  /** When it was set, in milliseconds since 1970. */
  time: number
}

const MAX_PINS = 65_536

function checkValue(value: number, cap: boolean): number {
  return checkRange(value, cap ? 'A cap' : 'A pin', cap ? 0 : -1, 1)
}

/** Pins and caps, at most one for a subject in a topic. A change counts once it is on disk. */
export class Pins {
  /** Counts changes. */
  version = 0
  readonly queue = new SerialQueue()
  private readonly byTopic = new Map<string, Map<string, Pin>>()

  private constructor(private readonly database: Database) {}

  static async load(database: Database): Promise<Pins> {
    const pins = new Pins(database)
    await scan(database, PREFIXES.pin, (key, bytes) => {
      const [topic, subject] = namesOf(PREFIXES.pin, key)
      const { value, cap, time } = parseJson(bytes) as Pin
      pins.keep(topic, { subject, value: checkValue(value, cap), cap, time })
    })
    return pins
  }

  get topics(): string[] {
    return [...this.byTopic.keys()]
  }

  list(topic: string): Pin[] {
    const pins = Array.from(this.byTopic.get(topic)?.values() ?? [], (pin) => ({ ...pin }))
    return pins.sort((a, b) => compareSubjects(a.subject, b.subject))
  }

  set(topic: string, { subject, value, cap, time }: Pin): Promise<Pin> {
    // Adding 0 turns -0 into 0, as the disk would.
    const pin = { subject, value: checkValue(value, cap) + 0, cap, time }
    return this.queue.take(async () => {
      const pins = this.byTopic.get(topic)
      if (pins?.size === MAX_PINS && !pins.has(subject)) {
        throw new TrustmeshError('LIMIT_EXCEEDED', `A topic can have ${MAX_PINS} pins, and this one has that many`)
      }
      await write(this.database, [putJson(keyOf(PREFIXES.pin, topic, subject), { value, cap, time })], true)
      this.keep(topic, pin)
      return { ...pin }
    })
  }

  /** Resolves to whether there was one. */
  remove(topic: string, subject: string): Promise<boolean> {
    return this.queue.take(async () => {
      const pins = this.byTopic.get(topic)
      if (!pins?.has(subject)) return false
      await write(this.database, [{ type: 'del', key: keyOf(PREFIXES.pin, topic, subject) }], true)
      this.version++
      return pins.delete(subject)
    })
  }

  private keep(topic: string, pin: Pin): void {
    this.byTopic.set(topic, (this.byTopic.get(topic) ?? new Map()).set(pin.subject, pin))
    this.version++
  }
}
