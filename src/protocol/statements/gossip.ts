// Keeps the links in step with the statements of one topic.
//
// A link first compares its wanted authors with this peer's. From then on each mentions its changes to the other, and
// whoever is behind fetches. Where a link lacks one of this peer's heaviest authors, it is asked to follow that author
// on this peer's behalf, so that news crosses peers who trust other people.
import { compareVersions } from '../../records/record.js'
import { isBlank } from '../author.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'
import type { Fetcher } from '../fetcher.js'
import { MAX_HOPS } from '../settings.js'
import { type Have, MAX_ENTRIES, type Mention, type Ranges } from '../wire/messages.js'
import { compareRound, firstRound, isLastRound } from './ranges.js'
import type { Replica } from './replica.js'

/** With more changes than this, comparing costs less than mentioning each. */
const MAX_MENTIONS = 256
/** Likewise with more new authors to ask for than this, and a share of those that are wanted. */
const MAX_ASKS = { count: 16, share: 1 / 8 }
/** While a topic catches up, mentions wait for this many times `mentionDelayMs`. */
const BUSY_MENTION_DELAYS = 50
/** Of two new links, the one with the higher id waits this long for the other to begin. */
const SECOND_TURN_MS = 250
/** After so many, a link is left alone until the next periodic comparison. */
const MAX_TIMEOUTS = 2

/** What this peer knows of one link in one topic. */
export interface LinkSync {
  /** The heaviest authors that it does not follow, and how many others. */
  readonly lacks: Set<string>
  lightLacks: number
  /** `replica.additions` when the last comparison began. The link may lack any author that has been added since. */
  additions: number
  /** A comparison has finished, and none has been needed since. */
  isSynced: boolean
  /** When the next comparison is due, and whether that is only the periodic one. */
  dueAt: number
  isOwed: boolean
  /** The comparisons in a row that the link has not finished. */
  timeouts: number
  run:
    | { readonly salt: number; readonly startedAt: number; readonly listed: Set<string>; depth: number; isOwn: boolean }
    | undefined
}

export class Gossip {
  readonly links = new Map<string, LinkSync>()
  /** The authors that links have been asked to follow. It trails `replica.heaviest` until the topic is quiet. */
  asked: ReadonlyMap<string, number> = new Map()
  /** When `asked` fell behind. */
  private behindSince = NEVER
  private mentionAt = NEVER
  private compareAt = NEVER

  constructor(
    private readonly context: Context,
    private readonly replica: Replica,
    private readonly fetcher: Fetcher,
  ) {}

  get settled(): boolean {
    if (this.replica.changed.size > 0 || this.asked !== this.replica.heaviest) return false
    for (const { run, isOwed } of this.links.values()) if (run || isOwed) return false
    return true
  }

  linkUp(peer: string): void {
    const { context, replica } = this
    const { id } = context.settings
    this.recheck(peer, id < peer ? 0 : SECOND_TURN_MS)
    // With a second link, this peer becomes of use to the first as a relay.
    if (context.links.size === 2) for (const other of context.links.keys()) if (other !== peer) this.recheck(other)
    const relayed = [...replica.cache.entriesOf(replica.topic)].flatMap(({ author, relay }) => (relay ? [author] : []))
    // The link hears what is held of its own key, which may be from another of its data folders.
    const authors = new Set([...[id, peer].filter((author) => replica.get(author)), ...relayed])
    this.send(
      peer,
      Array.from(authors, (author) => this.mentionOf(author)),
    )
  }

  linkDown(peer: string): void {
    const { cache, topic } = this.replica
    this.links.delete(peer)
    for (const author of cache.linkDown(topic, peer)) this.replica.giveUp(author)
  }

  /** Compares with a link again. */
  recheck(peer: string, delayMs = 0): void {
    const sync = this.syncOf(peer)
    sync.dueAt = Math.min(sync.dueAt, this.context.now + delayMs)
    sync.isOwed = true
    this.compareAt = Math.min(this.compareAt, sync.dueAt)
  }

