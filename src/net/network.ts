import type { Connection } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import type { ProtocolSettings } from '../protocol/settings.js'
import type { WireMessage } from '../protocol/wire/codec.js'
import type { ProofQuery, RaterQuery } from '../records/generated/records.js'
import { RecordError, type RecordFault } from '../records/record.js'
import { addressOfPeer } from './addresses.js'
import { optionalService, type ReputationComponents } from './components.js'
import { ConnectionPruner } from './connections/connection-pruner.js'
import { Connector } from './connections/connector.js'
import type { AddressBook } from './discovery/address-book.js'
import { AddressLookup } from './discovery/address-lookup.js'
import { Announcements } from './discovery/announcements.js'
import { AuthorSearch } from './discovery/author-search.js'
import { Dht } from './discovery/dht.js'
import type { Driver } from './driver.js'
import type { PeerStatus } from './peer-status.js'
import { PeerStreams } from './streams/peer-streams.js'
import { type Answer, Queries, type Question } from './streams/queries.js'

export interface NetworkSettings extends ProtocolSettings {
  readonly pretrust: ReadonlyMap<string, number>
  readonly bootstrap: readonly Multiaddr[]
}

export interface NetworkListener {
  linked(peer: string, connected: boolean): void
  dropped(peer: string, fault: RecordFault, reason: string): void
  ratersOf(query: RaterQuery): Promise<string[]>
  hasStanding(peer: string): boolean
}

