import type { AbortOptions, Connection, Logger } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { unref } from '#platform/util/runtime'
import type { AnyMessage, Drop } from '../protocol/events.js'
import { MAX_CANDIDATES } from '../protocol/links/link-manager.js'
import type { ProtocolSettings } from '../protocol/settings.js'
import type { Reply } from '../records/generated/records.js'
import { RecordError, type RecordFault } from '../records/record.js'
import type { KnownPeer, Store } from '../store/store.js'
import { addressOfPeer, toMultiaddr } from './addresses.js'
import { dhtOf, type ReputationComponents } from './components.js'
import { Connector } from './connections/connector.js'
import { HostWatch } from './connections/host-watch.js'
import { TrustTags } from './connections/trust-tags.js'
import { AddressBook } from './discovery/address-book.js'
import { AddressLookup } from './discovery/address-lookup.js'
import { Dht } from './discovery/dht.js'
import { watchMdns } from './discovery/mdns.js'
import type { Driver } from './driver.js'
import { logMessage } from './log.js'
import type { PeerStatus } from './peer-status.js'
import type { StreamMessage } from './streams/peer-stream.js'
import { PeerStreams } from './streams/peer-streams.js'
import { type Answer, Queries, type Question } from './streams/queries.js'
import type { Traffic } from './traffic.js'

/** How often the tags and the machine's addresses are looked at. */
const WATCH_MS = 2000
/** After a change of address or a sleep, a link has this long to show that it still works. */
const PROBE_MS = 3000

export interface NetworkSettings extends ProtocolSettings {
  readonly bootstrap: readonly Multiaddr[]
}

export interface NetworkListener {
  linked(peer: string, connected: boolean): void
  dropped(drop: Drop): void
  /** Answers any question but that for addresses. Undefined refuses it. */
  answer(peer: string, question: Question): Promise<Answer | undefined>
  hasStanding(peer: string): boolean
}

/** What was wrong with the bytes that ended a stream, or undefined where the stream merely broke. */
function faultOf(error: Error): RecordFault | undefined {
  if (error instanceof RecordError) return error.fault
  if (error.name === 'InvalidDataLengthError') return 'oversized'
  const isGarbled =
    (error as { code?: string }).code === 'INVALID_MESSAGE' || error.name === 'InvalidDataLengthLengthError'
  return isGarbled ? 'malformed' : undefined
}

/** Joins the state machine to libp2p: its links, the questions that pass it by, and the finding and dialling of peers. */
export class Network {
  private readonly links: PeerStreams
  private readonly queries: Queries
  private readonly connector: Connector
  private readonly book: AddressBook
  private readonly lookup: AddressLookup
  private readonly dht: Dht | undefined
  private readonly tags: TrustTags
  private watchTimer: NodeJS.Timeout | undefined
  private unwatchMdns: (() => void) | undefined
  private readonly log: Logger
  /** libp2p cannot dial until its other services have started. */
  private readonly canDial = Promise.withResolvers<void>()

  constructor(
    private readonly components: ReputationComponents,
    private readonly settings: NetworkSettings,
    private readonly driver: Driver,
    stored: { store: Store; peers: readonly KnownPeer[] },
    private readonly listener: NetworkListener,
  ) {
    this.log = components.logger.forComponent('trustmesh:records')
    this.book = new AddressBook(stored.store, stored.peers)
    this.links = new PeerStreams(
      components,
      { protocol: driver.protocol, isReliedOn: (peer) => this.isReliedOn(peer) },
      {
        up: (peer, connection, isReleased) => this.linkUp(peer, connection, isReleased),
        down: (peer) => this.linkDown(peer),
        gone: (peer) => driver.dispatch({ type: 'subscriber:gone', peer }),
        spare: (connection) => this.connector.closeIfOurs(connection),
        message: (peer, message, connection) => this.receive(peer, message, connection),
        fault: (peer, error) => {
          const fault = faultOf(error)
          if (fault) listener.dropped({ peer, fault, reason: error.message })
          else this.log('a stream with %s ended: %e', peer, error)
        },
      },
    )
    this.queries = new Queries(this.links, async (peer, question) =>
      question.addresses ? { addresses: this.lookup.answer(question.addresses) } : listener.answer(peer, question),
    )
    this.lookup = new AddressLookup(components, this.book, this.links, this.queries, () => this.likelyToKnow())
    const kad = dhtOf(components)
    this.dht = kad && new Dht(kad)
    this.connector = new Connector(components, this.book, this.links, this.lookup, this.dht, settings.timing)
    this.tags = new TrustTags(components, (peer) => this.isReliedOn(peer) || listener.hasStanding(peer))
  }