  receiveHave(peer: string, { entries, isListing }: Have): void {
    const { replica, fetcher } = this
    const sync = this.syncOf(peer)
    const replies: Mention[] = []
    for (const entry of entries) {
      const { author } = entry
      let held = replica.wanted.get(author)
      let isAnswered = false
      if (held || replica.wanted.has(author)) {
        if (isListing) sync.run?.listed.add(author)
      } else {
        this.consider(peer, entry)
        isAnswered = isListing === true || (entry.hops ?? 0) > 0
        if (isAnswered) replies.push(this.replyOn(author))
        if (!replica.isOfInterest(author)) {
          fetcher.unclaim(author, peer)
          continue
        }
        held = replica.get(author)
      }
      const order = compareVersions(entry, held)
      if (order > 0) fetcher.claim(author, peer, entry)
      else if (order === 0 && held) replica.changed.get(author)?.push(peer)
      else if (order < 0 && !isAnswered && (!entry.isUnwanted || entry.sequence > 0)) replies.push(this.replyOn(author))
      if (order <= 0) fetcher.unclaim(author, peer)
      // The author no longer has the statement that was refused for its date, as after a restore from backup.
      if (order === 0 && author === peer && replica.obstacles.get(author) === 'clock')
        replica.setObstacle(author, undefined)
      if (entry.isUnwanted) this.markLacking(sync, author, replies)
      else if (sync.lacks.size > 0) sync.lacks.delete(author)
    }
    this.send(peer, replies)
  }

  receiveRanges(peer: string, message: Ranges): void {
    const { context, replica } = this
    const { topic, salt } = message
    const sync = this.syncOf(peer)
    if (message.depth === 0 && !message.isLater) {
      // Where both have begun at once, the comparison of the lower id goes on.
      if (sync.run?.isOwn && sync.run.depth === 1 && context.settings.id < peer) return
      if (this.fetcher.isCatchingUp) {
        sync.run = undefined
        this.recheck(peer)
        context.send(peer, {
          type: 'ranges',
          topic,
          salt,
          depth: 1,
          split: [],
          counts: [],
          fingerprints: [],
          listed: [],
          isLater: true,
        })
        return
      }
      this.begin(peer, salt, false)
    }
    const { run } = sync
    if (run?.salt !== salt || run.depth !== message.depth) return
    if (message.isLater) {
      sync.run = undefined
      return
    }
    const { reply, toList, inListed } = compareRound(replica.wanted, message)
    const asks: Mention[] = []
    for (const author of inListed) {
      if (run.listed.has(author)) continue
      // The link may hold a guest's statement, which a comparison does not show.
      const isSought = replica.wanted.get(author) === undefined && this.hopsOf(author) === 0
      if (isSought && asks.length < MAX_ENTRIES) asks.push(this.mentionOf(author))
      this.markLacking(sync, author, asks)
    }
    run.listed.clear()
    run.depth += 2
    this.send(peer, asks)
    this.send(
      peer,
      toList.map((author) => this.mentionOf(author)),
      true,
    )
    if (reply) context.send(peer, { type: 'ranges', topic, ...reply })
    if (reply && !isLastRound(reply)) return
    sync.run = undefined
    sync.isSynced = true
    sync.timeouts = 0
    const link = context.links.get(peer)
    if (link) link.confirmedAt = Math.max(link.confirmedAt, run.startedAt)
  }

  /** A link asks for statements that this peer has just let go. It hears so first, or it would take this peer for a liar. */
  retract(peer: string, asked: readonly Mention[]): void {
    const { replica } = this
    const gone = asked.filter(({ author }) => replica.changed.has(author) && !replica.get(author))
    this.send(
      peer,
      gone.map(({ author }) => this.mentionOf(author)),
    )
  }

  flush(): void {
    this.askToFollow()
    this.mentionChanges()
    if (this.context.isDue(this.compareAt)) this.compare()
  }

  private syncOf(peer: string): LinkSync {
    let sync = this.links.get(peer)
    if (sync === undefined) {
      sync = {
        lacks: new Set(),
        lightLacks: 0,
        additions: 0,
        isSynced: false,
        dueAt: NEVER,
        isOwed: false,
        timeouts: 0,
        run: undefined,
      }
      this.links.set(peer, sync)
    }
    return sync
  }

