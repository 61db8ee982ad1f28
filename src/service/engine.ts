import type { TypedEventTarget } from '@libp2p/interface'
import type { Rating } from '../graph/rating.js'
import type { ReputationComponents } from '../net/components.js'
import { areDialsQueued } from '../net/connections/dialer.js'
import { AddressBook } from '../net/discovery/address-book.js'
import { Driver, steadyNow } from '../net/driver.js'
import { Network } from '../net/network.js'
import { firstSequence, SEQUENCE_BLOCK } from '../protocol/author.js'
import type { Effect } from '../protocol/events.js'
import { Protocol } from '../protocol/protocol.js'
import type { SolveJob } from '../protocol/solver/job.js'
import { applyHalfLife } from '../rank/half-life.js'
import type { RaterQuery } from '../records/generated/records.js'
import { signerFromSeed } from '../records/identity.js'
import type { SignedRecord } from '../records/record.js'
import type { Database } from '../store/database.js'
import { type KnownPeer, Store } from '../store/store.js'
import type { ReputationEvents } from './interface.js'
import { OwnRatings } from './ratings/own-ratings.js'
import type { DropReason } from './results.js'
import type { ServiceSettings } from './settings.js'
import { SolverHost } from './solver/host.js'
import { Views } from './views/views.js'

/** The limit in the .proto. */
const MAX_RATERS = 4096
const DAY_MS = 86_400_000

interface Saved {
  readonly sequence: number
  readonly ratings: Map<string, Map<string, Rating>>
  readonly peers: KnownPeer[]
}

/** The parts of a started service, and the effects that join them. */
export class Engine {
  readonly driver: Driver
  readonly ratings: OwnRatings
  readonly views: Views
  readonly host: SolverHost
  readonly book: AddressBook
  readonly network: Network
  readonly dropped: Record<DropReason, number> = {
    forged: 0,
    stale: 0,
    expired: 0,
    oversized: 0,
    malformed: 0,
    conflicting: 0,
  }
  private readonly unsigned = new Set<string>()
  private readonly listening = Promise.withResolvers<void>()
  private stopped = false

  private constructor(
    components: ReputationComponents,
    readonly settings: ServiceSettings,
    private readonly events: TypedEventTarget<ReputationEvents>,
    readonly store: Store,
    saved: Saved,
  ) {
    const protocol = new Protocol(settings, signerFromSeed(components.privateKey.raw), saved.sequence, steadyNow())
    this.driver = new Driver(protocol, (effect) => this.perform(effect), this.fail)
    this.host = new SolverHost(settings)
    this.book = new AddressBook(store, saved.peers)
    this.ratings = new OwnRatings(store, saved.ratings, (topic) => this.ratingsChanged(topic))
    this.views = new Views(settings, this.driver, this.host, {
      changed: (detail) => events.safeDispatchEvent('scores:change', { detail }),
      failed: this.fail,
    })
    this.network = new Network(components, settings, this.driver, this.book, {
      linked: (id, connected) => events.safeDispatchEvent('peers:change', { detail: { id, connected } }),
      dropped: (peer, fault, reason) => this.drop(peer, fault, reason),
      ratersOf: (query) => this.publicRatersOf(query),
      hasStanding: (peer) => this.hasStanding(peer),
    })
  }

  /** Resolves once the stored ratings and records are solved, so that the first query is answered from them. */
  static async start(
    components: ReputationComponents,
    settings: ServiceSettings,
    events: TypedEventTarget<ReputationEvents>,
    place: string | Database,
  ): Promise<Engine> {
    const store = await Store.open(place, (detail) => events.safeDispatchEvent('task:fail', { detail }))
    let engine: Engine | undefined
    try {
      const sequence = firstSequence(await store.loadSequence(), Date.now(), Math.random())
      const saved = { sequence, ratings: await store.loadRatings(), peers: await store.loadPeers() }
      const records = await store.loadRecords()
      await store.saveSequence(sequence + SEQUENCE_BLOCK)
      engine = new Engine(components, settings, events, store, saved)
      await engine.restore(records)
      await engine.network.start()
      return engine
    } catch (error) {
      await (engine ? engine.stop() : store.close())
      throw error
    }
  }

  /** libp2p can dial from now on. */
  connect(): void {
    this.listening.resolve()
    this.network.connect(this.fail)
  }

