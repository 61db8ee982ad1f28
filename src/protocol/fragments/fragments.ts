// The fragments of one topic: those that this peer follows, for itself or for its links.
//
// A fragment is *live* while a chain of followers leads to its author, so that a newer one would arrive. Each link says
// how long its own chain is. This peer follows the author itself where it has that link, and otherwise every link.
// If none of them has a chain, one that is linked to the author is asked to relay.
import { checkSignature, checkTime } from '../../records/check.js'
import { compareVersions, type Fragment, RecordError, sameModel, type Version } from '../../records/record.js'
import { sizeOfRecord } from '../../records/statement.js'
import type { Context } from '../context.js'
import { NEVER } from '../events.js'
import { Fetcher } from '../fetcher.js'
import { MAX_DISTANCE } from '../settings.js'
import type { SolveSchedule } from '../solve-schedule.js'
import type { Availability, Change } from '../solver/job.js'
import type { UpdateBudget } from '../update-budget.js'
import type { Follow, FragmentOffer } from '../wire/messages.js'
import { Followers } from './followers.js'

/** Authors pace their own fragments. This only stops one that does not. */
const MIN_GAP_MS = 10

export interface FollowedFragment {
  readonly author: string
  record: Fragment | undefined
  /** The plan asks for it. Otherwise it is only relayed, or is a hub's and kept for newcomers. */
  isWanted: boolean
  /** The links that are followed, each with its last offer. */
  readonly offers: Map<string, FragmentOffer | undefined>
  relay: string | undefined
  /** After this, a link that has not answered no longer keeps the fragment pending. */
  answerBy: number
  /** This peer's own distance from the author, or 0. */
  distance: number
  /** It was live when a newer one came by another way. Its chain has until `answerBy` to catch up. */
  isAhead: boolean
  /** The last one that came was refused, so the next is not counted on before it is held. */
  wasRefused: boolean
  /** When it came to be wanted, or was last live. A search that failed before then says little. */
  lackedSince: number
  /** What the solver has been told. */
  told: { readonly availability: Availability; readonly record: Fragment | undefined } | undefined
}

export class Fragments {
  readonly entries = new Map<string, FollowedFragment>()
  readonly fetcher: Fetcher
  /** This peer's last fragment. It is offered only while drafts keep it true. */
  own: Fragment | undefined
  isOwnCurrent = false
  /** A fragment of this peer's own key that is newer than its own. */
  ownAhead: Fragment | undefined
  sizeBytes = 0
  private readonly followers: Followers
  private readonly dirty = new Set<string>()
  private readonly waiting = new Set<FollowedFragment>()
  /** By author, until the next sweep. To fetch one again would change this peer's offer, and draw the same reply. */
  private readonly refused = new Map<string, Version>()
  private readonly me: string

  constructor(
    private readonly topic: string,
    private readonly context: Context,
    budget: UpdateBudget,
    heaviest: () => ReadonlyMap<string, number>,
    private readonly schedule: Pick<SolveSchedule, 'tell' | 'tellNewerFragment'>,
  ) {
    this.me = context.settings.id
    this.followers = new Followers(context)
    this.fetcher = new Fetcher(context, budget, {
      topic,
      kind: 'fragment',
      minGapMs: MIN_GAP_MS,
      heaviest,
      get: (author) => this.get(author),
      accept: (record) => this.accept(record as Fragment),
      finish: (author, failed) => this.finish(author, failed),
      recheck: (peer) => this.askAgain(peer),
    })
  }

  get settled(): boolean {
    return this.fetcher.settled && this.waiting.size === 0
  }

  get isFollowingAny(): boolean {
    return [...this.entries.values()].some(({ isWanted }) => isWanted)
  }

  get isOwnFollowed(): boolean {
    return this.followers.has(this.me)
  }

  get(author: string): Fragment | undefined {
    return author === this.me ? this.own : this.entries.get(author)?.record
  }

  /** Whether a live fragment passes over a link, either way. */
  isCarriedBy(peer: string): boolean {
    for (const { offers } of this.entries.values()) if (offers.get(peer)?.distance) return true
    return this.followers.isServed(peer)
  }

