import type { Logger, TypedEventTarget } from '@libp2p/interface'
import { TrustmeshError } from '../errors.js'
import type { ReputationComponents } from '../net/components.js'
import { Driver, timeNow } from '../net/driver.js'
import { logEffect } from '../net/log.js'
import { Network } from '../net/network.js'
import type { Answer, Question } from '../net/streams/queries.js'
import type { Drop, Effect } from '../protocol/events.js'
import { Protocol } from '../protocol/protocol.js'
import type { SolveJob } from '../protocol/solver/job.js'
import { type Signer, signerFromSeed } from '../records/identity.js'
import type { Statement } from '../records/statement.js'
import { respellSubjects } from '../store/respell.js'
import { Store } from '../store/store.js'
import type { Database } from '../store/types.js'
import { SerialQueue } from '../util/serial-queue.js'
import type { EngineParts } from './engine-parts.js'
import type { ReputationEvents } from './interface.js'
import { restoreHubs, TakenHubs } from './invitations/taken-hubs.js'
import { KeyNotices, sharedKeyWarning } from './keys/notices.js'
import { PinsAndNames } from './keys/pins-and-names.js'
import { ProofHandler } from './proofs/proof-handler.js'
import { toOwnContent } from './ratings/content.js'
import { ExchangeBatcher } from './ratings/exchange-batcher.js'
import { OwnRatings } from './ratings/own-ratings.js'
import { Refusals } from './refusals.js'
import { loadRecords, loadSaved, type Saved } from './saved.js'
import type { ServiceSettings } from './settings.js'
import { SolverHost } from './solver/host.js'
import { answerEntries } from './views/hub-entries.js'
import { LocalViews } from './views/local-views.js'
import { Standings } from './views/standings.js'
import { Views } from './views/views.js'

/** The limit in the .proto. */
const MAX_RATERS = 4096
/** Stopping waits this long for a link to take this peer's last statement. */
export const HANDOVER_MS = 2000

/** A started service: it makes the parts, and carries out the state machine's effects. */
export class Engine implements EngineParts {
  readonly driver: Driver
  readonly network: Network
  readonly host: SolverHost
  readonly ratings: OwnRatings
  readonly batcher: ExchangeBatcher
  readonly views: Views
  readonly localViews: LocalViews
  readonly standings: Standings
  readonly marks: PinsAndNames
  readonly hubs: TakenHubs
  readonly refusals = new Refusals()
  readonly notices = new KeyNotices()
  readonly signer: Signer
  private readonly isNew: boolean
  private readonly proofs: ProofHandler
  private readonly log: Logger
  private readonly settling = new SerialQueue()
  private stopped = false

