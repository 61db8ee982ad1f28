import type { PeerInfo } from '@libp2p/interface'
import type { KadDHT, QueryEvent } from '@libp2p/kad-dht'
import { peerIdFromString } from '@libp2p/peer-id'
import { CID } from 'multiformats/cid'
import { create as createDigest } from 'multiformats/hashes/digest'
import { toUtf8 } from '#platform/util/bytes'
import { createSha256 } from '#platform/util/crypto'
import { sharedAbortController, withDeadline } from '../../util/deadline.js'
import { TokenBucket } from '../../util/token-bucket.js'
import { addressOfPeer } from '../addresses.js'

export const DHT_PROTOCOL = '/trustmesh/kad/1.0.0'

const RAW_CODEC = 0x55
const SHA_256 = 0x12
const QUERY_TIMEOUT_MS = 10_000
const HOLDERS_TO_FIND = 3
/** Lookups dial many peers, so few run at once. Those that find the queue full are left for the next search. */
const MAX_RUNNING = 4
const MAX_WAITING = 64
/** A search takes up to three lookups, and each of those dials some twenty peers. A guess. */
export const DHT_SEARCH_RATE = { burst: 4, perSecond: 0.05 }
/** Authors whose records this peer says that it holds. */
const MAX_PROVIDED = 1024

export interface Located {
  readonly id: string
  readonly addresses: string[]
}

/** The key under which peers say that they hold an absent author's records. */
export function holderKey(author: string): CID {
  const digest = createSha256()
    .update(toUtf8(`trustmesh/holder/1 ${author}`))
    .digest()
  return CID.createV1(RAW_CODEC, createDigest(SHA_256, digest))
}

function locate({ id, multiaddrs }: PeerInfo): Located {
  return { id: id.toString(), addresses: multiaddrs.map((address) => addressOfPeer(address, id.toString())) }
}

/** What trustmesh asks of the DHT. A lookup that fails finds nothing. */
export class Dht {
  private readonly stopping = sharedAbortController()
  private readonly waiting: (() => void)[] = []
  private running = 0
  readonly searches = new TokenBucket(DHT_SEARCH_RATE)
  /** For each author, the peers that have noted this one as a holder. */
  private readonly provided = new Map<string, Set<string>>()
  private readonly renewing = new Set<string>()

  constructor(private readonly kad: KadDHT) {}

  stop(): void {
    this.stopping.abort()
  }

  /** Runs work that makes lookups, in its turn. Resolves to undefined where it fails, or too much is waiting. */
  async inTurn<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    if (this.waiting.length >= MAX_WAITING) return undefined
    if (this.running < MAX_RUNNING) this.running++
    else await new Promise<void>((resolve) => this.waiting.push(resolve))
    const result = this.stopping.signal.aborted ? undefined : await work().catch(() => undefined)
    const next = this.waiting.shift()
    if (next) next()
    else this.running--
    return result
  }

  async findPeer(peer: string): Promise<string[]> {
    const addresses: string[] = []
    await this.query(
      (signal) => this.kad.findPeer(peerIdFromString(peer), { signal, useCache: false }),
      (event) => {
        if (event.name === 'FINAL_PEER' && event.peer.id.toString() === peer)
          addresses.push(...locate(event.peer).addresses)
        return addresses.length > 0
      },
    )
    return addresses
  }

  async findHolders(author: string): Promise<Located[]> {
    const holders = new Map<string, Located>()
    await this.query(
      (signal) => this.kad.findProviders(holderKey(author), { signal }),
      (event) => {
        for (const holder of event.name === 'PROVIDER' ? event.providers.map(locate) : [])
          holders.set(holder.id, holder)
        return holders.size >= HOLDERS_TO_FIND
      },
    )
    return [...holders.values()].slice(0, HOLDERS_TO_FIND)
  }

  /** Says that this peer holds an author's records. kad-dht repeats it until it is withdrawn. */
  async provide(author: string): Promise<void> {
    if (this.provided.has(author) || this.provided.size >= MAX_PROVIDED) return
    await this.announce(author)
  }

  /** Repeats what a peer was told, since it may have restarted and forgotten. kad-dht would wait up to a day. */
  async provideAgain(peer: string): Promise<void> {
    if (this.renewing.has(peer)) return
    this.renewing.add(peer)
    for (const [author, takers] of [...this.provided]) {
      if (takers.has(peer)) await this.inTurn(async () => this.provided.has(author) && this.announce(author))
    }
    this.renewing.delete(peer)
  }

  withdraw(author: string): void {
    if (this.provided.delete(author)) this.kad.cancelReprovide(holderKey(author)).catch(() => {})
  }

  private async announce(author: string): Promise<void> {
    const takers = new Set<string>()
    this.provided.set(author, takers)
    await this.query(
      (signal) => this.kad.provide(holderKey(author), { signal }),
      (event) => {
        if (event.name === 'PEER_RESPONSE' && event.messageName === 'ADD_PROVIDER') takers.add(event.from.toString())
        return false
      },
    )
    // kad-dht would go on repeating one that no peer has taken. The next search tries again.
    if (takers.size === 0) this.withdraw(author)
  }

  private async query(
    start: (signal: AbortSignal) => AsyncIterable<QueryEvent>,
    isDone: (event: QueryEvent) => boolean,
  ): Promise<void> {
    await withDeadline(QUERY_TIMEOUT_MS, this.stopping.signal, async (signal) => {
      for await (const event of start(signal)) if (isDone(event)) return
    }).catch(() => {})
  }
}
