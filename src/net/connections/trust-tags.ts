import type { ReputationComponents } from '../components.js'
import { TRUSTED_TAG } from './ownership.js'

/** Of libp2p's 0 to 100. It is low, so that an application's own tags count for more. */
const TAG_VALUE = 10
/** Only connected peers' tags are kept true, so those of the others must lapse. */
const TAG_LIFETIME_MS = 3600_000

/** Tags the trusted among the connected peers, so that whatever prunes the node's connections takes others first. */
export class TrustTags {
  /** When each tag was written. */
  private tagged = new Map<string, number>()

  constructor(
    private readonly components: ReputationComponents,
    private readonly isTrusted: (peer: string) => boolean,
  ) {}

  /** A node that is under half full is far from pruning, and is spared the writes. */
  readonly update = (): void => {
    const { connectionManager, peerStore } = this.components
    const connections = connectionManager.getConnections()
    if (2 * connections.length < connectionManager.getMaxConnections()) return
    const [now, tagged] = [Date.now(), new Map<string, number>()]
    for (const { remotePeer } of connections) {
      const peer = remotePeer.toString()
      const [isTrusted, writtenAt] = [this.isTrusted(peer), tagged.get(peer) ?? this.tagged.get(peer)]
      const isFresh = writtenAt !== undefined && Math.abs(now - writtenAt) < TAG_LIFETIME_MS / 2
      if (isTrusted) tagged.set(peer, isFresh ? writtenAt : now)
      if (isTrusted ? isFresh : writtenAt === undefined) continue
      const tags = { [TRUSTED_TAG]: isTrusted ? { value: TAG_VALUE, ttl: TAG_LIFETIME_MS } : undefined }
      peerStore.merge(remotePeer, { tags }).catch(() => this.tagged.delete(peer))
    }
    this.tagged = tagged
  }
}
