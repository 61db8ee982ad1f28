import type { Context, Link } from '../context.js'
import { NEVER } from '../events.js'
import type { Topic } from '../topic.js'
import type { Ping } from '../wire/messages.js'
import type { AuthorChecks } from './author-checks.js'
import type { LinkManager } from './link-manager.js'
import type { SharedKeys } from './shared-keys.js'

const PEERS_PER_PONG = 8
/** A peer that is short of links asks for more names this often, until it has run for `maxRedialMs`. */
const EAGER_PING_MS = 1000

/** Pings one link at a time. The answer shows that the link is alive, what its clock says, and whom it knows. */
export class Heartbeat {
  private pingAt: number
  private readonly startedAt: number
  /** A change has ended, and `syncedAt` should not have to wait for the next regular ping. */
  private hurriedAt = NEVER

  constructor(
    private readonly context: Context,
    private readonly manager: LinkManager,
    private readonly checks: AuthorChecks,
    private readonly sharedKeys: SharedKeys,
    private readonly topics: ReadonlyMap<string, Topic>,
  ) {
    this.startedAt = context.now
    this.pingAt = context.now + EAGER_PING_MS
  }

  linkUp(peer: string): void {
    this.ping(this.context.links.get(peer), this.sharedKeys.run)
  }

  hurry(): void {
    const { now, date, timing } = this.context
    const isBehind = ({ syncedAt = -NEVER }: Topic): boolean => syncedAt < date - 2 * timing.pingMs
    if (this.hurriedAt === NEVER && [...this.topics.values()].some(isBehind)) this.hurriedAt = now + timing.newsMs
  }

  receive(link: Link, { type, time, peers, run, isKeyShared }: Ping): void {
    const { context } = this
    link.clockLeadMs = time - context.date
    if (type === 'ping') {
      const others = [...context.links.keys()].filter((peer) => peer !== link.peer)
      const draw = (): string => others.splice(Math.floor(context.random() * others.length), 1)[0]
      const drawn = Array.from({ length: Math.min(PEERS_PER_PONG, others.length) }, draw)
      const isShared = run !== undefined && this.sharedKeys.see(link.peer, run)
      context.send(link.peer, {
        type: 'pong',
        time: Math.max(0, Math.floor(context.date)),
        peers: drawn,
        isKeyShared: isShared,
      })
    } else if (link.pingedAt !== undefined) {
      link.confirmedAt = Math.max(link.confirmedAt, link.pingedAt)
      link.pingedAt = undefined
      if (isKeyShared) this.sharedKeys.report(link.peer)
      for (const peer of peers) {
        this.manager.add(peer, link.peer)
        if (this.isMissing(peer)) this.checks.retry(peer)
      }
      this.updateSyncedAt()
    }
  }

  flush(): void {
    const { context } = this
    if (!context.isDue(Math.min(this.pingAt, this.hurriedAt))) return
    const { now, timing, links } = context
    const isEager = this.manager.isShort && now - this.startedAt < timing.maxRedialMs
    const gapMs = isEager ? Math.min(timing.pingMs, Math.max(EAGER_PING_MS, now - this.startedAt)) : timing.pingMs
    this.pingAt = now + gapMs
    this.hurriedAt = NEVER
    context.isDue(this.pingAt)
    const idle = [...links.values()].filter(({ isReleased, pingedAt }) => !isReleased && pingedAt === undefined)
    if (idle.length > 0)
      this.ping(idle.reduce((oldest, link) => (link.confirmedAt < oldest.confirmedAt ? link : oldest)))
    else this.updateSyncedAt()
  }

  private isMissing(peer: string): boolean {
    return [...this.topics.values()].some(({ replica }) => replica.isMissing(peer))
  }

  private ping(link: Link | undefined, run?: number): void {
    if (link === undefined || link.isReleased) return
    link.pingedAt = this.context.now
    this.context.send(link.peer, { type: 'ping', time: Math.max(0, Math.floor(this.context.date)), peers: [], run })
  }

  private updateSyncedAt(): void {
    const { now, date, timing, effects, slownessMs } = this.context
    for (const topic of this.topics.values()) {
      const syncedAt = Math.floor(date - (now - this.checks.checkedAtOf(topic)) - timing.newsMs - slownessMs)
      // A time that lies ahead was taken from a clock that has since been put back.
      const known = topic.syncedAt !== undefined && topic.syncedAt <= date ? topic.syncedAt : -NEVER
      if (!(syncedAt > known)) continue
      topic.syncedAt = syncedAt
      effects.push({ type: 'synced', topic: topic.name, date: syncedAt })
    }
  }
}