const FEW_LINKS = 8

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
  readonly links: PeerStreams
  readonly queries: Queries
  readonly connector: Connector
  /** Gives encoded statements, or undefined to refuse. */
  answerProof?: (peer: string, query: ProofQuery) => Promise<Uint8Array[] | undefined>
  readonly announcements: Announcements | undefined
  private readonly discovery: AddressLookup
  private readonly dht: Dht | undefined
  private readonly search: AuthorSearch | undefined
  private readonly pruner: ConnectionPruner

  constructor(
    private readonly components: ReputationComponents,
    private readonly settings: NetworkSettings,
    private readonly driver: Driver,
    private readonly book: AddressBook,
    private readonly listener: NetworkListener,
  ) {
    this.links = new PeerStreams(
      components,
      { protocol: driver.protocol, isReliedOn: (peer) => this.isReliedOn(peer) },
      {
        up: (peer, connection) => this.linkUp(peer, connection),
        down: (peer) => this.linkDown(peer),
        gone: (peer) => {
          driver.dispatch({ type: 'subscriber:gone', peer })
          if (!this.links.has(peer)) book.part(peer)
        },
        message: (peer, message, connection) => this.receive(peer, message, connection),
        fault: (peer, error) => {
          const fault = faultOf(error)
          if (fault) listener.dropped(peer, fault, error.message)
          else components.logger.forComponent('trustmesh:links')('a stream with %s ended: %e', peer, error)
        },
      },
    )
    this.queries = new Queries(this.links, (peer, question) => this.answer(peer, question))
    this.discovery = new AddressLookup(components, book, this.links, this.queries, () => this.likelyToKnow())
    const [kad, gossip] = [optionalService(components, 'trustmeshDht'), optionalService(components, 'trustmeshGossip')]
    this.dht = kad && new Dht(kad)
    this.connector = new Connector(components, book, this.links, this.discovery, this.dht, settings.timing)
    this.search = this.dht && new AuthorSearch(this.dht, this.connector, driver.protocol)
    this.announcements =
      gossip && new Announcements(gossip, settings.id, settings.hubs, (event) => driver.dispatch(event))
    this.pruner = new ConnectionPruner(components, (peer) => this.isReliedOn(peer) || listener.hasStanding(peer))
  }

  async start(): Promise<void> {
    this.components.events.addEventListener('self:peer:update', this.greetAll)
    this.pruner.start()
    await this.links.start()
  }

  /** The other services have started, and libp2p can dial. */
  connect(onFailure: (error: Error) => void): void {
    this.announcements?.start()
    this.connector.start(this.settings.bootstrap, onFailure)
  }

  async stop(): Promise<void> {
    this.components.events.removeEventListener('self:peer:update', this.greetAll)
    for (const part of [this.connector, this.pruner, this.dht, this.announcements]) part?.stop()
    await this.links.stop()
  }

  async dial(peer: string, via: string | undefined): Promise<void> {
    if (await this.connector.reach(peer, via)) {
      if (this.links.has(peer)) this.book.meet(peer, [], 'author')
    } else {
      this.driver.dispatch({ type: 'dial:fail', peer })
      this.search?.missed(peer)
    }
  }

  retryMissing(): void {
    for (const peer of this.driver.protocol.keptPeers) {
      if (!this.links.has(peer)) this.driver.dispatch({ type: 'peer:found', peer })
    }
  }

  release(peer: string): void {
    // A peer that follows this one would only dial back.
    if (!this.driver.protocol.isFollowedBy(peer)) this.connector.release(peer)
  }

  statusOf(id: string): PeerStatus {
    const connected = this.links.has(id)
    const known = this.book.get(id)
    return {
      id,
      addresses: [...(known?.addresses ?? [])],
      connected,
      lastSeen: connected ? Date.now() : (known?.lastSeen ?? 0),
    }
  }

  /** The linked peers, the likeliest first to know of other peers and their records. */
  *likelyToKnow(): Iterable<string> {
    const { keptPeers } = this.driver.protocol
    const others: string[] = []
    for (const peer of this.links.peers) {
      if (this.book.get(peer)?.role === 'chosen' || this.settings.pretrust.has(peer)) yield peer
      else others.push(peer)
    }
    yield* others.filter((peer) => keptPeers.has(peer))
    yield* others.filter((peer) => !keptPeers.has(peer))
  }

  private isReliedOn(peer: string): boolean {
    const isChosen = this.book.get(peer)?.role === 'chosen' || this.settings.pretrust.has(peer)
    return isChosen || this.driver.protocol.keptPeers.has(peer)
  }

  private readonly greetAll = (): void => {
    for (const peer of this.links.peers) this.discovery.greet(peer)
  }

  private linkUp(peer: string, { direction, remoteAddr }: Connection): void {
    const role = this.driver.protocol.keptPeers.has(peer) ? 'author' : 'stranger'
    this.book.meet(peer, direction === 'outbound' ? [addressOfPeer(remoteAddr, peer)] : [], role)
    this.discovery.greet(peer)
    this.search?.found(peer)
    this.driver.dispatch({ type: 'link:up', peer })
    this.listener.linked(peer, true)
    // While there are few links, each new one may be the first to know where the missing peers are.
    if (this.links.size <= FEW_LINKS) this.retryMissing()
  }

  private linkDown(peer: string): void {
    this.book.part(peer)
    this.queries.linkDown(peer)
    this.driver.dispatch({ type: 'link:down', peer })
    this.connector.linkDown(peer)
    this.listener.linked(peer, false)
  }

  private receive(peer: string, message: WireMessage, connection: Connection): void {
    if (message.type === 'hello') this.discovery.receiveHello(peer, message.hello, connection)
    else if (message.type === 'query') void this.queries.receiveQuery(peer, message.query)
    else if (message.type === 'reply') this.queries.receiveReply(peer, message.reply)
    else this.driver.dispatch({ type: 'message', peer, message })
  }

  private async answer(peer: string, { addresses, raters, proof }: Question): Promise<Answer | undefined> {
    if (addresses) return { addresses: this.discovery.answer(addresses) }
    if (raters) return { raters: await this.listener.ratersOf(raters) }
    const statements = proof && (await this.answerProof?.(peer, proof))
    return statements && { statements: statements as Answer['statements'] }
  }
}