  private constructor(
    components: ReputationComponents,
    readonly settings: ServiceSettings,
    private readonly events: TypedEventTarget<ReputationEvents>,
    readonly store: Store,
    saved: Saved,
  ) {
    this.log = components.logger.forComponent('trustmesh:records')
    this.signer = signerFromSeed(components.privateKey.raw)
    const protocol = new Protocol(settings, this.signer, saved.sequence, timeNow(), Math.floor(Math.random() * 2 ** 48))
    this.driver = new Driver(protocol, (effect) => this.perform(effect), this.fail)
    this.host = new SolverHost(settings)
    this.hubs = new TakenHubs(store.database, settings, () => this.driver.dispatch({ type: 'hubs:change' }))
    this.isNew = saved.isNew
    this.marks = new PinsAndNames(saved.pins, saved.nicknames, () => protocol.keyStates)
    this.ratings = new OwnRatings(store.database, saved.ratings, settings.ratingDates, (topic, isTally) =>
      this.ratingsChanged(topic, isTally),
    )
    this.batcher = new ExchangeBatcher(this.ratings, this.fail)
    this.views = new Views(settings, this.driver, this.host, {
      changed: (detail) => events.safeDispatchEvent('scores:change', { detail }),
      failed: this.fail,
    })
    this.standings = new Standings(this.views, this.fail)
    this.network = new Network(
      components,
      settings,
      this.driver,
      { store, peers: saved.peers },
      {
        linked: (id, connected) => events.safeDispatchEvent('peers:change', { detail: { id, connected } }),
        dropped: (drop) => this.drop(drop),
        answer: (peer, question) => this.answer(peer, question),
        hasStanding: (peer) => this.hasStanding(peer),
      },
    )
    this.localViews = new LocalViews(this)
    this.proofs = new ProofHandler(this)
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
      await respellSubjects(store.database, settings.id)
      await restoreHubs(store.database, settings)
      engine = new Engine(components, settings, events, store, await loadSaved(store))
      await engine.restore()
      await engine.network.start()
      return engine
    } catch (error) {
      await (engine ? engine.stop() : store.close())
      throw error
    }
  }

  /** libp2p can dial from now on. */
  afterStart(): void {
    this.network.afterStart(this.fail)
  }

  /** Writes what waits, hands the last statement to a link, and closes everything. */
  async stop(): Promise<void> {
    const { protocol } = this.driver
    this.batcher.submit()
    await Promise.all([
      this.ratings.flush(),
      this.settling.flush(),
      this.marks.storedPins.queue.flush(),
      this.marks.storedNames.queue.flush(),
      this.hubs.queue.flush(),
    ])
    this.publish()
    const isHandedOver = (): boolean =>
      protocol.links.size === 0 || [...protocol.topics.values()].every(({ own }) => own.isDelivered)
    await this.driver.until(isHandedOver, HANDOVER_MS)
    this.stopped = true
    this.driver.stop()
    this.views.stop()
    await Promise.all([this.network.stop(), this.host.stop(), this.ratings.flush()])
    await this.store.close()
  }

  /** Publishes the tallies that would otherwise wait their turn. */
  publish(): void {
    this.driver.dispatch({ type: 'publish' })
  }

  private async restore(): Promise<void> {
    const topics = await loadRecords(this.store, this.settings, this.ratings.topics).then(({ event, topics }) => {
      this.driver.dispatch(event)
      return topics
    })
    for (const topic of topics) this.tellRatings(topic, false)
    for (const topic of topics) for (const view of this.views.standpoints) await this.views.current(topic, view)
  }

  private ratingsChanged(topic: string, isTally: boolean): void {
    this.tellRatings(topic, isTally)
    this.events.safeDispatchEvent('ratings:change', { detail: { topic } })
  }

  private tellRatings(topic: string, isTally: boolean): void {
    this.driver.dispatch({
      type: 'ratings',
      topic,
      ratings: toOwnContent(this.ratings.of(topic), this.ratings.historyOf(topic), this.settings),
      isTally,
    })
  }

  private perform(effect: Effect): void {
    logEffect(this.log, effect, this.settings.id)
    switch (effect.type) {
      case 'send':
        this.network.send(effect.peer, effect.message)
        break
      case 'dial':
        this.network.dial(effect.peer, effect.via, effect.isSearch === true).catch((error) => {
          this.driver.dispatch({ type: 'dial:fail', peer: effect.peer })
          this.fail(error)
        })
        break
      case 'release':
        this.network.release(effect.peer)
        break
      case 'solve':
        void this.solve(effect.job)
        break
      case 'store':
        this.store.saveRecord(effect.record, effect.isGuest)
        break
      case 'forget':
        this.store.deleteRecord(effect.key, effect.isGuest)
        break
      case 'dropped':
        this.store.saveDropped(effect.dropped)
        break
      case 'displaced':
        this.store.saveDisplaced(effect.statement, effect.isKept)
        break
      case 'merge':
        this.merge(effect.statement).catch(this.fail)
        break
      case 'key-record':
        this.store.saveKeyRecord(effect.record, effect.heldAt)
        break
      case 'keys:change':
        for (const topic of this.marks.takeChangedPins())
          this.events.safeDispatchEvent('pins:change', { detail: { topic } })
        if (this.marks.takeChangedNames()) this.events.safeDispatchEvent('names:change', { detail: {} })
        break
      case 'moves:due':
        this.settling.take(() => this.settleMoves(effect.moves)).catch(this.fail)
        break
      case 'was-private': {
        const notice = this.isNew && this.notices.unrecoverable()
        if (notice) this.fail(new TrustmeshError('NOT_FOUND', notice))
        break
      }
      case 'shared-key':
        this.fail(new TrustmeshError('IN_USE', sharedKeyWarning(effect.peer)))
        break
      case 'synced':
        this.store.saveSyncedAt(effect.topic, effect.date)
        break
      case 'reserve':
        this.store.saveSequence(effect.sequence).catch(this.fail)
        break
      case 'drop':
        this.drop(effect)
    }
  }

  private async merge(statement: Statement): Promise<void> {
    const { topic } = statement
    if (this.stopped) return
    const merged = this.notices.merged(topic, await this.ratings.merge(statement))
    this.tellRatings(topic, false)
    if (merged) this.events.safeDispatchEvent('ratings:change', { detail: { topic, merged } })
  }

  private async settleMoves(moves: ReadonlyMap<string, string>): Promise<void> {
    if (this.stopped) return
    await this.ratings.followMoves(moves, this.settings.id)
    await this.marks.settle(moves)
  }

  private async solve(job: SolveJob): Promise<void> {
    const solution = (await this.host.solve(job).catch(this.fail)) ?? undefined
    if (solution) this.views.solved(job.topic)
    this.driver.dispatch({ type: 'solved', topic: job.topic, solution })
    const topic = this.driver.protocol.topics.get(job.topic)
    if (topic?.solved && !topic.fetching && !solution?.draft) this.store.hurry()
  }

  private async answer(peer: string, { raters, proof, entries }: Question): Promise<Answer | undefined> {
    if (entries) return answerEntries(this, entries)
    if (raters) {
      const { id, private: isPrivate } = this.settings
      const found = await this.host.ratersOf(raters.topic, raters.subjects)
      return { raters: found.filter((rater) => !isPrivate || rater !== id).slice(0, MAX_RATERS) }
    }
    const statements = proof && (await this.proofs.answer(peer, proof))
    return statements && { statements: statements as Answer['statements'] }
  }

  private hasStanding(peer: string): boolean {
    const { views, driver } = this
    const isInGoodStanding = (topic: string): boolean =>
      views.standpoints.some((view) => (views.last(topic, view)?.standingOf(peer) ?? 0) > 0)
    return [...driver.protocol.topics.keys()].some(isInGoodStanding)
  }

  private drop(drop: Drop): void {
    const { peer: from, fault: reason, cause, reason: message } = drop
    this.refusals.add(drop)
    this.events.safeDispatchEvent('record:drop', { detail: { from, reason, message, ...(cause && { cause }) } })
    if (!drop.isBlameless) this.network.blame(from, reason)
  }

  private readonly fail = (error: Error): void => {
    if (!this.stopped) this.events.safeDispatchEvent('task:fail', { detail: error })
  }
}
