import type { Connection } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import type { AddressQuery, Hello, PeerAddresses } from '../../records/generated/records.js'
import { addressOfPeer, readAddresses, writeAddresses } from '../addresses.js'
import type { ReputationComponents } from '../components.js'
import type { PeerStreams } from '../streams/peer-streams.js'
import type { Queries } from '../streams/queries.js'
import type { AddressBook } from './address-book.js'

/** Peers are asked for an address in rounds of these sizes, so that the usual case costs few questions. */
const ROUNDS = [2, 6, 16]
const MAX_HINTS = 64

/** Finds out where peers are: each tells its links its own addresses, and they tell whoever asks. */
export class AddressLookup {
  /** Addresses from the DHT or mDNS, for the dial that follows. */
  private readonly hints = new Map<string, string[]>()

  /** @param likelyToKnow Peers in the order in which to ask them. */
  constructor(
    private readonly components: ReputationComponents,
    private readonly book: AddressBook,
    private readonly links: PeerStreams,
    private readonly queries: Queries,
    private readonly likelyToKnow: () => Iterable<string>,
  ) {}

  greet(peer: string): void {
    const addresses = writeAddresses(this.components.addressManager.getAddresses())
    this.links.send(peer, { type: 'hello', hello: { addresses } })
  }

  receiveHello(peer: string, { addresses }: Hello, connection: Connection): void {
    this.book.meet(peer, readAddresses(addresses, peer, connection))
  }

  remember(peer: string, addresses: string[]): void {
    this.hints.delete(peer)
    this.hints.set(peer, addresses)
    if (this.hints.size > MAX_HINTS) this.hints.delete(this.hints.keys().next().value as string)
  }

  answer({ peers }: AddressQuery): PeerAddresses[] {
    return peers.flatMap((id) => {
      const known = this.book.get(id)
      return known ? [{ id, addresses: writeAddresses(known.addresses) }] : []
    })
  }

  /** Lists of addresses to try, one after another: first those that we know, then those that others do. */
  async *addressesOf(peer: string, via: string | undefined, rounds = ROUNDS.length): AsyncIterable<string[]> {
    yield [
      ...(this.hints.get(peer) ?? []),
      ...(this.book.get(peer)?.addresses ?? []),
      ...(await this.inPeerStore(peer)),
    ]
    const toAsk = this.peersToAsk(via)
    for (const size of ROUNDS.slice(0, rounds)) {
      const answers = await Promise.all(toAsk.splice(0, size).map((other) => this.askFor(peer, other)))
      yield answers.flat()
    }
  }

  private peersToAsk(via: string | undefined): string[] {
    const limit = ROUNDS.reduce((sum, size) => sum + size)
    const peers = new Set<string>(via !== undefined && this.links.has(via) ? [via] : [])
    for (const peer of this.likelyToKnow()) {
      if (peers.size === limit) break
      if (this.links.has(peer)) peers.add(peer)
    }
    return [...peers]
  }

  /** An application's node may know of the peer from its own discovery. */
  private async inPeerStore(peer: string): Promise<string[]> {
    const known = await this.components.peerStore.get(peerIdFromString(peer)).catch(() => undefined)
    return known?.addresses.map((address) => addressOfPeer(address.multiaddr, peer)) ?? []
  }

  private async askFor(peer: string, other: string): Promise<string[]> {
    const reply = await this.queries.ask(other, { addresses: { peers: [peer] } }).catch(() => undefined)
    const found = reply?.addresses.find(({ id }) => id === peer)
    return found ? readAddresses(found.addresses, peer, this.links.connectionTo(other)) : []
  }
}
