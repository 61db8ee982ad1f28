import type { Protocol } from '../../protocol/protocol.js'
import { TokenBucket } from '../../util/token-bucket.js'
import type { Connector } from '../connections/connector.js'
import type { Dht } from './dht.js'

const FIRST_GAP_MS = 1000
const MAX_GAP_MS = 10 * 60_000
/** An author whose records are held is mostly just restarting, and all its followers would search at once. A guess. */
const PATIENCE_MS = 30_000
const MAX_REMEMBERED = 4096
/** For searches that nothing waits for. Each takes three lookups, and one that is put off follows the next failed dial. */
const UNHURRIED_RATE = { burst: 16, perSecond: 0.5 }

/** Turns to the DHT for an author that no linked peer could find: for the author itself, then for holders of its records. */
export class AuthorSearch {
  private readonly lastSearches = new Map<string, { firstAt: number; at: number; gapMs: number }>()
  private readonly unhurried = new TokenBucket(UNHURRIED_RATE)

  constructor(
    private readonly dht: Dht,
    private readonly connector: Connector,
    private readonly protocol: Protocol,
  ) {}

  missed(author: string): void {
    const isHeld = this.protocol.holdsRecordsOf(author)
    // A full peer holds the statements of very many absent authors, and cannot look for them all.
    if (!this.protocol.keptPeers.has(author) && isHeld) return
    // While linked peers have many requests to answer, a missing record is likely to be on its way.
    const isCatchingUp = [...this.protocol.topics.values()].some(({ catchingUp }) => catchingUp)
    const last = this.lastSearches.get(author)
    const at = performance.now()
    if (last && at < last.at + last.gapMs) return
    if ((isHeld || isCatchingUp) && !this.unhurried.take()) return
    if (this.lastSearches.size === MAX_REMEMBERED) this.lastSearches.clear()
    const firstAt = last?.firstAt ?? at
    this.lastSearches.set(author, { firstAt, at, gapMs: last ? Math.min(MAX_GAP_MS, 2 * last.gapMs) : FIRST_GAP_MS })
    const canWait = isHeld && at < firstAt + PATIENCE_MS
    this.dht.inBackground(author, () => (canWait ? this.dht.provide(author) : this.search(author)))
  }

  found(author: string): void {
    this.lastSearches.delete(author)
    this.dht.withdraw(author)
  }

  private async search(author: string): Promise<void> {
    const { dht, connector, protocol } = this
    if (await connector.reachAt(author, await dht.findPeer(author))) return
    // The state machine asks each new link for what it lacks.
    for (const { id, addresses } of await dht.findHolders(author)) {
      if (id !== protocol.settings.id) await connector.reachAt(id, addresses)
    }
    if (protocol.holdsRecordsOf(author)) await dht.provide(author)
  }
}