  /** Follows these authors, and no others but for links' sake. */
  setWanted(authors: readonly string[]): void {
    const wanted = new Set(authors)
    for (const author of wanted) {
      const entry = this.entryFor(author)
      if (entry.isWanted) continue
      entry.isWanted = true
      this.dirty.add(author)
      // Asking at once brings a newcomer's first answer in one round trip.
      if (entry.record === undefined) this.fetcher.seek(author)
    }
    for (const entry of this.entries.values()) {
      if (!entry.isWanted || wanted.has(entry.author)) continue
      entry.isWanted = false
      this.dirty.add(entry.author)
    }
  }

  /** A fragment from this peer's own store. The next plan says whether it stays. */
  restore(record: Fragment): void {
    const entry = this.entryFor(record.author)
    entry.isWanted = true
    this.setRecord(entry, record)
  }

  setOwn(fragment: Fragment | undefined, isCurrent: boolean): void {
    this.own = fragment
    this.isOwnCurrent = isCurrent
    this.dirty.add(this.me)
  }

  linkChanged(peer: string): void {
    for (const author of this.entries.keys()) this.dirty.add(author)
    this.dirty.add(peer)
    if (this.context.links.has(peer)) return
    this.fetcher.linkDown(peer)
    for (const { offers } of this.entries.values()) offers.delete(peer)
    for (const author of this.followers.authors) if (this.followers.remove(author, peer)) this.dirty.add(author)
  }

  receiveFollow(peer: string, { author, mode }: Omit<Follow, 'type'>): void {
    const { followers } = this
    const hasChanged = mode === 'stop' ? followers.remove(author, peer) : followers.add(author, peer, mode === 'relay')
    if (hasChanged) this.dirty.add(author)
    // A follower that has offered a newer fragment may now let it go.
    if (mode === 'stop' && !this.entries.get(author)?.offers.has(peer)) this.fetcher.unclaim(author, peer)
  }

  receiveOffer(peer: string, offer: FragmentOffer): void {
    const { author } = offer
    const entry = this.entries.get(author)
    const isFollower = this.followers.has(author, peer) && (entry !== undefined || author === this.me)
    if (!entry?.offers.has(peer) && !isFollower) return
    if (entry?.offers.has(peer)) {
      // Only the author is at distance 1.
      const isPossible = offer.distance === 1 ? peer === author : offer.distance <= MAX_DISTANCE
      entry.offers.set(peer, isPossible ? offer : { ...offer, distance: 0 })
      this.dirty.add(author)
    }
    const order = compareVersions(offer, this.get(author))
    if (order > 0 && compareVersions(offer, this.refused.get(author)) !== 0) this.fetcher.claim(author, peer, offer)
    else this.fetcher.unclaim(author, peer)
    // An author that has lost its data offers less than this peer holds, and must hear of that.
    if (order < 0 && offer.sequence > 0 && offer.distance > 0 && author !== this.me) {
      this.context.send(peer, this.offerOf(author))
    }
  }

  /** @throws RecordError */
  accept(record: Fragment): void {
    const { context } = this
    const { author, sequence } = record
    const entry = this.entries.get(author)
    const held = this.get(author)
    if (compareVersions(record, held) <= 0 || (entry === undefined && author !== this.me)) return
    checkSignature(record)
    if (entry === undefined) {
      this.ownAhead = record
      return
    }
    this.refused.set(author, { sequence, tag: record.tag })
    entry.wasRefused = true
    checkTime(record, context.date)
    if (sequence === held?.sequence) {
      const reason = `${author} signed two fragments with sequence ${sequence}`
      context.effects.push({ type: 'drop', peer: author, fault: 'conflicting', reason })
    }
    const growth = sizeOfRecord(record) - sizeOfRecord(held)
    const isFull =
      this.sizeBytes + growth > context.maxHeldBytes || context.heldBytes + growth > 2 * context.maxHeldBytes
    if (growth > 0 && isFull) {
      throw new RecordError(
        'oversized',
        `There is no room for the fragment of ${author}. Raise maxHeldMib to hold it.`,
        'budget',
      )
    }
    this.refused.delete(author)
    entry.wasRefused = false
    this.setRecord(entry, record)
    context.effects.push({ type: 'store', record })
  }

