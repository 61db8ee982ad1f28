// The moves and retirements that a peer holds, for all topics together.
//
// A record is *needed* where this peer follows its key, or holds a rating of it. Those are always kept. The others are
// *spare*: they are kept and passed on within a quota, since a link may need them.
import { checkKeyRecord, type KeyRecord } from '../../records/key-record.js'
import { DAY_MS } from '../../records/record.js'
import type { Context } from '../context.js'
import { type HeldKeyRecord, NEVER } from '../events.js'
import { KeyStates } from './states.js'

/** All are guesses. */
export const KEY_LIMITS = { movesPerKey: 16, spareKeys: 1024, spareGapMs: 30_000 } as const
/** A move that has been held this long is taken as its owner's, and this peer puts its ratings on the new id. */
export const MOVE_WAIT_MS = 30 * DAY_MS

export class KeyRecords {
  /** By key, the oldest first. */
  readonly held = new Map<string, HeldKeyRecord[]>()
  /** What `held` came to when it was last worked out. */
  states = new KeyStates()
  /** Whether `held` has changed since. */
  isChanged = false
  /** Each spare record that is taken puts this off. None is taken while it lies a whole quota ahead. */
  private spareAt = -NEVER
  private hasGrown = false

  constructor(
    private readonly context: Context,
    private readonly isNeeded: (key: string) => boolean,
    /** It costs more than `isNeeded`, which knows of a complaint only once the key has a record. */
    private readonly isComplainedOf: (key: string) => boolean,
  ) {}

  get all(): HeldKeyRecord[] {
    return [...this.held.values()].flat()
  }

  /** Takes in a record from this peer's own store. */
  restore(entry: HeldKeyRecord): void {
    const { key } = entry.record
    this.held.set(key, [...(this.held.get(key) ?? []), entry])
    this.isChanged = this.hasGrown = true
  }

  /**
   * Returns whether the record is new and has been kept. One that is held already costs no signature check.
   * @param heldAt The time of day.
   * @throws RecordError
   */
  accept(record: KeyRecord, heldAt: number): boolean {
    const { key, successor } = record
    const { now, effects } = this.context
    const others = this.held.get(key) ?? []
    if (others.some((other) => other.record.successor === successor)) return false
    const moves = others.filter((other) => other.record.successor !== undefined).length
    if (successor !== undefined && moves >= KEY_LIMITS.movesPerKey) return false
    // What voids a move that is held must never be turned away.
    const isSpare = !(others.length === 1 && moves === 1) && !this.isNeeded(key)
    const spareAt = Math.max(this.spareAt, now) + KEY_LIMITS.spareGapMs
    const hasRoom = spareAt <= now + KEY_LIMITS.spareKeys * KEY_LIMITS.spareGapMs
    if (isSpare && !hasRoom && !this.isComplainedOf(key)) return false
    checkKeyRecord(record)
    if (isSpare && hasRoom) this.spareAt = spareAt
    this.restore({ record, heldAt })
    effects.push({ type: 'key-record', record, heldAt })
    return true
  }

  updateStates(): void {
    this.states = new KeyStates(this.all.map(({ record }) => record))
    this.isChanged = false
  }

  /** Lets the oldest spare keys go. Call it only once the topics have seen `states`, since they say what is needed. */
  dropSpares(): void {
    if (!this.hasGrown || this.held.size <= KEY_LIMITS.spareKeys) return
    this.hasGrown = false
    const spare = [...this.held.keys()].filter((key) => !this.isNeeded(key))
    for (const key of spare.slice(0, -KEY_LIMITS.spareKeys)) {
      for (const { record } of this.held.get(key) ?? []) this.context.effects.push({ type: 'key-record', record })
      this.held.delete(key)
      this.isChanged = true
    }
  }

  /** A record that came while the clock was ahead would otherwise never have been held for long enough. */
  redate(date: number): void {
    for (const entries of this.held.values()) {
      entries.forEach(({ record, heldAt }, k) => {
        if (heldAt <= date + DAY_MS) return
        entries[k] = { record, heldAt: date }
        this.context.effects.push({ type: 'key-record', ...entries[k] })
      })
    }
  }

  /** For each id whose moves hold, the furthest id that moves which were held by this date lead to. */
  movesHeldBy(date: number): Map<string, string> {
    const { states, held } = this
    const nextOf = (id: string): string | undefined =>
      (held.get(id)?.[0].heldAt ?? NEVER) <= date ? states.all.get(id)?.movedTo : undefined
    const moves = new Map<string, string>()
    for (const id of states.all.keys()) {
      if (states.currentOf(id) === undefined) continue
      for (let next = nextOf(id); next !== undefined; next = nextOf(next)) moves.set(id, next)
    }
    return moves
  }
}
