import '../polyfill.js'
import { type AbortOptions, isPeerId, type Startable, serviceCapabilities, TypedEventEmitter } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { TrustmeshError } from '../errors.js'
import { type Rating, toPretrustWeights } from '../graph/rating.js'
import { compareSubjects, DEFAULT_TOPIC, toSubject, toTopic } from '../graph/subject.js'
import type { ReputationComponents } from '../net/components.js'
import type { PeerStatus } from '../net/peer-status.js'
import { renameHubs } from '../protocol/keys/rename.js'
import type { Scores } from '../protocol/solver/scores.js'
import type { Result, Score } from '../rank/result.js'
import { respellHubs, usualSpelling } from '../records/peer-spelling.js'
import type { Database } from '../store/database.js'
import type { Nickname } from '../store/nicknames.js'
import type { Pin } from '../store/pins.js'
import { raceSignal, sharedAbortController } from '../util/deadline.js'
import { ServiceRef } from './adapters/service-ref.js'
import { Engine } from './engine.js'
import { explainLocalScore, explainScore } from './explain/explain.js'
import type { Reputation, ReputationEvents, ReputationInit } from './interface.js'
import type { Invitation, Invitations, JoinResult } from './invitations/interface.js'
import { invite, join } from './invitations/invitations.js'
import { withFormerIds } from './keys/former-ratings.js'
import { withKeyChange } from './keys/reports.js'
import type {
  ExchangeOptions,
  ExchangeOutcome,
  ExplainOptions,
  JoinOptions,
  PinOptions,
  ProveOptions,
  RateOptions,
  RequestProofOptions,
  ScoreOptions,
  ScoresOptions,
  StandingOptions,
  Subject,
  TopicOptions,
  ViewOptions,
} from './options.js'
import { checkOptions, type GraphOptions, toCount } from './options.js'
import { prove, requestProof } from './proofs/proofs.js'
import { toExchangeValue } from './ratings/exchange-batcher.js'
import type { RatingChange } from './ratings/own-ratings.js'
import type {
  Freshness,
  ProofResult,
  ScoreExplanation,
  Status,
  SubjectScore,
  SubjectScores,
  TrustGraph,
  ViewResult,
} from './results.js'
import { type ServiceSettings, toPlace, toSettings } from './settings.js'
import { statusOf } from './status.js'
import { askHubs } from './views/hub-entries.js'
import { LocalScores } from './views/local-views.js'
import { trustGraph } from './views/trust-graph.js'
import { viewNameOf } from './views/view-name.js'

function textOf(subject: Subject): string {
  return usualSpelling(toSubject(isPeerId(subject) ? subject.toString() : subject))
}

