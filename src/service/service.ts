import '../polyfill.js'
import { type AbortOptions, isPeerId, type Startable, serviceCapabilities, TypedEventEmitter } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { TrustmeshError } from '../errors.js'
import { type Rating, toPretrustWeights } from '../graph/rating.js'
import { compareSubjects, toSubject, toTopic } from '../graph/subject.js'
import { toMultiaddr } from '../net/addresses.js'
import type { ReputationComponents } from '../net/components.js'
import type { PeerStatus } from '../net/peer-status.js'
import type { Scores } from '../protocol/solver/scores.js'
import type { Topic } from '../protocol/topic.js'
import type { Result } from '../rank/result.js'
import type { Database } from '../store/database.js'
import type { Nickname } from '../store/nicknames.js'
import type { Pin } from '../store/pins.js'
import { sharedAbortController } from '../util/deadline.js'
import { type ReputationFactory, ServiceRef } from './adapters/service-ref.js'
import { Engine } from './engine.js'
import { explainLocalScore, explainScore } from './explain/explain.js'
import { Insight } from './insight.js'
import type { Reputation, ReputationEvents, ReputationInit } from './interface.js'
import type {
  ExchangeOptions,
  ExchangeOutcome,
  ExplainOptions,
  PinOptions,
  ProveOptions,
  RateOptions,
  RequestProofOptions,
  ScoresOptions,
  StandingOptions,
  Subject,
  TopicOptions,
  ViewOptions,
} from './options.js'
import { checkOptions, type GraphOptions, toCount } from './options.js'
import { prove, requestProof } from './proofs/proofs.js'
import { ExchangeBatcher, toExchangeValue } from './ratings/exchange-batcher.js'
import type { RatingChange } from './ratings/own-ratings.js'
import type {
  ProofResult,
  ScoreExplanation,
  Status,
  SubjectScore,
  TopicStatus,
  TrustGraph,
  ViewResult,
} from './results.js'
import { type ServiceSettings, toPlace, toSettings } from './settings.js'
import { topicStatus } from './status.js'
import { LocalScores } from './views/local-views.js'
import { Standings } from './views/standings.js'
import { trustGraph } from './views/trust-graph.js'
import { viewNameOf } from './views/view-name.js'

function textOf(subject: Subject): string {
  return toSubject(isPeerId(subject) ? subject.toString() : subject)
}

class ReputationService extends TypedEventEmitter<ReputationEvents> implements Reputation, Startable {
  readonly [Symbol.toStringTag] = 'trustmesh'
  readonly [serviceCapabilities] = ['trustmesh']
  readonly id: string
  private readonly settings: ServiceSettings
  private readonly place: string | Database
  private starting: Promise<Engine> | undefined
  private started: Engine | undefined
  private insight: Insight | undefined
  private standings: Standings | undefined
  private batcher: ExchangeBatcher | undefined
  private stopping: AbortController | undefined

  constructor(
    private readonly components: ReputationComponents,
    private readonly serviceRef: ServiceRef,
  ) {
    super()
    if (components.privateKey.type !== 'Ed25519') {
      throw new TrustmeshError(
        'INVALID_KEY',
        `trustmesh signs with Ed25519, and this node's key is ${components.privateKey.type}`,
      )
    }
    this.place = toPlace(serviceRef.init)
    this.id = components.peerId.toString()
    this.settings = toSettings(this.id, serviceRef.init)
    components.metrics?.registerCounterGroup('trustmesh_traffic_total', {
      label: 'kind',
      help: 'Messages, bytes and records of the records protocol',
      calculate: () => ({ ...this.started?.network.links.traffic }),
    })
  }

  async start(): Promise<void> {
    this.starting ??= Engine.start(this.components, this.settings, this, this.place)
    const engine = await this.starting
    const insight = await Insight.open(engine)
    if (this.started || this.starting === undefined) return
    this.insight = insight
    const fail = (detail: Error): void => void this.safeDispatchEvent('task:fail', { detail })
    this.standings = new Standings(engine.views, fail)
    this.batcher = new ExchangeBatcher(engine.ratings, fail)
    this.stopping = sharedAbortController()
    this.started = engine
    this.serviceRef.started({ service: this, components: this.components, signal: this.stopping.signal })
  }

  afterStart(): void {
    this.started?.connect()
  }

  /** Before libp2p closes its connections, so that none is dialled again. */
  async beforeStop(): Promise<void> {
    const { starting } = this
    this.starting = undefined
    // Another service's failure can stop the node while this one is still starting.
    const engine = await starting?.catch(() => undefined)
    const { insight } = this
    this.stopping?.abort()
    this.batcher?.submit()
    this.started = this.insight = this.standings = this.batcher = undefined
    await insight?.flush()
    await engine?.stop()
  }

  stop(): Promise<void> {
    return this.beforeStop()
  }

