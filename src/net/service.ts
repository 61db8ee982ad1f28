import '../polyfill.js'
import { type AbortOptions, isPeerId, type Startable, serviceCapabilities, TypedEventEmitter } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { quote, TrustmeshError } from '../errors.js'
import type { Topic } from '../exchange/records/topic.js'
import type { Scores } from '../exchange/solver/scores.js'
import { type Rating, toPretrustWeights } from '../graph/rating.js'
import { compareSubjects, DEFAULT_TOPIC, toSubject, toTopic } from '../graph/subject.js'
import type { Result } from '../rank/result.js'
import type { Database } from '../store/database.js'
import { toMultiaddr } from './addresses.js'
import type { ReputationComponents } from './components.js'
import type {
  PeerStatus,
  RateOptions,
  Reputation,
  ReputationEvents,
  ReputationInit,
  ScoresOptions,
  Status,
  Subject,
  SubjectScore,
  TopicOptions,
  TopicStatus,
  ViewOptions,
  ViewResult,
} from './reputation.js'
import { Runtime } from './runtime.js'
import { type ServiceSettings, toSettings } from './settings.js'
import { topicStatus } from './status.js'

function textOf(subject: Subject): string {
  return toSubject(isPeerId(subject) ? subject.toString() : subject)
}

function toCount(name: string, value: number | undefined): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= 0)) return value
  throw new TrustmeshError('INVALID_INPUT', `${name} must be a whole number, 0 or more, not ${quote(value)}`)
}

class ReputationService extends TypedEventEmitter<ReputationEvents> implements Reputation, Startable {
  readonly [Symbol.toStringTag] = 'trustmesh'
  readonly [serviceCapabilities] = ['trustmesh']
  readonly id: string
  private readonly settings: ServiceSettings
  private readonly place: string | Database
  private starting: Promise<Runtime> | undefined
  private started: Runtime | undefined

  constructor(
    private readonly components: ReputationComponents,
    init: ReputationInit,
  ) {
    super()
    if (components.privateKey.type !== 'Ed25519') {
      throw new TrustmeshError(
        'INVALID_KEY',
        `trustmesh signs with Ed25519, and this node's key is ${components.privateKey.type}`,
      )
    }
    if (typeof init?.path !== 'string' || init.path === '') {
      throw new TrustmeshError('INVALID_CONFIG', 'The setting path must name a folder for the store')
    }
    this.place = init.path
    this.id = components.peerId.toString()
    this.settings = toSettings(this.id, init)
    components.metrics?.registerCounterGroup('trustmesh_traffic_total', {
      label: 'kind',
      help: 'Messages, bytes and records of the records protocol',
      calculate: () => ({ ...this.started?.peering.links.traffic }),
    })
  }

  async start(): Promise<void> {
    this.starting ??= Runtime.start(this.components, this.settings, this, this.place)
    this.started = await this.starting
  }

  afterStart(): void {
    this.started?.connect()
  }

  /** Before libp2p closes its connections, so that none is dialled again. */
  async beforeStop(): Promise<void> {
    const { starting } = this
    this.starting = undefined
    // Another service's failure can stop the node while this one is still starting.
    const runtime = await starting?.catch(() => undefined)
    this.started = undefined
    await runtime?.stop()
  }

  stop(): Promise<void> {
    return this.beforeStop()
  }

  async rate(subject: Subject, value: number, options: RateOptions = {}): Promise<Rating> {
    const rating = { subject: textOf(subject), value, time: Date.now() }
    if (rating.subject === this.id) throw new TrustmeshError('INVALID_INPUT', 'A peer cannot rate itself')
    const topic = toTopic(options.topic)
    const [changed] = await this.enter(options).ratings.change(topic, [rating], options.add === true)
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
    return (await this.enter(options).ratings.change(toTopic(options.topic), changes, options.add === true)).length
  }

  async unrate(subject: Subject, options: TopicOptions = {}): Promise<boolean> {
    return (await this.rateMany([{ subject, value: 0 }], { topic: options.topic, signal: options.signal })) > 0
  }

  async ratings(options: TopicOptions = {}): Promise<Rating[]> {
    return this.enter(options).ratings.list(toTopic(options.topic))
  }

  async scores(options: ScoresOptions = {}): Promise<ViewResult> {
    const [top, offset] = [toCount('top', options.top), toCount('offset', options.offset)]
    const view = await this.view(options)
    return { scores: view.list(top, offset), ...this.boundOf(view), total: view.total }
  }

