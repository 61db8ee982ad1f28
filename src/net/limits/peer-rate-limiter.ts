import { type Rate, TokenBucket } from '../../util/token-bucket.js'

/** What one peer may do. All are guesses, set well above what this implementation does itself. */
export const PEER_RATES = {
  streams: { burst: 64, perSecond: 1 },
  hellos: { burst: 32, perSecond: 1 },
  /** A released peer's subscriptions to records that this node neither has nor seeks. */
  unheldSubscriptions: { burst: 16_384, perSecond: 256 },
  /** Topics that this node does not follow. Each may cost a signature. */
  idleTopics: { burst: 512, perSecond: 1 },
  /** Counted by the authors mentioned or asked for. A peer that passes this is not refused, but read more slowly. */
  work: { burst: 1_048_576, perSecond: 65_536 },
  /** Counted by the peers asked about. */
  addressQueries: { burst: 2048, perSecond: 256 },
  /** Questions for raters, a proof or a hub's entries, which search the held statements. */
  searches: { burst: 128, perSecond: 8 },
  badRecords: { burst: 16, perSecond: 0.1 },
} as const satisfies Record<string, Rate>

export type Act = keyof typeof PEER_RATES

/** Identities are free, so what is costly is also limited for all strangers together. */
export const STRANGER_RATES = {
  idleTopics: { burst: 2048, perSecond: 128 },
  work: { burst: 4_194_304, perSecond: 262_144 },
  searches: { burst: 512, perSecond: 32 },
} as const satisfies Partial<Record<Act, Rate>>

export const BAN_MS = 600_000
/** Allowances and bans outlive a connection, for this many peers each. */
export const MAX_REMEMBERED_PEERS = 4096

function remember<Value>(peers: Map<string, Value>, peer: string, value: Value): void {
  peers.delete(peer)
  peers.set(peer, value)
  if (peers.size > MAX_REMEMBERED_PEERS) peers.delete(peers.keys().next().value as string)
}

/** How often each peer has done what, and who is refused for now. */
export class PeerRateLimiter {
  private readonly buckets = new Map<string, Partial<Record<Act, TokenBucket>>>()
  private readonly ofStrangers: Partial<Record<Act, TokenBucket>> = Object.fromEntries(
    Object.entries(STRANGER_RATES).map(([act, rate]) => [act, new TokenBucket(rate)]),
  )
  private readonly banEndsAt = new Map<string, number>()

  constructor(private readonly isReliedOn: (peer: string) => boolean) {}

  allows(peer: string, act: Act, cost = 1): boolean {
    const own = this.buckets.get(peer) ?? {}
    remember(this.buckets, peer, own)
    own[act] ??= new TokenBucket(PEER_RATES[act])
    if (!own[act].take(cost)) return false
    const shared = this.ofStrangers[act]
    return shared === undefined || this.isReliedOn(peer) || shared.take(cost)
  }

  ban(peer: string): void {
    remember(this.banEndsAt, peer, performance.now() + BAN_MS)
  }

  isBanned(peer: string): boolean {
    return (this.banEndsAt.get(peer) ?? 0) > performance.now()
  }
}