  /** Lets go of fragments that have expired. */
  sweep(): void {
    this.refused.clear()
    for (const entry of this.entries.values())
      if ((entry.record?.expiresAt ?? NEVER) <= this.context.date) this.forget(entry)
  }

  /** Asks every link anew, as after a change of the clock. */
  recheck(): void {
    this.refused.clear()
    for (const { author, offers } of this.entries.values()) {
      offers.clear()
      this.dirty.add(author)
    }
  }

  *changes(): Iterable<Change> {
    for (const entry of this.entries.values()) if (entry.told) yield this.changeOf(entry)
  }

  flush(): void {
    for (const { author, answerBy } of this.waiting) if (this.context.isDue(answerBy)) this.dirty.add(author)
    // Follows go out before the requests that they belong to, and those that end at once are seen to in a second pass.
    this.refreshDirty()
    this.fetcher.flush()
    this.refreshDirty()
  }

  private refreshDirty(): void {
    for (const author of this.dirty) {
      if (author !== this.me) this.refresh(author)
      this.dirty.delete(author)
      if (this.followers.has(author)) this.followers.offer(this.offerOf(author))
    }
  }

  private entryFor(author: string): FollowedFragment {
    const entry = this.entries.get(author) ?? {
      author,
      record: undefined,
      isWanted: false,
      offers: new Map(),
      relay: undefined,
      answerBy: -NEVER,
      distance: 0,
      isAhead: false,
      wasRefused: false,
      lackedSince: -NEVER,
      told: undefined,
    }
    this.entries.set(author, entry)
    return entry
  }

  private setRecord(entry: FollowedFragment, record: Fragment | undefined): void {
    const growth = sizeOfRecord(record) - sizeOfRecord(entry.record)
    this.sizeBytes += growth
    this.context.heldBytes += growth
    entry.record = record
    this.dirty.add(entry.author)
  }

  private forget(entry: FollowedFragment): void {
    if (entry.record) this.context.effects.push({ type: 'forget', key: entry.record })
    this.setRecord(entry, undefined)
  }

  private finish(author: string, failed: string | undefined): void {
    const offers = this.entries.get(author)?.offers
    const offer = failed === undefined ? undefined : offers?.get(failed)
    if (offer) offers?.set(failed as string, { ...offer, distance: 0, canRelay: false })
    this.dirty.add(author)
  }

  /** What a link offered while it was too slow to be asked has been passed over. */
  private askAgain(peer: string): void {
    for (const entry of this.entries.values()) {
      if (!entry.offers.has(peer)) continue
      this.follow(entry, peer, 'watch')
      this.dirty.add(entry.author)
    }
  }

  private offerOf(author: string): FragmentOffer {
    const isOwn = author === this.me
    const record = isOwn && !this.isOwnCurrent ? undefined : this.get(author)
    const distance = isOwn ? 1 : (this.entries.get(author)?.distance ?? 0)
    const [sequence, tag] = [record?.sequence ?? 0, record?.tag ?? 0]
    const canRelay = this.context.links.has(author)
    return {
      type: 'fragment',
      topic: this.topic,
      author,
      sequence,
      tag,
      distance: distance > MAX_DISTANCE ? 0 : distance,
      canRelay,
    }
  }

  /** Brings an author's follows into line with the links that there are, and tells the solver what has come of them. */
  private refresh(author: string): void {
    const { links, settings, now } = this.context
    const isRelayed = links.has(author) && this.followers.isRelayed(author)
    const entry = isRelayed ? this.entryFor(author) : this.entries.get(author)
    if (entry === undefined) return
    const { offers, isWanted } = entry
    const sources = !isWanted && !isRelayed ? [] : links.has(author) ? [author] : [...links.keys()]
    for (const peer of offers.keys()) if (!sources.includes(peer)) this.follow(entry, peer, 'stop')
    for (const peer of sources) if (!offers.has(peer)) this.follow(entry, peer, 'watch')
    if (sources.length === 0 && !isWanted) {
      this.fetcher.cancel(author)
      if (!settings.hubs.includes(author) || entry.record === undefined) {
        this.forget(entry)
        this.entries.delete(author)
      }
    }
    const isComing = this.measure(entry)
    const isPending = entry.distance === 0 && ((isComing && now < entry.answerBy) || this.fetcher.has(author))
    if ((isPending || entry.isAhead) && now < entry.answerBy) {
      this.waiting.add(entry)
      this.context.isDue(entry.answerBy)
    } else this.waiting.delete(entry)
    this.tell(entry, isPending)
  }

