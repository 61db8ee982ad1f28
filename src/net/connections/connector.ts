import type { Connection } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { type Multiaddr, multiaddr } from '@multiformats/multiaddr'
import { messageOf, printable, TrustmeshError } from '../../errors.js'
import type { Timing } from '../../protocol/settings.js'
import { RECORDS_PROTOCOL } from '../../protocol/wire/codec.js'
import { delay, sharedAbortController, withDeadline } from '../../util/deadline.js'
import { addressOfPeer, peerOf } from '../addresses.js'
import type { ReputationComponents } from '../components.js'
import type { AddressBook } from '../discovery/address-book.js'
import type { AddressLookup } from '../discovery/address-lookup.js'
import type { Dht } from '../discovery/dht.js'
import type { PeerStreams } from '../streams/peer-streams.js'
import { dial } from './dialer.js'
import { closeIfUnused, type Ownership, ownershipOf } from './ownership.js'

const CONNECT_TIMEOUT_MS = 30_000

function whyUnreachable(error: unknown): string {
  const { name, code, errors } = error as { name?: string; code?: string; errors?: unknown[] }
  if (errors?.length) return whyUnreachable(errors[0])
  if (code === 'ECONNREFUSED') return 'nothing is listening there'
  if (name === 'NoValidAddressesError') return 'this peer cannot dial that kind of address (a browser needs /ws)'
  if (name === 'UnsupportedProtocolError') return `the peer does not speak ${RECORDS_PROTOCOL}`
  return printable(messageOf(error))
}

/** Opens and closes connections: those that the state machine asks for, and those that the operator chose. */
export class Connector {
  private readonly stopping = sharedAbortController()
  private readonly ownership: Ownership
  /** Others' connections on which this peer asked for a link. */
  private readonly borrowed = new WeakSet<Connection>()
  /** Others' connections that have stopped answering, though they look open. */
  private readonly silent = new WeakSet<Connection>()
  /** Relayed connections beside which a direct one has been tried. */
  private readonly triedDirect = new WeakSet<Connection>()
  /** Aborting it ends the pauses between dials. */
  private pause = sharedAbortController()
  private readonly redialling = new Set<string>()

  constructor(
    private readonly components: ReputationComponents,
    private readonly book: AddressBook,
    private readonly links: PeerStreams,
    private readonly discovery: AddressLookup,
    private readonly dht: Dht | undefined,
    private readonly timing: Timing,
  ) {
    this.ownership = ownershipOf(components)
  }

  /** @param onFailure Told, ever less often, of a bootstrap address that does not answer. It is still tried again. */
  start(bootstrap: readonly Multiaddr[], onFailure: (error: Error) => void): void {
    for (const address of bootstrap) {
      if (peerOf(address) === this.components.peerId.toString()) continue
      let failures = 0
      const fail = (error: Error): boolean => {
        // The first failure may come before the caller has had a chance to listen.
        if (Number.isInteger(Math.log2(++failures) / 2)) onFailure(error)
        return false
      }
      this.keepTrying(address.toString(), () => this.connect(address).then(Boolean, fail))
    }
    for (const { id, role } of this.book.all) if (role === 'chosen') this.redial(id)
  }

  stop(): void {
    this.stopping.abort(new TrustmeshError('NOT_RUNNING', 'The node has stopped'))
    this.pause.abort()
  }

  /** Dials the chosen peers that are away, without waiting for their turn. */
  retryNow(): void {
    this.pause.abort()
    this.pause = sharedAbortController()
  }

  /** Connects to an address that the operator chose, and resolves to the id of the peer there. */
  async connect(address: Multiaddr, signal?: AbortSignal): Promise<string> {
    if (peerOf(address) === this.components.peerId.toString()) {
      throw new TrustmeshError('INVALID_INPUT', `${address} is this peer's own address`)
    }
    try {
      const connection = await withDeadline(CONNECT_TIMEOUT_MS, signal ?? this.stopping.signal, async (deadline) => {
        const bareId = address.getComponents().length === 1 ? peerOf(address) : undefined
        return bareId === undefined ? this.dial([address], deadline) : this.find(bareId)
      })
      await this.links.open(connection)
      const peer = connection.remotePeer.toString()
      this.book.meet(peer, address.getComponents().length > 1 ? [addressOfPeer(address, peer)] : [], 'chosen')
      return peer
    } catch (cause) {
      signal?.throwIfAborted()
      throw new TrustmeshError('UNREACHABLE', `Could not connect to ${address}: ${whyUnreachable(cause)}`, { cause })
    }
  }

  /**
   * Finds a peer and links to it. Resolves to whether that worked.
   * @param rounds How many rounds of links to ask for its address.
   */
  async reach(peer: string, via?: string, rounds?: number): Promise<boolean> {
    if (await this.useOpenConnection(peer)) return true
    const tried = new Set<string>()
    for await (const addresses of this.discovery.addressesOf(peer, via, rounds)) {
      const untried = [...new Set(addresses)].filter((address) => !tried.has(address))
      for (const address of untried) tried.add(address)
      if (this.stopping.signal.aborted || this.links.has(peer)) break
      if (untried.length > 0) await this.tryAddresses(untried)
      if (this.links.has(peer)) break
    }
    return this.links.has(peer)
  }