  /** Decides whether to hold an author that no trust reaches: as a guest, or on the link's behalf. */
  private consider(peer: string, { author, hops = 0, sequence, isUnwanted }: Mention): void {
    const { cache, topic, changed } = this.replica
    const entry = isUnwanted ? cache.find(topic, author) : undefined
    // Any other link that counts on this peer hears of the end, and asks again.
    if (entry?.relay?.asker === peer) {
      cache.stopRelaying(entry)
      this.replica.giveUp(author)
    }
    if (author === peer && sequence > 0) cache.addGuest(topic, author)
    const canRelay = hops > 0 && this.context.links.size > 1
    if (canRelay && cache.relay(topic, author, peer, Math.min(hops, MAX_HOPS))) changed.set(author, [peer])
  }

  private hopsOf(author: string): number {
    const { wanted, cache, topic } = this.replica
    if (wanted.has(author)) return this.asked.has(author) ? MAX_HOPS : 0
    const entry = cache.find(topic, author)
    return entry?.relay && !entry.isRefused ? entry.relay.hops - 1 : 0
  }

  private mentionOf(author: string): Mention {
    const { replica } = this
    const held = replica.get(author)
    const cached = replica.cache.find(replica.topic, author)
    const isFollowed = replica.wanted.has(author) || (cached?.relay !== undefined && !cached.isRefused)
    return {
      author,
      sequence: held?.sequence ?? 0,
      tag: held?.tag ?? 0,
      hops: this.hopsOf(author),
      isUnwanted: !isFollowed,
    }
  }

  /** A reply asks for nothing, so that two peers never answer each other for ever. */
  private replyOn(author: string): Mention {
    return { ...this.mentionOf(author), hops: 0 }
  }

  /** A link does not follow an author. It is asked to, once, if the author matters enough. */
  private markLacking(sync: LinkSync, author: string, asks: Mention[]): void {
    if (this.hopsOf(author) === 0) {
      if (this.replica.wanted.has(author) && author !== this.context.settings.id) sync.lightLacks++
    } else if (!sync.lacks.has(author)) {
      sync.lacks.add(author)
      asks.push(this.mentionOf(author))
    }
  }

  private send(peer: string, entries: readonly Mention[], isListing = false): void {
    for (let first = 0; first < entries.length; first += MAX_ENTRIES) {
      const part = entries.length <= MAX_ENTRIES ? entries : entries.slice(first, first + MAX_ENTRIES)
      this.context.send(peer, { type: 'have', topic: this.replica.topic, entries: part, isListing })
    }
  }

  /** Asking while statements still pour in would have every link follow authors that it is about to hold anyway. */
  private askToFollow(): void {
    const { context, replica } = this
    if (this.asked === replica.heaviest) return
    const { answerMs, quietMs } = context.timing
    this.behindSince = Math.min(this.behindSince, context.now)
    const quietAt = this.fetcher.isCatchingUp ? NEVER : Math.max(this.behindSince, replica.grewAt + quietMs)
    if (!context.isOverdue(Math.min(this.behindSince + answerMs, quietAt))) return
    const added = [...replica.heaviest.keys()].filter((author) => !this.asked.has(author))
    // A comparison asks for all that a link lacks. So a link that comes later is asked too.
    if (added.length > MAX_ASKS.count + MAX_ASKS.share * replica.wanted.size)
      for (const peer of context.links.keys()) this.recheck(peer)
    else if (context.links.size > 0) for (const author of added) replica.changed.set(author, [])
    // Nor is a link asked about light authors, so only a comparison shows whether it has the new ones.
    for (const sync of replica.lightMass > 0 ? this.links.values() : []) {
      if (sync.additions < replica.additions) sync.dueAt = Math.min(sync.dueAt, context.now + 2 * context.timing.pingMs)
      this.compareAt = Math.min(this.compareAt, sync.dueAt)
    }
    this.asked = replica.heaviest
    this.behindSince = NEVER
  }