class ReputationService extends TypedEventEmitter<ReputationEvents> implements Reputation, Invitations, Startable {
  readonly [Symbol.toStringTag] = 'trustmesh'
  readonly [serviceCapabilities] = ['trustmesh']
  readonly id: string
  private readonly settings: ServiceSettings
  private readonly place: string | Database
  private starting: Promise<Engine> | undefined
  private started: Engine | undefined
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
      calculate: () => ({ ...this.started?.network.traffic }),
    })
  }

  async start(): Promise<void> {
    this.starting ??= Engine.start(this.components, this.settings, this, this.place)
    const engine = await this.starting
    if (this.started || this.starting === undefined) return
    this.stopping = sharedAbortController()
    this.started = engine
    this.serviceRef.started({ service: this, components: this.components, signal: this.stopping.signal })
  }

  afterStart(): void {
    this.started?.afterStart()
  }

  /** Before libp2p closes its connections, so that none is dialled again. */
  async beforeStop(): Promise<void> {
    const { starting } = this
    this.starting = undefined
    // Another service's failure can stop the node while this one is still starting.
    const engine = await starting?.catch(() => undefined)
    this.stopping?.abort()
    this.started = undefined
    await engine?.stop()
  }

  stop(): Promise<void> {
    return this.beforeStop()
  }

  async rate(subject: Subject, value: number, options: RateOptions = {}): Promise<Rating> {
    const rating = { subject: textOf(subject), value, time: Date.now() }
    if (rating.subject === this.id) throw new TrustmeshError('INVALID_INPUT', 'A peer cannot rate itself')
    const topic = toTopic(options.topic)
    const changed = (await this.changeRatings(topic, [rating], options)).find((made) => made.subject === rating.subject)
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
    if (id === this.id || this.started === undefined) return false
    this.started.batcher.add(topic, id, value)
    return true
  }

  async flushExchanges(options: AbortOptions = {}): Promise<void> {
    const engine = this.enter(options)
    await engine.batcher.flush()
    engine.publish()
  }

  async ratings(options: TopicOptions = {}): Promise<Rating[]> {
    return this.enter(options).ratings.list(toTopic(options.topic))
  }

  async scores(options: ScoresOptions = {}): Promise<ViewResult> {
    const [top, offset] = [toCount('top', options.top), toCount('offset', options.offset)]
    const view = await this.view(options)
    const result = {
      scores: view.list(top, offset).map(this.marked),
      ...this.boundOf(view, options),
      total: view.total,
    }
    return view instanceof LocalScores ? { ...result, interior: [...view.view.interior] } : result
  }

  async score(subject: Subject, options: ScoreOptions = {}): Promise<SubjectScore> {
    const id = textOf(subject)
    if (options?.ask) {
      const { scores, ...bound } = await this.scoreMany([id], options)
      return { ...scores[0], ...bound }
    }
    const view = await this.view(options)
    return Object.assign(this.marked(view.scoreOf(id)), this.boundOf(view, options))
  }

  async scoreMany(subjects: Iterable<Subject>, options: ScoreOptions = {}): Promise<SubjectScores> {
    const ids = Array.from(subjects, textOf)
    if (options?.ask) return this.askHubs(ids, options)
    const view = await this.view(options)
    return { scores: ids.map((id) => this.marked(view.scoreOf(id))), ...this.boundOf(view, options) }
  }

  standing(subject: Subject, options?: StandingOptions): number {
    return this.started?.standings.of(subject, options) ?? 0
  }

  async pin(subject: Subject, value: number, options: PinOptions = {}): Promise<Pin> {
    const topic = toTopic(options.topic)
    const given = { subject: textOf(subject), value, cap: options.cap === true, time: Date.now() }
    const pin = await this.enter(options).marks.storedPins.set(topic, given)
    this.safeDispatchEvent('pins:change', { detail: { topic } })
    return pin
  }

  async unpin(subject: Subject, options: TopicOptions = {}): Promise<boolean> {
    const topic = toTopic(options.topic)
    const removed = await this.enter(options).marks.unpin(topic, textOf(subject))
    if (removed) this.safeDispatchEvent('pins:change', { detail: { topic } })
    return removed
  }

  async pins(options: TopicOptions = {}): Promise<Pin[]> {
    return this.enter(options).marks.pins(toTopic(options.topic))
  }

  async setNickname(subject: Subject, name: string, options: AbortOptions = {}): Promise<Nickname> {
    return (await this.setNicknames([{ subject, name }], options))[0]
  }

  async setNicknames(
    given: Iterable<{ subject: Subject; name: string }>,
    options: AbortOptions = {},
  ): Promise<Nickname[]> {
    const wanted = Array.from(given, ({ subject, name }) => ({ name, subject: textOf(subject) }))
    const nicknames = await this.enter(options).marks.setNicknames(wanted)
    this.safeDispatchEvent('names:change', { detail: {} })
    return nicknames
  }

  async removeNickname(subject: Subject, options: AbortOptions = {}): Promise<boolean> {
    const removed = await this.enter(options).marks.removeNickname(textOf(subject))
    if (removed) this.safeDispatchEvent('names:change', { detail: {} })
    return removed
  }

  async nicknames(options: AbortOptions = {}): Promise<Nickname[]> {
    return this.enter(options).marks.nicknames()
  }

  async explain(subject: Subject, options: ExplainOptions = {}): Promise<ScoreExplanation> {
    const [id, view] = [textOf(subject), viewNameOf(options)]
    const scores = await this.view(options)
    const figures = { view, standing: scores.scoreOf(id).standing, ...this.boundOf(scores, options) }
    const summary = withKeyChange(this.enter(options).driver.protocol.keyStates, id, figures)
    if (!(scores instanceof LocalScores)) {
      return { ...(await explainScore(this.enter(options), id, scores, view === 'personal', options)), ...summary }
    }
    const pin = this.enter(options).localViews.pinOf(toTopic(options.topic), id)
    return { ...(await explainLocalScore(this.enter(options), id, scores, options)), ...summary, ...(pin && { pin }) }
  }

  async graph(options: GraphOptions = {}): Promise<TrustGraph> {
    const [top, fetch] = [toCount('top', options.top), options.fetch && viewNameOf(options) !== 'local']
    const view = await this.view(options)
    return trustGraph(this.enter(options), view.list(), { ...options, top, fetch })
  }

  async prove(subject: Subject, options: ProveOptions = {}): Promise<ProofResult> {
    this.enter(options).publish()
    return prove(this.enter(options), textOf(subject), options)
  }

  async requestProof(peer: Subject, options: RequestProofOptions = {}): Promise<ProofResult> {
    const id = textOf(peer)
    return id === this.id ? this.prove(id, options) : requestProof(this.enter(options), id, options)
  }

  async connect(address: string | Multiaddr, options: AbortOptions = {}): Promise<PeerStatus> {
    const { network, store } = this.enter(options)
    const peer = await network.connect(address, options)
    await store.flush()
    return peer
  }

  async invite(options: AbortOptions = {}): Promise<Invitation> {
    return invite(this.enter(options), this.components.addressManager.getAddresses().map(String))
  }

  async join(invitation: string, options: JoinOptions = {}): Promise<JoinResult> {
    return join(this, this.enter(options), invitation, options)
  }

  peers(): PeerStatus[] {
    const peers = this.enter({}).network.peers()
    return peers.sort((a, b) => Number(b.connected) - Number(a.connected) || compareSubjects(a.id, b.id))
  }

  async status(options: TopicOptions = {}): Promise<Status> {
    const addresses = this.components.addressManager.getAddresses().map(String)
    return statusOf(this.enter(options), addresses, options)
  }

  private enter(options: AbortOptions): Engine {
    checkOptions(options)
    options.signal?.throwIfAborted()
    if (this.started === undefined) throw new TrustmeshError('NOT_RUNNING', 'The node is not running')
    return this.started
  }

  private changeRatings(topic: string, changes: RatingChange[], options: RateOptions): Promise<Rating[]> {
    const { ratings, batcher, driver } = this.enter(options)
    batcher.submit()
    const add = options.add === true
    return ratings.change(
      topic,
      add ? changes : withFormerIds(driver.protocol.keyStates, ratings.of(topic), changes),
      add,
    )
  }

  private readonly marked = (score: Score): Score =>
    this.started ? withKeyChange(this.started.driver.protocol.keyStates, score.id, score) : score

  private boundOf(
    view: Scores | LocalScores,
    { topic = DEFAULT_TOPIC }: TopicOptions,
  ): Omit<Result, 'scores'> & Freshness {
    const { errorBound } = view
    const name = topic === DEFAULT_TOPIC ? topic : toTopic(topic)
    const state = this.started?.driver.protocol.topics.get(name)
    const isBehind = this.started?.views.isBehind(name, view instanceof LocalScores ? view.personal : view)
    return {
      errorBound,
      converged: errorBound <= this.settings.tolerance && !isBehind,
      syncedAt: state?.syncedAt ?? null,
    }
  }

  private hubsOf({ pretrust }: ViewOptions): ReadonlyMap<string, number> {
    const hubs = pretrust === undefined ? this.settings.pretrust : toPretrustWeights(respellHubs(pretrust))
    if (hubs.size > 0) return hubs
    throw new TrustmeshError(
      'INVALID_INPUT',
      'The global view needs hubs, and there are none. Name them with pretrust (--pretrust).',
    )
  }

  private async askHubs(ids: string[], options: ScoreOptions): Promise<SubjectScores> {
    const engine = this.enter(options)
    if (viewNameOf({ ...options, view: options.view ?? 'global' }) !== 'global') {
      throw new TrustmeshError(
        'INVALID_INPUT',
        `The hubs can be asked only for the global view, not the ${options.view} one`,
      )
    }
    const askedAt = Date.now()
    const hubs = renameHubs(engine.driver.protocol.keyStates, this.hubsOf(options))
    if (hubs.size === 0) throw new TrustmeshError('UNREACHABLE', 'No hub can be asked, since all are retired')
    const result = await raceSignal(askHubs(engine, hubs, toTopic(options.topic), ids), options.signal)
    return {
      ...result,
      scores: result.scores.map(this.marked),
      syncedAt: result.askedHubs.length === hubs.size ? askedAt : null,
    }
  }

  private view(options: ViewOptions): Promise<Scores | LocalScores> {
    const engine = this.enter(options)
    const { pretrust, signal } = options
    const [topic, view] = [toTopic(options.topic), viewNameOf(options)]
    if (view === 'local') return this.enter(options).localViews.solve(options)
    const hubs = view === 'global' ? this.hubsOf(options) : undefined
    return hubs && pretrust !== undefined
      ? engine.views.compose(topic, hubs, signal)
      : engine.views.current(topic, view, signal)
  }
}

/**
 * trustmesh as a service of an application's own libp2p node.
 *
 * @example
 * const node = await createLibp2p({ ...options, services: { reputation: reputation({ path: './trust' }) } })
 * await node.services.reputation.rate(peerId, 1)
 */
export function reputation(init: ReputationInit): (components: ReputationComponents) => Reputation & Invitations {
  const factory = (components: ReputationComponents): ReputationService => new ReputationService(components, serviceRef)
  const serviceRef = new ServiceRef(factory, init)
  return factory
}
