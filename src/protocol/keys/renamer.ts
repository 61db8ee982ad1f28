// Applies the states of keys to one topic.
//
// The solver is told renamed records, and nothing of the authors that have moved or are retired. So its plan does not
// want their last statements, which released peers and proofs need. They are wanted here instead, for as long as a
// held rating trusts them.
import { isPeerId } from '../../records/identity.js'
import type { FragmentContent, StatementContent } from '../../records/record.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'
import { hubWeightsOf } from '../solver/hub-weights.js'
import type { Change } from '../solver/job.js'
import { renameFragment, renameHubs, renameRatings } from './rename.js'
import { KeyStates } from './states.js'

/** So many keys with records may be named, or a quarter of `maxStatements` if that is more. A guess. */
const MIN_NAMED_KEYS = 1024
/** So often the keys that no rating names any more are let go. */
const REVIEW_MS = 3600_000
/** The subjects of complaints are gathered at most so often. */
const COMPLAINTS_MS = 60_000
const NO_STATES = new KeyStates()

/** What the renamer needs of its topic. */
export interface RenamedTopic {
  /** The ids of this peer's own earlier keys. */
  readonly ownKeys: Iterable<string>
  /** Each held record as it was signed, the heaviest authors' first. */
  held(): Iterable<Change>
  /** Tells the solver of a record again. */
  retell(change: Change): void
  /** The hubs go by other ids now. */
  resetSolver(): void
  want(author: string): void
  evict(author: string): void
}

export class Renamer {
  /** What the solver has been told by. */
  states = NO_STATES
  /** The keys with records that held ratings lead to, each with whether trust does. */
  readonly named = new Map<string, boolean>()
  private readonly unwanted = new Set<string>()
  private reviewAt = NEVER
  private complaints = { subjects: new Set<string>(), staleAt: -NEVER }

  constructor(
    private readonly context: Context,
    private readonly topic: RenamedTopic,
  ) {}

  /** The hubs' weights, by their current ids. */
  get hubs(): ReadonlyMap<string, number> {
    return renameHubs(this.states, hubWeightsOf(this.context.settings))
  }

  /** Whether a hub has moved or is retired. */
  get hasOtherHubs(): boolean {
    const { all } = this.states
    return all.size > 0 && this.context.settings.hubs.some((hub) => all.has(hub))
  }

  /** Whether a held statement complains of a key, and there is room to name it. It may read all held ratings. */
  isComplainedOf(key: string): boolean {
    const { now } = this.context
    if (this.named.size >= this.maxNamed) return false
    if (this.complaints.staleAt <= now)
      this.complaints = { subjects: this.gatherComplaints(), staleAt: now + COMPLAINTS_MS }
    return this.complaints.subjects.has(key)
  }

  flush(states: KeyStates): void {
    if (states !== this.states || this.reviewAt <= this.context.now) this.review(states)
    for (const key of this.unwanted) this.topic.want(key)
    this.unwanted.clear()
  }

  rename(changes: Iterable<Change>): Iterable<Change> {
    const { states } = this
    if (states.all.size === 0) return changes
    const { id, damping } = this.context.settings
    return Array.from(changes, (change) => {
      const { kind, author, content, sizeBytes } = change
      if (author !== id && states.all.has(author)) return { kind, author }
      if (content === undefined || (author === id && kind === 'fragment')) return change
      this.noteNames(change)
      const renamed =
        kind === 'fragment'
          ? renameFragment(states, content as FragmentContent, damping)
          : renameRatings(states, author, content as StatementContent)
      if (renamed === content) return change
      // Copies of complaints take room too.
      const copies = Math.max(0, renamed.subjects.length - content.subjects.length)
      return { ...change, content: { withheld: false, ...renamed }, sizeBytes: sizeBytes && sizeBytes + 12 * copies }
    })
  }

  private get maxNamed(): number {
    return Math.max(MIN_NAMED_KEYS, this.context.settings.maxStatements / 4)
  }

  private gatherComplaints(): Set<string> {
    const found = new Set<string>()
    for (const { kind, content } of this.topic.held()) {
      if (kind !== 'statement' || content === undefined) continue
      const { subjects, values } = content as StatementContent
      for (let k = 0; k < subjects.length; k++)
        if (values[k] < 0 && isPeerId(subjects[k]) && found.add(subjects[k]).size >= this.maxNamed) return found
    }
    return found
  }

  private review(states: KeyStates): void {
    const { topic, named } = this
    const { now, settings } = this.context
    const changed = states === this.states ? new Set<string>() : states.differences(this.states)
    this.states = states
    this.reviewAt = states.all.size > 0 ? now + REVIEW_MS : NEVER
    if (changed.size === 0 && states.all.size === 0) return
    if (settings.hubs.some((hub) => changed.has(hub))) topic.resetSolver()
    named.clear()
    for (const key of [...topic.ownKeys, ...settings.hubs]) if (states.all.has(key)) this.name(key, true)
    for (const change of topic.held()) {
      const { author, content } = change
      if (content && (author === settings.id || !states.all.has(author))) this.noteNames(change)
      const isAffected = changed.size > 0 && content?.subjects.some((subject) => changed.has(subject))
      if (isAffected || changed.has(author)) topic.retell(change)
    }
    for (const key of states.all.keys()) if (!named.get(key) && key !== settings.id) topic.evict(key)
  }

  private noteNames({ kind, content }: Change): void {
    const { subjects } = content as StatementContent
    let values: Float64Array | undefined
    for (let k = 0; k < subjects.length; k++) {
      if (!this.states.all.has(subjects[k])) continue
      if (kind === 'statement') values ??= (content as StatementContent).values
      this.name(subjects[k], values !== undefined && values[k] > 0)
    }
  }

  private name(id: string, isTrusted: boolean): void {
    const { states, named, maxNamed } = this
    const add = (key: string | undefined, isOnPath: boolean): boolean => {
      if (key === undefined || !states.all.has(key)) return false
      const isWanted = isTrusted && isOnPath
      if (named.has(key) ? !isWanted || named.get(key) : named.size >= maxNamed) return false
      named.set(key, isWanted)
      if (isWanted) this.unwanted.add(key)
      return true
    }
    if (!add(id, true)) return
    for (let key = states.firstSuccessorOf(id); add(key, true); ) key = states.firstSuccessorOf(key as string)
    for (const heir of states.heirsOf(id)) add(heir, false)
  }
}
