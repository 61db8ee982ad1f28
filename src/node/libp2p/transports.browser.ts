import type * as Node from './transports.node.js'
import { webSocketTransport } from './websockets.js'

export const DEFAULT_LISTEN: typeof Node.DEFAULT_LISTEN = []

export const listenFault: typeof Node.listenFault = () =>
  'cannot be used in a browser, which is reached through /p2p-circuit'

export const platformOptions: typeof Node.platformOptions = async () => ({
  nodeInfo: { name: 'trustmesh', version: 'browser', userAgent: 'trustmesh/browser' },
  transports: [webSocketTransport],
  // libp2p would refuse a daemon on this machine or its network. The browser itself keeps an HTTPS page from plain ws.
  connectionGater: { denyDialMultiaddr: () => false },
  // libp2p would ask Cloudflare and Google about any /dnsaddr that a peer names.
  dns: { query: () => Promise.reject(new Error('a browser cannot look up /dnsaddr')) },
})
