import { transportSymbol } from '@libp2p/interface'
import { tcp } from '@libp2p/tcp'
import type { webSockets } from '@libp2p/websockets'
import type { Libp2pOptions } from 'libp2p'
import { VERSION } from '../version.js'

/** Where `createNode` listens unless it is told. */
export const DEFAULT_LISTEN: readonly string[] = ['/ip4/127.0.0.1/tcp/0']

/** Why the built-in transports cannot listen on an address, if they cannot. */
export function listenFault(address: string): string | undefined {
  if (/^\/ip[46]\/[^/]+\/tcp\/\d+(\/ws)?$/.test(address)) return undefined
  return 'is not a TCP multiaddr such as /ip4/127.0.0.1/tcp/4777, or one with /ws at its end'
}

/** Dials WebSockets, and loads their code only then: it would add 4 MB to every node, and slow its start. */
const webSocketDialer: ReturnType<typeof webSockets> = (components) => ({
  [transportSymbol]: true,
  [Symbol.toStringTag]: 'trustmesh/websocket-dialer',
  dialFilter: (addresses) => addresses.filter((address) => /\/wss?(\/p2p\/\w+)?$/.test(address.toString())),
  dial: async (address, options) =>
    (await import('./websockets.node.js')).nodeWebSockets(components).dial(address, options),
  listenFilter: () => [],
  createListener() {
    throw new Error('This transport only dials')
  },
})

/** The options of libp2p that differ between Node and a browser. */
export async function platformOptions(
  listen: readonly string[],
  idleTimeoutMs?: number,
): Promise<Pick<Libp2pOptions, 'nodeInfo' | 'transports' | 'connectionGater' | 'dns'>> {
  const acceptsWebSockets = listen.some((address) => address.endsWith('/ws'))
  return {
    nodeInfo: { name: 'trustmesh', version: VERSION, userAgent: `trustmesh/${VERSION}` },
    transports: [
      tcp({ inboundSocketInactivityTimeout: idleTimeoutMs, outboundSocketInactivityTimeout: idleTimeoutMs }),
      acceptsWebSockets ? (await import('./websockets.node.js')).nodeWebSockets : webSocketDialer,
    ],
  }
}