  /** Links to a peer at addresses found elsewhere. Resolves to whether that worked. */
  async reachAt(peer: string, addresses: string[]): Promise<boolean> {
    if (!(await this.useOpenConnection(peer)) && addresses.length > 0) await this.tryAddresses(addresses)
    return this.links.has(peer)
  }

  /** Ends a link that this peer asked for. Its connection goes too, unless the application has a use for that. */
  release(peer: string): void {
    const connection = this.links.connectionTo(peer)
    if (connection === undefined || this.book.get(peer)?.role === 'chosen') return
    if (this.borrowed.has(connection)) this.links.close(peer)
    else if (this.ownership.opened.has(connection)) {
      void closeIfUnused(this.components.peerStore, connection).then((isClosed) => isClosed || this.links.close(peer))
    }
  }

  closeIfOurs(connection: Connection): void {
    if (this.ownership.opened.has(connection)) void closeIfUnused(this.components.peerStore, connection)
  }

  /** Ends a link whose connection has stopped answering, so that the peer is dialled anew. */
  abandon(connection: Connection): void {
    const error = new TrustmeshError('UNREACHABLE', 'The connection has stopped answering')
    this.silent.add(connection)
    if (this.ownership.mayAbort(connection)) connection.abort(error)
    else this.links.close(connection.remotePeer.toString(), error)
  }

  /** Tries once to reach a peer directly that is linked through a relay. If that works, the link moves. */
  preferDirect(connection: Connection): void {
    if (connection.direct || this.triedDirect.has(connection)) return
    const known = this.book.get(connection.remotePeer.toString())?.addresses ?? []
    const direct = known.filter((address) => !address.includes('/p2p-circuit'))
    if (direct.length === 0) return
    this.triedDirect.add(connection)
    void this.tryAddresses(direct).then(() => {
      if (this.links.connectionTo(connection.remotePeer.toString())?.direct) this.closeIfOurs(connection)
    })
  }

  /** @param isTaken Another peer with this key has probably taken the link. */
  linkDown(peer: string, isTaken: boolean): void {
    const { firstRedialMs, maxRedialMs } = this.timing
    if (this.book.get(peer)?.role === 'chosen') this.redial(peer, isTaken ? maxRedialMs : firstRedialMs)
  }

  /** Finds a peer by its id alone, and links to it. */
  async find(peer: string): Promise<Connection> {
    if (!(await this.reach(peer)) && this.dht) await this.reachAt(peer, await this.dht.findPeer(peer))
    const connection = this.links.connectionTo(peer)
    if (connection === undefined) throw new Error('no peer that we reach knows where it is')
    return connection
  }

  private redial(peer: string, delayMs = 0): void {
    this.keepTrying(peer, () => this.reach(peer), delayMs)
  }

  private keepTrying(name: string, attempt: () => Promise<boolean>, firstDelayMs = 0): void {
    const { signal } = this.stopping
    if (this.redialling.has(name) || signal.aborted) return
    this.redialling.add(name)
    const run = async (): Promise<void> => {
      const { firstRedialMs, maxRedialMs } = this.timing
      for (let delayMs = firstDelayMs; ; delayMs = Math.min(maxRedialMs, Math.max(firstRedialMs, 2 * delayMs))) {
        await delay(delayMs, this.pause.signal).catch(() => {
          delayMs = 0
        })
        signal.throwIfAborted()
        if (await attempt()) return
      }
    }
    // Only stopping ends it early.
    run()
      .catch(() => {})
      .finally(() => this.redialling.delete(name))
  }

  private isUsable(connection: Connection): boolean {
    return !this.silent.has(connection) && this.ownership.maySpend(connection)
  }

  private async dial(addresses: Multiaddr[], signal: AbortSignal): Promise<Connection> {
    const connection = await dial(this.components, addresses, signal, this.hasUnusable(peerOf(addresses[0])))
    return this.isUsable(connection) ? connection : dial(this.components, addresses, signal, true)
  }

  private hasUnusable(peer: string | undefined): boolean {
    const connections = peer ? this.components.connectionManager.getConnections(peerIdFromString(peer)) : []
    return connections.some((connection) => !this.isUsable(connection))
  }

  private async useOpenConnection(peer: string): Promise<boolean> {
    for (const connection of this.components.connectionManager.getConnections(peerIdFromString(peer))) {
      if (connection.status !== 'open' || !this.isUsable(connection) || this.links.has(peer)) continue
      if (!this.ownership.opened.has(connection)) this.borrowed.add(connection)
      await this.links.open(connection).catch(() => {})
    }
    return this.links.has(peer)
  }

  private async tryAddresses(addresses: string[]): Promise<void> {
    try {
      const targets = addresses.map((address) => multiaddr(address))
      await this.links.open(await this.dial(targets, this.stopping.signal))
    } catch (error) {
      this.components.logger.forComponent('trustmesh:connector')('could not dial %s: %e', addresses[0], error)
      // libp2p tries relays last, and the private addresses of a peer behind NAT may have used up the time.
      const relayed = addresses.filter((address) => address.includes('/p2p-circuit'))
      const isWorthRetrying = relayed.length > 0 && relayed.length < addresses.length && !this.stopping.signal.aborted
      if (isWorthRetrying) await this.tryAddresses(relayed)
    }
  }
}
