// What a set of moves and retirements means. It depends only on the set, so peers agree whatever the order of arrival.
import type { KeyRecord } from '../../records/key-record.js'

/** Trust follows a rated key through so many moves. */
export const MAX_MOVES_FOLLOWED = 16
/** A complaint counts against so many of the keys that its subject has moved to, and against the last. */
export const MAX_HEIRS = 32

/** Exactly one of the two is set. A key's state only goes up: from none to moved, and from either to retired. */
export interface KeyState {
  readonly movedTo?: string
  readonly retiredBy?: 'own word' | 'two moves' | 'circle'
}

type Moves = ReadonlyMap<string, readonly string[]>

/** Takes away, for as long as there are any, the keys that nothing leads to. Those that are left lie on or after a circle. */
function trim(keys: Set<string>, moves: Moves): void {
  const inflows = new Map<string, number>()
  for (const key of keys) for (const next of moves.get(key) ?? []) inflows.set(next, (inflows.get(next) ?? 0) + 1)
  const sources = [...keys].filter((key) => !inflows.has(key))
  // The list grows while it is read.
  for (const key of sources) {
    keys.delete(key)
    for (const next of moves.get(key) ?? []) {
      inflows.set(next, (inflows.get(next) as number) - 1)
      if (inflows.get(next) === 0 && keys.has(next)) sources.push(next)
    }
  }
}

/** The states of keys at one time. It does not change. */
export class KeyStates {
  /** Every key that has a record. */
  readonly all = new Map<string, KeyState>()
  /** All moves, void ones too, in the order in which they came. */
  private readonly successors = new Map<string, string[]>()
  private readonly predecessors = new Map<string, string[]>()
  private readonly heirs = new Map<string, string[]>()
  private readonly lasts = new Map<string, string>()

  constructor(records: Iterable<KeyRecord> = []) {
    const { all, successors, predecessors } = this
    for (const { key, successor } of records) {
      if (successor === undefined) all.set(key, { retiredBy: 'own word' })
      else {
        if (!successors.get(key)?.push(successor)) successors.set(key, [successor])
        if (!predecessors.get(successor)?.push(key)) predecessors.set(successor, [key])
      }
    }
    const circling = new Set(successors.keys())
    trim(circling, successors)
    trim(circling, predecessors)
    for (const [key, [movedTo, other]] of successors) {
      if (!all.has(key))
        all.set(key, other ? { retiredBy: 'two moves' } : circling.has(key) ? { retiredBy: 'circle' } : { movedTo })
    }
  }

  /** The id that trust in this one counts for. There is none where its moves end at a retired key, or go on too long. */
  currentOf(id: string): string | undefined {
    for (let [key, moves] = [id as string | undefined, 0]; key !== undefined && moves <= MAX_MOVES_FOLLOWED; moves++) {
      const state = this.all.get(key)
      if (state === undefined) return key
      key = state.movedTo
    }
    return undefined
  }

  /** The keys that have signed a move to this one, void or not. */
  movedInto(id: string): readonly string[] {
    return this.predecessors.get(id) ?? []
  }

  /** The earlier ids whose trust counts for this one, the nearest first. */
  formerIdsOf(id: string): string[] {
    const ids = [id]
    // The list grows while it is read.
    for (const key of ids)
      for (const earlier of this.movedInto(key)) if (this.currentOf(earlier) === id) ids.push(earlier)
    return ids.slice(1)
  }

  /** The successor in the first move of this key that came. */
  firstSuccessorOf(id: string): string | undefined {
    return this.successors.get(id)?.[0]
  }

  /**
   * The other ids that a complaint about this one counts against. The search is depth first, by the moves that came
   * first, so that later moves cannot crowd out the one that trust has taken.
   */
  heirsOf(id: string): readonly string[] {
    let heirs = this.heirs.get(id)
    if (heirs === undefined) {
      const found = new Set<string>()
      const visit = (key: string): void => {
        if (found.size > MAX_HEIRS || found.has(key)) return
        found.add(key)
        for (const next of this.successors.get(key) ?? []) visit(next)
      }
      visit(id)
      heirs = [...found.add(this.lastOf(id))].slice(1)
      this.heirs.set(id, heirs)
    }
    return heirs
  }

  /** The ids that these states and some others treat differently. */
  differences(other: KeyStates): Set<string> {
    const outcomeOf = (states: KeyStates, id: string): string =>
      states.all.has(id) ? `${states.currentOf(id)} ${states.all.get(id)?.movedTo} ${states.heirsOf(id)}` : ''
    return new Set(
      [...this.all.keys(), ...other.all.keys()].filter((id) => outcomeOf(this, id) !== outcomeOf(other, id)),
    )
  }

  /** Where following each key's first move ends. */
  private lastOf(id: string): string {
    const path = new Set<string>()
    let last = id
    for (let key: string | undefined = id; key !== undefined && !path.has(key); key = this.firstSuccessorOf(key)) {
      last = this.lasts.get(key) ?? key
      if (this.lasts.has(key)) break
      path.add(key)
    }
    for (const key of path) this.lasts.set(key, last)
    return last
  }
}