  async rate(subject: Subject, value: number, options: RateOptions = {}): Promise<Rating> {
    const rating = { subject: textOf(subject), value, time: Date.now() }
    if (rating.subject === this.id) throw new TrustmeshError('INVALID_INPUT', 'A peer cannot rate itself')
    const topic = toTopic(options.topic)
    const [changed] = await this.changeRatings(topic, [rating], options)
    return changed ?? { ...rating, value: this.started?.ratings.of(topic).get(rating.subject)?.value ?? 0 }
  }

  async rateMany(
    ratings: Iterable<{ subject: Subject; value: number; time?: number }>,
    options: RateOptions = {},
  ): Promise<number> {
    // A list from a friend may well rate this peer. That row means nothing here, and is no reason to refuse the rest.
    const changes = Array.from(ratings, ({ subject, value, time }) => ({
      subject: textOf(subject),
      value,
      time,
    })).filter(({ subject }) => subject !== this.id)
    return (await this.changeRatings(toTopic(options.topic), changes, options)).length
  }

  async unrate(subject: Subject, options: TopicOptions = {}): Promise<boolean> {
    checkOptions(options)
    return (await this.rateMany([{ subject, value: 0 }], { topic: options.topic, signal: options.signal })) > 0
  }

  recordExchange(subject: Subject, outcome: ExchangeOutcome, options: ExchangeOptions = {}): boolean {
    checkOptions(options)
    const [id, topic, value] = [textOf(subject), toTopic(options.topic), toExchangeValue(outcome, options.weight)]
    if (id === this.id || this.batcher === undefined) return false
    this.batcher.add(topic, id, value)
    return true
  }

  async flushExchanges(options: AbortOptions = {}): Promise<void> {
    this.enter(options)
    await this.batcher?.flush()
  }

  async ratings(options: TopicOptions = {}): Promise<Rating[]> {
    return this.enter(options).ratings.list(toTopic(options.topic))
  }

  async scores(options: ScoresOptions = {}): Promise<ViewResult> {
    const [top, offset] = [toCount('top', options.top), toCount('offset', options.offset)]
    const view = await this.view(options)
    const result = { scores: view.list(top, offset), ...this.boundOf(view), total: view.total }
    return view instanceof LocalScores ? { ...result, interior: [...view.view.interior] } : result
  }

  async score(subject: Subject, options: ViewOptions = {}): Promise<SubjectScore> {
    const id = textOf(subject)
    const view = await this.view(options)
    return Object.assign(view.scoreOf(id), this.boundOf(view))
  }

  async scoreMany(subjects: Iterable<Subject>, options: ViewOptions = {}): Promise<Result> {
    const ids = Array.from(subjects, textOf)
    const view = await this.view(options)
    return { scores: ids.map((id) => view.scoreOf(id)), ...this.boundOf(view) }
  }

  standing(subject: Subject, options?: StandingOptions): number {
    return this.standings?.of(subject, options) ?? 0
  }

  async pin(subject: Subject, value: number, options: PinOptions = {}): Promise<Pin> {
    const topic = toTopic(options.topic)
    const given = { subject: textOf(subject), value, cap: options.cap === true, time: Date.now() }
    const pin = await this.enterInsight(options).pins.set(topic, given)
    this.safeDispatchEvent('pins:change', { detail: { topic } })
    return pin
  }

  async unpin(subject: Subject, options: TopicOptions = {}): Promise<boolean> {
    const topic = toTopic(options.topic)
    const removed = await this.enterInsight(options).pins.remove(topic, textOf(subject))
    if (removed) this.safeDispatchEvent('pins:change', { detail: { topic } })
    return removed
  }

  async pins(options: TopicOptions = {}): Promise<Pin[]> {
    return this.enterInsight(options).pins.list(toTopic(options.topic))
  }

  async setNickname(subject: Subject, name: string, options: AbortOptions = {}): Promise<Nickname> {
    return (await this.setNicknames([{ subject, name }], options))[0]
  }

  async setNicknames(
    given: Iterable<{ subject: Subject; name: string }>,
    options: AbortOptions = {},
  ): Promise<Nickname[]> {
    const wanted = Array.from(given, ({ subject, name }) => ({ name, subject: textOf(subject) }))
    const nicknames = await this.enterInsight(options).nicknames.set(wanted)
    this.safeDispatchEvent('names:change', { detail: {} })
    return nicknames
  }

  async removeNickname(subject: Subject, options: AbortOptions = {}): Promise<boolean> {
    const removed = await this.enterInsight(options).nicknames.remove(textOf(subject))
    if (removed) this.safeDispatchEvent('names:change', { detail: {} })
    return removed
  }

  async nicknames(options: AbortOptions = {}): Promise<Nickname[]> {
    return this.enterInsight(options).nicknames.list()
  }