  private mentionChanges(): void {
    const { context, replica } = this
    const { changed } = replica
    if (changed.size === 0) return
    const { id } = context.settings
    const { mentionDelayMs } = context.timing
    this.mentionAt = Math.min(this.mentionAt, context.now + mentionDelayMs)
    const isBusy = this.fetcher.isCatchingUp
    if (!changed.has(id) && !context.isBatchDue(this.mentionAt + (isBusy ? BUSY_MENTION_DELAYS * mentionDelayMs : 0)))
      return
    this.mentionAt = NEVER
    const isBulk = changed.size > MAX_MENTIONS
    // A comparison covers neither the cache nor, soon enough, this peer's own news.
    const authors = [...changed.keys()].filter(
      (author) => !isBulk || author === id || replica.givenUp.has(author) || replica.cache.find(replica.topic, author),
    )
    const mentions = authors.map((author) => {
      const mention = this.mentionOf(author)
      // Most guests have never rated, and a link that needs to know so asks.
      const isForAuthor = mention.isUnwanted && isBlank(mention) && !replica.givenUp.has(author)
      return { mention, isForAuthor, holders: changed.get(author) ?? [] }
    })
    changed.clear()
    replica.givenUp.clear()
    for (const { peer, isReleased } of context.links.values()) {
      if (isBulk) this.recheck(peer)
      const entries: Mention[] = []
      // An author hears that its statement has arrived, since it waits for that before it stops.
      for (const { mention, isForAuthor, holders } of mentions) {
        if (isReleased || mention.author === peer || !(isForAuthor || holders.includes(peer))) entries.push(mention)
      }
      this.send(peer, entries)
    }
  }

  private begin(peer: string, salt: number, isOwn: boolean): void {
    const { now, timing } = this.context
    const sync = this.syncOf(peer)
    // A comparison leaves out what is followed for others, and a link that could not follow that before may now.
    const relayed = [...sync.lacks].filter((author) => !this.replica.wanted.has(author) && this.hopsOf(author) > 0)
    this.send(
      peer,
      relayed.map((author) => this.mentionOf(author)),
    )
    sync.run = { salt, startedAt: now, listed: new Set(), depth: isOwn ? 1 : 0, isOwn }
    sync.isSynced = sync.isOwed = false
    // The other's turn comes later, so that one comparison serves both.
    sync.dueAt = now + timing.reconcileMs + (isOwn ? 0 : timing.answerMs)
    sync.lacks.clear()
    sync.lightLacks = 0
    sync.additions = this.replica.additions
    this.compareAt = Math.min(this.compareAt, now + 2 * timing.answerMs)
  }

  /** Each round, and each earlier failure, gives a link more time. */
  private deadlineOf({ run, timeouts }: LinkSync): number {
    return run ? run.startedAt + (2 + run.depth) * 2 ** timeouts * this.context.timing.answerMs : NEVER
  }

  private compare(): void {
    const { context, replica } = this
    const { now, timing } = context
    this.compareAt = NEVER
    for (const [peer, sync] of this.links) {
      if (sync.run && now >= this.deadlineOf(sync)) {
        sync.run = undefined
        if (sync.timeouts < MAX_TIMEOUTS) this.recheck(peer)
        sync.timeouts = Math.min(MAX_TIMEOUTS, sync.timeouts + 1)
      }
      const isBusy = this.fetcher.isCatchingUp && now < sync.dueAt + 2 * timing.answerMs
      if (sync.run === undefined && sync.dueAt <= now && !isBusy) {
        const salt = Math.floor(context.random() * 2 ** 32)
        this.begin(peer, salt, true)
        context.send(peer, { type: 'ranges', topic: replica.topic, ...firstRound(replica.wanted, salt) })
        // The adapter goes through a released link's subscriptions instead.
        if (context.links.get(peer)?.isReleased) sync.run = undefined
      }
      const nextAt = sync.dueAt <= now ? now + SECOND_TURN_MS : sync.dueAt
      this.compareAt = Math.min(this.compareAt, nextAt, this.deadlineOf(sync))
    }
    context.isDue(this.compareAt)
  }
}