  /** Sets the distance and chooses a relay. Returns whether a link that has yet to deliver may make the fragment live. */
  private measure(entry: FollowedFragment): boolean {
    const { offers, record } = entry
    const isExpected = this.fetcher.has(entry.author) && !entry.wasRefused
    let [nearest, isComing] = [NEVER, false]
    for (const offer of offers.values()) {
      // A newer fragment that is not being fetched leaves the one that is held out of date.
      const order = offer && offer.sequence > 0 ? compareVersions(offer, record) : -1
      const vouches = offer !== undefined && offer.distance > 0 && (order === 0 || (order > 0 && isExpected))
      if (vouches && record) nearest = Math.min(nearest, offer.distance)
      isComing ||= offer === undefined || offer.distance > 0
    }
    if (nearest === NEVER) nearest = this.waitForChain(entry)
    else entry.isAhead = false
    entry.distance = nearest === NEVER ? 0 : nearest + 1
    if (entry.relay !== undefined && !offers.get(entry.relay)?.canRelay) entry.relay = undefined
    if (entry.distance === 0 && entry.relay === undefined) {
      entry.relay = [...offers].find(([, offer]) => offer?.canRelay)?.[0]
      if (entry.relay !== undefined) this.follow(entry, entry.relay, 'relay')
    }
    return isComing || entry.relay !== undefined
  }

  /**
   * The distance of a chain that is behind the fragment held, while it has time to catch up. Mostly it is only slower
   * than some other link, and to count the author as away would move every fragment that rests on this one.
   */
  private waitForChain(entry: FollowedFragment): number {
    const { context } = this
    const behind = [...entry.offers].flatMap(([peer, offer]) =>
      offer?.distance && offer.sequence > 0 && compareVersions(offer, entry.record) < 0 ? [{ ...offer, peer }] : [],
    )
    if (!entry.isAhead && entry.distance > 0 && behind.length > 0) {
      entry.answerBy = context.now + context.timing.answerMs
      // Or else the author has lost its data, and must hear of that.
      for (const { peer } of behind) context.send(peer, this.offerOf(entry.author))
    }
    entry.isAhead = entry.distance > 0 && behind.length > 0 && context.now < entry.answerBy
    return entry.isAhead ? Math.min(...behind.map(({ distance }) => distance)) : NEVER
  }

  private follow(entry: FollowedFragment, peer: string, mode: Follow['mode']): void {
    const { context } = this
    if (mode === 'stop') {
      entry.offers.delete(peer)
      this.fetcher.unclaim(entry.author, peer)
    } else entry.answerBy = context.now + context.timing.answerMs
    if (mode === 'watch') entry.offers.set(peer, undefined)
    context.send(peer, { type: 'follow', topic: this.topic, author: entry.author, mode })
  }

  private tell(entry: FollowedFragment, isPending: boolean): void {
    const { author, record, told } = entry
    if (!entry.isWanted) {
      if (told) this.schedule.tell({ kind: 'fragment', author })
      entry.told = undefined
      return
    }
    const isUnusable = record !== undefined && !sameModel(record, this.context.settings)
    const availability = isUnusable ? 'unusable' : entry.distance > 0 ? 'live' : isPending ? 'pending' : 'away'
    if (told?.availability === availability && told.record === record) return
    if (told === undefined || told.availability === 'live') entry.lackedSince = this.context.now
    entry.told = { availability, record }
    if (availability === 'live' && told?.availability === 'live') this.schedule.tellNewerFragment(this.changeOf(entry))
    else this.schedule.tell(this.changeOf(entry))
  }

  private changeOf({ author, told }: FollowedFragment): Change {
    const content = told?.availability === 'unusable' ? undefined : told?.record
    return {
      kind: 'fragment',
      author,
      availability: told?.availability,
      content,
      sizeBytes: sizeOfRecord(told?.record),
    }
  }
}
