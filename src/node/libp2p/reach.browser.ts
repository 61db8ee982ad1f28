import { identify, identifyPush } from '@libp2p/identify'
import type * as Node from './reach.node.js'
import { MAX_CIRCUITS, relayTransport } from './relay-transport.js'

/** A page cannot be dialled, so it is no relay. It can dial few of a DHT's peers, whose code would add 69 kB. */
export const loadReach: typeof Node.loadReach = async () => ({ identify, identifyPush, MAX_CIRCUITS, relayTransport })