  async explain(subject: Subject, options: ExplainOptions = {}): Promise<ScoreExplanation> {
    const [id, view] = [textOf(subject), viewNameOf(options)]
    const scores = await this.view(options)
    const summary = { view, standing: scores.scoreOf(id).standing, ...this.boundOf(scores) }
    if (!(scores instanceof LocalScores)) {
      return { ...(await explainScore(this.enter(options), id, scores, view === 'personal', options)), ...summary }
    }
    const pin = this.enterInsight(options).pinOf(toTopic(options.topic), id)
    return { ...(await explainLocalScore(this.enter(options), id, scores, options)), ...summary, ...(pin && { pin }) }
  }

  async graph(options: GraphOptions = {}): Promise<TrustGraph> {
    const [top, fetch] = [toCount('top', options.top), options.fetch && viewNameOf(options) !== 'local']
    const view = await this.view(options)
    return trustGraph(this.enter(options), view.list(), { ...options, top, fetch })
  }

  async prove(subject: Subject, options: ProveOptions = {}): Promise<ProofResult> {
    this.enter(options).signRatings()
    return prove(this.enter(options), textOf(subject), options)
  }

  async requestProof(peer: Subject, options: RequestProofOptions = {}): Promise<ProofResult> {
    const id = textOf(peer)
    return id === this.id ? this.prove(id, options) : requestProof(this.enter(options), id, options)
  }

  async connect(address: string | Multiaddr, options: AbortOptions = {}): Promise<PeerStatus> {
    const { network, store } = this.enter(options)
    const peer = await network.connector.connect(toMultiaddr(address), options.signal)
    network.retryMissing()
    await store.flush()
    return network.statusOf(peer)
  }

  peers(): PeerStatus[] {
    const { book, network } = this.enter({})
    const peers = book.all.map(({ id }) => network.statusOf(id))
    return peers.sort((a, b) => Number(b.connected) - Number(a.connected) || compareSubjects(a.id, b.id))
  }

  async status(options: TopicOptions = {}): Promise<Status> {
    const engine = this.enter(options)
    const { mode, damping, tolerance, pretrust } = this.settings
    engine.signRatings()
    const names = options.topic === undefined ? [...engine.driver.protocol.topics.keys()] : [toTopic(options.topic)]
    const topics: TopicStatus[] = []
    for (const name of names.sort(compareSubjects)) {
      const personal = await engine.views.current(name, 'personal', options.signal)
      const global = pretrust.size > 0 ? await engine.views.current(name, 'global', options.signal) : undefined
      const topic = engine.driver.protocol.topics.get(name) as Topic
      topics.push(topicStatus(topic, engine.ratings.of(name).size, { personal, global }, this.settings))
    }
    return {
      id: this.id,
      addresses: this.components.addressManager.getAddresses().map(String),
      mode,
      private: this.settings.private,
      damping,
      tolerance,
      hubs: Array.from(pretrust, ([id, weight]) => ({ id, weight })),
      connectedPeers: engine.network.links.size,
      settled: engine.settled,
      topics,
      traffic: { ...engine.network.links.traffic },
      dropped: { ...engine.dropped },
    }
  }

  private enter(options: AbortOptions): Engine {
    checkOptions(options)
    options.signal?.throwIfAborted()
    if (this.started === undefined) throw new TrustmeshError('NOT_RUNNING', 'The node is not running')
    return this.started
  }

  private changeRatings(topic: string, changes: RatingChange[], options: RateOptions): Promise<Rating[]> {
    const { ratings } = this.enter(options)
    this.batcher?.submit()
    return ratings.change(topic, changes, options.add === true)
  }

  private enterInsight(options: AbortOptions): Insight {
    this.enter(options)
    return this.insight as Insight
  }

  private boundOf({ errorBound }: Scores | LocalScores): Omit<Result, 'scores'> {
    return { errorBound, converged: errorBound <= this.settings.tolerance }
  }

  private view(options: ViewOptions): Promise<Scores | LocalScores> {
    const engine = this.enter(options)
    const { pretrust, signal } = options
    const [topic, view] = [toTopic(options.topic), viewNameOf(options)]
    engine.signRatings()
    if (view === 'local') return this.enterInsight(options).localViews.solve(options)
    const weights = pretrust === undefined ? undefined : toPretrustWeights(pretrust)
    if (view === 'global' && (weights ?? this.settings.pretrust).size === 0) {
      throw new TrustmeshError(
        'INVALID_INPUT',
        'The global view needs hubs, and there are none. Name them with pretrust (--pretrust).',
      )
    }
    return weights ? engine.views.compose(topic, weights, signal) : engine.views.current(topic, view, signal)
  }
}

/**
 * trustmesh as a service of an application's own libp2p node.
 *
 * @example
 * const node = await createLibp2p({ ...options, services: { reputation: reputation({ path: './trust' }) } })
 * await node.services.reputation.rate(peerId, 1)
 */
export function reputation(init: ReputationInit): ReputationFactory {
  const factory: ReputationFactory = (components) => new ReputationService(components, serviceRef)
  const serviceRef = new ServiceRef(factory, init)
  return factory
}