  get traffic(): Traffic {
    return { ...this.links.traffic }
  }

  get linkCount(): number {
    return this.links.size
  }

  async start(): Promise<void> {
    this.components.events.addEventListener('self:peer:update', this.greetAll)
    this.components.events.addEventListener('connection:open', this.tags.update)
    const host = new HostWatch()
    this.watchTimer = unref(
      setInterval(() => {
        this.tags.update()
        if (host.hasChanged()) this.reconnect()
      }, WATCH_MS),
    )
    this.unwatchMdns = watchMdns(this.components, (peer, addresses) => {
      this.lookup.remember(peer, addresses)
      this.driver.dispatch({ type: 'peer:found', peer })
    })
    await this.links.start()
  }

  /** The other services have started, and libp2p can dial. */
  afterStart(onFailure: (error: Error) => void): void {
    this.canDial.resolve()
    this.connector.start(this.settings.bootstrap, onFailure)
    const others = this.book.all.filter(({ role }) => role !== 'chosen').sort((a, b) => b.lastSeen - a.lastSeen)
    for (const { id } of others.slice(0, MAX_CANDIDATES / 4)) this.driver.dispatch({ type: 'peer:found', peer: id })
  }

  async stop(): Promise<void> {
    this.components.events.removeEventListener('self:peer:update', this.greetAll)
    this.components.events.removeEventListener('connection:open', this.tags.update)
    clearInterval(this.watchTimer)
    this.unwatchMdns?.()
    for (const part of [this.connector, this.dht]) part?.stop()
    await this.links.stop()
  }

  send(peer: string, message: AnyMessage): void {
    this.links.send(peer, message)
  }

  /** @throws TrustmeshError where the peer has no link, refuses, leaves or does not answer in time. */
  ask(peer: string, question: Question, timeoutMs?: number): Promise<Reply> {
    return this.queries.ask(peer, question, timeoutMs)
  }

  /** Runs a task with a link to a peer, which is opened for it if need be. */
  async withLink<Result>(peer: string, task: () => Promise<Result>): Promise<Result> {
    if (this.links.has(peer)) return task()
    await this.connector.find(peer).catch(() => {})
    return task().finally(() => this.driver.protocol.hasChosen(peer) || this.connector.release(peer))
  }

  /** Connects to an address that the operator chose. */
  async connect(address: string | Multiaddr, { signal }: AbortOptions): Promise<PeerStatus> {
    return this.statusOf(await this.connector.connect(toMultiaddr(address), signal))
  }

  /** Carries out a `dial` effect. */
  async dial(peer: string, via: string | undefined, isSearch: boolean): Promise<void> {
    await this.canDial.promise
    if (!(await this.connector.reach(peer, via, isSearch ? undefined : 1)) && isSearch) await this.searchDht(peer)
    if (this.links.has(peer)) this.book.meet(peer, [], 'author')
    else this.driver.dispatch({ type: 'dial:fail', peer })
  }

  release(peer: string): void {
    this.connector.release(peer)
  }

  /** A record or frame from this peer was refused, through its own fault. */
  blame(peer: string, fault: RecordFault): void {
    this.links.admission.blame(peer, fault)
  }

  /** The connected and the remembered peers. */
  peers(): PeerStatus[] {
    return this.book.all.map(({ id }) => this.statusOf(id))
  }

  /** The linked peers, the likeliest first to know of other peers and their records. */
  likelyToKnow(): string[] {
    const rankOf = (peer: string): number => (this.isChosen(peer) ? 0 : this.driver.protocol.reliesOn(peer) ? 1 : 2)
    return [...this.links.peers].sort((a, b) => rankOf(a) - rankOf(b))
  }

  private statusOf(id: string): PeerStatus {
    const connected = this.links.has(id)
    const known = this.book.get(id)
    return {
      id,
      addresses: [...(known?.addresses ?? [])],
      connected,
      lastSeen: connected ? Date.now() : (known?.lastSeen ?? 0),
    }
  }