  async stop(): Promise<void> {
    this.stopped = true
    this.driver.stop()
    this.views.stop()
    await Promise.all([this.network.stop(), this.host.stop(), this.ratings.flush()])
    await this.store.close()
  }

  /** Hands changed ratings to the state machine. Many changes in one turn then cost one signature. */
  signRatings(): void {
    if (this.unsigned.size === 0) return
    const { halfLifeDays } = this.settings
    for (const topic of this.unsigned) {
      this.unsigned.delete(topic)
      const given = [...this.ratings.of(topic).values()]
      const weighted = halfLifeDays === undefined ? given : applyHalfLife(given, halfLifeDays * DAY_MS)
      this.driver.dispatch({
        type: 'ratings',
        topic,
        ratings: new Map(weighted.map(({ subject, value }) => [subject, value])),
      })
    }
  }

  private async restore(records: SignedRecord[]): Promise<void> {
    for (const topic of [...this.settings.topics, ...this.ratings.topics]) this.unsigned.add(topic)
    // A topic that was only ever asked about, and in which no one rates, is not worth following for good.
    for (const { topic, subjects, author } of records)
      if (subjects.some((subject) => subject !== author)) this.unsigned.add(topic)
    const topics = new Set(this.unsigned)
    this.signRatings()
    for (const record of records) {
      if (topics.has(record.topic)) this.driver.dispatch({ type: 'restore', record })
      else this.store.deleteRecord(record)
    }
    for (const topic of topics) for (const view of this.views.standpoints) await this.views.current(topic, view)
  }

  private ratingsChanged(topic: string): void {
    if (this.unsigned.size === 0) setTimeout(() => this.signRatings(), this.settings.timing.solveDelayMs)
    this.unsigned.add(topic)
    this.events.safeDispatchEvent('ratings:change', { detail: { topic } })
  }

  get settled(): boolean {
    return this.unsigned.size === 0 && this.driver.protocol.settled
  }

  private perform(effect: Effect): void {
    switch (effect.type) {
      case 'send':
        this.network.links.send(effect.peer, effect.message)
        break
      case 'dial':
        this.listening.promise.then(() => this.network.dial(effect.peer, effect.via)).catch(this.fail)
        break
      case 'release':
        this.network.release(effect.peer)
        break
      case 'solve':
        void this.solve(effect.job)
        break
      case 'announce':
        this.network.announcements?.announce(effect.record)
        break
      case 'store':
        this.store.saveRecord(effect.record)
        break
      case 'forget':
        this.store.deleteRecord(effect.key)
        break
      case 'reserve':
        this.store.saveSequence(effect.sequence).catch(this.fail)
        break
      case 'drop':
        this.drop(effect.peer, effect.fault, effect.reason, effect.blameless)
    }
  }

  private async solve(job: SolveJob): Promise<void> {
    const solution = (await this.host.solve(job).catch(this.fail)) ?? undefined
    if (solution) this.views.solved(job.topic)
    // A handshake takes many turns of the event loop, and fragments that lack those peers would make each turn long.
    if (areDialsQueued(this.resume)) this.driver.dispatch({ type: 'busy', forMs: this.settings.timing.graceMs / 3 })
    this.driver.dispatch({ type: 'solved', topic: job.topic, solution })
    if (this.driver.protocol.topics.get(job.topic)?.settled && !solution?.draft) this.store.hurry()
  }

  private async publicRatersOf({ topic, subjects }: RaterQuery): Promise<string[]> {
    const raters = await this.host.ratersOf(topic, subjects)
    return raters.filter((rater) => !this.settings.private || rater !== this.settings.id).slice(0, MAX_RATERS)
  }

  private hasStanding(peer: string): boolean {
    const { views, driver } = this
    const isInGoodStanding = (topic: string): boolean =>
      views.standpoints.some((view) => (views.last(topic, view)?.standingOf(peer) ?? 0) > 0)
    return [...driver.protocol.topics.keys()].some(isInGoodStanding)
  }

  private drop(from: string, reason: DropReason, message: string, blameless = false): void {
    this.dropped[reason]++
    this.events.safeDispatchEvent('record:drop', { detail: { from, reason, message } })
    if (!blameless) this.network.links.admission.blame(from, reason)
  }

  private readonly resume = (): void => this.driver.dispatch({ type: 'busy', forMs: 0 })

  private readonly fail = (error: Error): void => {
    if (!this.stopped) this.events.safeDispatchEvent('task:fail', { detail: error })
  }
}
