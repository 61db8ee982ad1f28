// This peer's own fragment in one topic: when to sign one. The solver drafts it, and `Fragments` offers it.
import type { FragmentContent } from '../../records/record.js'
import type { Author } from '../author.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'
import type { SolveSchedule } from '../solve-schedule.js'
import type { Fragments } from './fragments.js'

const NO_COLUMN = { positions: new Uint32Array(0), values: new Float64Array(0) }

interface FragmentTopic {
  readonly name: string
  readonly isFollowed: boolean
  readonly isDrafting: boolean
  readonly fragments: Fragments
  readonly schedule: SolveSchedule
}

export class OwnFragment {
  /** When to sign a fragment in place of a newer one of this key. */
  private overtakeAt = NEVER
  private wasDrafting = false

  constructor(
    private readonly context: Context,
    private readonly author: Author,
    private readonly topic: FragmentTopic,
  ) {}

  get settled(): boolean {
    return this.overtakeAt === NEVER
  }

  flush(): void {
    this.overtake()
    this.startOrStopDrafting()
  }

  renew(): void {
    const { own, isOwnCurrent } = this.topic.fragments
    if (own && isOwnCurrent && this.author.needsRenewal(own)) this.publish(own)
  }

  publish(content: FragmentContent, isCurrent = this.topic.isDrafting): void {
    const { name, fragments, schedule } = this.topic
    const fragment = this.author.fragment(name, content)
    fragments.setOwn(fragment, isCurrent)
    schedule.tellPublished({ kind: 'fragment', author: fragment.author, availability: 'live', content: fragment })
  }

  /** Others may hold a fragment of this key that is newer than this peer's own, as after a restore from backup. */
  private overtake(): void {
    const { author, context } = this
    const { fragments } = this.topic
    if (fragments.ownAhead === undefined) return
    author.skipPast(fragments.ownAhead.sequence)
    if (this.overtakeAt === NEVER) this.overtakeAt = author.turnToOvertake()
    if (!context.isDue(this.overtakeAt)) return
    this.overtakeAt = NEVER
    fragments.ownAhead = undefined
    if (fragments.own) this.publish(fragments.own, fragments.isOwnCurrent)
  }

  private startOrStopDrafting(): void {
    const { fragments, schedule, isDrafting, isFollowed } = this.topic
    if (isDrafting === this.wasDrafting) return
    this.wasDrafting = isDrafting
    if (!isDrafting) fragments.setOwn(fragments.own, false)
    else if (isFollowed) schedule.draftNow()
    else {
      const { id, damping } = this.context.settings
      const trust = Float64Array.of(1 - damping)
      this.publish({ subjects: [id], trust, distrust: NO_COLUMN, ends: NO_COLUMN, unresolved: 0, error: 0 })
    }
  }
}