  private isChosen(peer: string): boolean {
    return this.book.get(peer)?.role === 'chosen' || this.settings.hubs.includes(peer)
  }

  private isReliedOn(peer: string): boolean {
    return this.isChosen(peer) || this.driver.protocol.reliesOn(peer)
  }

  /** Looks for the author, and then for the holders of its records. This peer then says if it is one of those. */
  private async searchDht(author: string): Promise<void> {
    const { dht, connector, driver } = this
    // With no connection there is no one to ask, and a turn would be wasted.
    const isAlone = this.components.connectionManager.getConnections().length === 0
    // A link may have brought the author's records meanwhile. A busy network would otherwise add lookups to its load.
    const isSought = (): boolean => driver.protocol.seeks(author)
    if (dht === undefined || isAlone || !isSought() || !dht.searches.take()) return
    const addresses = await dht.inTurn(async () => (isSought() ? dht.findPeer(author) : undefined))
    if (addresses === undefined || (await connector.reachAt(author, addresses)) || !isSought()) return
    for (const { id, addresses } of (await dht.inTurn(() => dht.findHolders(author))) ?? []) {
      if (id === this.settings.id || this.links.has(id)) continue
      this.lookup.remember(id, addresses)
      driver.dispatch({ type: 'peer:found', peer: id, isHolder: true })
    }
    if (driver.protocol.holdsRecordsOf(author)) void dht.inTurn(() => dht.provide(author))
  }

  /** Any connection may have died unseen, and any peer that could not be reached may now be. */
  private reconnect(): void {
    this.log('this machine has slept, or its addresses have changed')
    this.greetAll()
    for (const peer of this.links.peers) void this.probe(peer)
    this.connector.retryNow()
    this.driver.dispatch({ type: 'host:change' })
  }

  private async probe(peer: string): Promise<void> {
    const [connection, askedAt] = [this.links.connectionTo(peer), performance.now()]
    await this.queries.ask(peer, { addresses: { peers: [] } }, PROBE_MS).catch(() => {})
    const isSilent = this.links.connectionTo(peer) === connection && this.links.heardAt(peer) < askedAt
    if (connection && isSilent) this.connector.abandon(connection)
  }

  private readonly greetAll = (): void => {
    for (const peer of this.links.peers) this.lookup.greet(peer)
  }

  private linkUp(peer: string, { direction, remoteAddr }: Connection, isReleased: boolean): void {
    const isNew = !this.driver.protocol.links.has(peer)
    const role = this.driver.protocol.reliesOn(peer) ? 'author' : 'stranger'
    this.log('linked to %s%s', peer, isReleased ? ', which runs the first release' : '')
    this.book.meet(peer, direction === 'outbound' ? [addressOfPeer(remoteAddr, peer)] : [], role)
    this.lookup.greet(peer)
    this.dht?.withdraw(peer)
    if (isNew && this.isChosen(peer)) void this.dht?.provideAgain(peer)
    this.driver.dispatch({ type: 'link:up', peer, isReleased })
    if (isNew) this.listener.linked(peer, true)
  }

  private linkDown(peer: string): void {
    this.log('the link to %s has ended', peer)
    if (this.driver.protocol.reliesOn(peer)) this.book.meet(peer, [], 'author')
    this.book.part(peer)
    this.queries.linkDown(peer)
    this.driver.dispatch({ type: 'link:down', peer })
    this.connector.linkDown(peer, this.driver.protocol.sharedKeys.isReportedBy(peer))
    this.listener.linked(peer, false)
  }

  private receive(peer: string, message: StreamMessage, connection: Connection): void {
    if (message.type === 'hello') {
      this.lookup.receiveHello(peer, message.hello, connection)
      if (!this.driver.protocol.links.get(peer)?.isReleased) this.connector.preferDirect(connection)
    } else if (message.type === 'query') void this.queries.receiveQuery(peer, message.query)
    else if (message.type === 'reply') this.queries.receiveReply(peer, message.reply)
    else {
      logMessage(this.log, 'received %s from', peer, message)
      this.driver.dispatch({ type: 'message', peer, message })
    }
  }
}
