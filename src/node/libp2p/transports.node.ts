import { tcp } from '@libp2p/tcp'
import { webSockets } from '@libp2p/websockets'
import type { Libp2pOptions } from 'libp2p'
import { WebSocket } from 'ws'
import { VERSION } from '../version.js'

/** As on the web, an error that no one listens for ends no process. */
class QuietWebSocket extends WebSocket {
  constructor(...parameters: ConstructorParameters<typeof WebSocket>) {
    super(...parameters)
    this.on('error', () => {})
  }
}

/** Where `createNode` listens unless it is told. */
export const DEFAULT_LISTEN: readonly string[] = ['/ip4/127.0.0.1/tcp/0']

/** Why the built-in transports cannot listen on an address, if they cannot. */
export function listenFault(address: string): string | undefined {
  if (/^\/ip[46]\/[^/]+\/tcp\/\d+(\/ws)?$/.test(address)) return undefined
  return 'is not a TCP multiaddr such as /ip4/127.0.0.1/tcp/4777, or one with /ws at its end'
}

/** libp2p dials with the global `WebSocket`, which Node 20 lacks. It is supplied only once a dial needs it. */
const webSocketsOnAnyNode: ReturnType<typeof webSockets> = (components) => {
  const transport = webSockets()(components)
  const dial = transport.dial.bind(transport)
  transport.dial = (address, options) => {
    globalThis.WebSocket ??= QuietWebSocket as never
    return dial(address, options)
  }
  return transport
}

/** The options of libp2p that differ between Node and a browser. */
export function platformOptions(
  idleTimeoutMs?: number,
): Pick<Libp2pOptions, 'nodeInfo' | 'transports' | 'connectionGater'> {
  return {
    nodeInfo: { name: 'trustmesh', version: VERSION, userAgent: `trustmesh/${VERSION}` },
    transports: [
      tcp({ inboundSocketInactivityTimeout: idleTimeoutMs, outboundSocketInactivityTimeout: idleTimeoutMs }),
      webSocketsOnAnyNode,
    ],
  }
}