  async score(subject: Subject, options: ViewOptions = {}): Promise<SubjectScore> {
    const id = textOf(subject)
    const view = await this.view(options)
    return { ...view.scoreOf(id), ...this.boundOf(view) }
  }

  async scoreMany(subjects: Iterable<Subject>, options: ViewOptions = {}): Promise<Result> {
    const ids = Array.from(subjects, textOf)
    const view = await this.view(options)
    return { scores: ids.map((id) => view.scoreOf(id)), ...this.boundOf(view) }
  }

  standing(subject: Subject, options?: { topic?: string; view?: 'global' | 'personal' }): number {
    const topic = options?.topic === undefined ? DEFAULT_TOPIC : toTopic(options.topic)
    const view = this.started?.views.last(topic, options?.view ?? 'personal')
    if (view === undefined) {
      this.started?.views.follow(topic)
      return 0
    }
    const id = subject.toString()
    return view.standingOf(id) || view.standingOf(id.normalize('NFC'))
  }

  async connect(address: string | Multiaddr, options: AbortOptions = {}): Promise<PeerStatus> {
    const { peering, store } = this.enter(options)
    const peer = await peering.connector.connect(toMultiaddr(address), options.signal)
    peering.retryMissing()
    await store.flush()
    return peering.statusOf(peer)
  }

  peers(): PeerStatus[] {
    const { book, peering } = this.enter({})
    const peers = book.all.map(({ id }) => peering.statusOf(id))
    return peers.sort((a, b) => Number(b.connected) - Number(a.connected) || compareSubjects(a.id, b.id))
  }

  async status(options: TopicOptions = {}): Promise<Status> {
    const runtime = this.enter(options)
    const { mode, damping, tolerance, pretrust } = this.settings
    runtime.signRatings()
    const names = options.topic === undefined ? [...runtime.driver.exchange.topics.keys()] : [toTopic(options.topic)]
    const topics: TopicStatus[] = []
    for (const name of names.sort(compareSubjects)) {
      const personal = await runtime.views.current(name, 'personal', options.signal)
      const global = pretrust.size > 0 ? await runtime.views.current(name, 'global', options.signal) : undefined
      const topic = runtime.driver.exchange.topics.get(name) as Topic
      topics.push(topicStatus(topic, runtime.ratings.of(name).size, { personal, global }, this.settings))
    }
    return {
      id: this.id,
      addresses: this.components.addressManager.getAddresses().map(String),
      mode,
      private: this.settings.private,
      damping,
      tolerance,
      hubs: Array.from(pretrust, ([id, weight]) => ({ id, weight })),
      connectedPeers: runtime.peering.links.size,
      settled: runtime.settled,
      topics,
      traffic: { ...runtime.peering.links.traffic },
      dropped: { ...runtime.dropped },
    }
  }

  private enter({ signal }: AbortOptions): Runtime {
    signal?.throwIfAborted()
    if (this.started === undefined) throw new TrustmeshError('NOT_RUNNING', 'The node is not running')
    return this.started
  }

  private boundOf({ errorBound }: Scores): Omit<Result, 'scores'> {
    return { errorBound, converged: errorBound <= this.settings.tolerance }
  }

  private view(options: ViewOptions): Promise<Scores> {
    const runtime = this.enter(options)
    const { pretrust, signal, view = pretrust === undefined ? 'personal' : 'global' } = options
    const topic = toTopic(options.topic)
    if (view !== 'personal' && view !== 'global') {
      throw new TrustmeshError('INVALID_INPUT', `The view must be personal or global, not ${quote(view)}`)
    }
    if (view !== 'global' && pretrust !== undefined) {
      throw new TrustmeshError('INVALID_INPUT', `Pre-trust weights the global view, not the ${view} one`)
    }
    const weights = pretrust === undefined ? undefined : toPretrustWeights(pretrust)
    if (view === 'global' && (weights ?? this.settings.pretrust).size === 0) {
      throw new TrustmeshError(
        'INVALID_INPUT',
        'The global view needs hubs, and there are none. Name them with pretrust.',
      )
    }
    runtime.signRatings()
    return weights ? runtime.views.compose(topic, weights, signal) : runtime.views.current(topic, view, signal)
  }
}

/**
 * trustmesh as a service of an application's own libp2p node.
 *
 * @example
 * const node = await createLibp2p({ ...options, services: { reputation: reputation({ path: './trust' }) } })
 * await node.services.reputation.rate(peerId, 1)
 */
export function reputation(init: ReputationInit): (components: ReputationComponents) => Reputation {
  return (components) => new ReputationService(components, init)
}
