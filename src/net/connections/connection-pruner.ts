import type { Connection } from '@libp2p/interface'
import type { ReputationComponents } from '../components.js'

/** Streams that are open on any connection, and are no reason to keep one. */
const AMBIENT_PROTOCOL = /^$|^\/(trustmesh\/(records|kad)|meshsub|ipfs\/(id|ping))\//
/** So many places are kept free, since libp2p turns away every newcomer once it is full, before it knows who it is. */
const FREE_PLACES = 8

/** Whether the application, a relay or a federation has a stream on a connection. */
export function isUsedByOthers({ streams }: Connection): boolean {
  return streams.some(({ protocol }) => !AMBIENT_PROTOCOL.test(protocol ?? ''))
}

export function hangUp(connection: Connection): void {
  connection.close().catch((error) => connection.abort(error))
}

/** Makes room in a node that is nearly full, by closing the oldest connections of strangers. */
export class ConnectionPruner {
  constructor(
    private readonly components: ReputationComponents,
    private readonly isTrusted: (peer: string) => boolean,
  ) {}

  start(): void {
    this.components.events.addEventListener('connection:open', this.makeRoom)
  }

  stop(): void {
    this.components.events.removeEventListener('connection:open', this.makeRoom)
  }

  private readonly makeRoom = (): void => void this.closeStrangers()

  private async closeStrangers(): Promise<void> {
    const { connectionManager, peerStore } = this.components
    const most = connectionManager.getMaxConnections()
    const limit = most - Math.min(FREE_PLACES, Math.floor(most / 4))
    const open = (): Connection[] => connectionManager.getConnections().filter(({ status }) => status === 'open')
    if (open().length <= limit) return
    for (const connection of open().sort((a, b) => a.timeline.open - b.timeline.open)) {
      if (this.isTrusted(connection.remotePeer.toString()) || isUsedByOthers(connection)) continue
      // A tag is how an application, or a relay, says that it values a peer. The DHT tags whomever it meets.
      const tags = (await peerStore.get(connection.remotePeer).catch(() => undefined))?.tags ?? []
      if ([...tags].some(([name, { value }]) => value > 0 && !/kad/.test(name))) continue
      if (open().length <= limit) return
      hangUp(connection)
    }
  }
}
