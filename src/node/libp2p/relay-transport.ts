import { type CircuitRelayTransportComponents, circuitRelayTransport } from '@libp2p/circuit-relay-v2'
import type { Listener, TopologyFilter, Transport } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { unref } from '#platform/util/runtime'

/** The circuits that one peer may open through one relay. libp2p's defaults are 32 at the relay and 64 at the peer. */
export const MAX_CIRCUITS = 300
/** The pause before asking a relay again doubles from the first to the last. */
const RETRY_MS = { first: 250, last: 15_000 }

/** For a peer that listens on any relay. libp2p's own filter would pass over each one that it has met before. */
const EVERY_RELAY: TopologyFilter = { has: () => false, add: () => {}, remove: () => {} }

/** Listens again whenever the listener has lost its addresses. A relay that restarts forgets its reservations. */
function keepListening(listener: Listener, listen: () => Promise<void>): void {
  let timer: NodeJS.Timeout | undefined
  let isClosed = false
  const renew = (delayMs: number): void => {
    if (isClosed || timer || listener.getAddrs().length > 0) return
    timer = unref(
      setTimeout(async () => {
        await listen().catch(() => {})
        timer = undefined
        renew(Math.min(2 * delayMs, RETRY_MS.last))
      }, delayMs),
    )
  }
  listener.addEventListener('listening', () => renew(RETRY_MS.first))
  listener.addEventListener('close', () => {
    isClosed = true
    clearTimeout(timer)
  })
}

/** libp2p's transport through relays, with room for more circuits, and with reservations that outlive a relay's restart. */
export function relayTransport(components: CircuitRelayTransportComponents): Transport {
  const transport = circuitRelayTransport({ discoveryFilter: EVERY_RELAY })(components)
  const [dial, createListener] = [transport.dial.bind(transport), transport.createListener.bind(transport)]
  // The options of a dial are also those of the stream that asks the relay for a circuit.
  const streamOptions = { maxOutboundStreams: MAX_CIRCUITS }
  transport.dial = (address, options) => dial(address, { ...options, ...streamOptions })
  transport.createListener = (options) => {
    const listener = createListener(options)
    const listen = listener.listen.bind(listener)
    listener.listen = async (address: Multiaddr) => {
      await listen(address)
      const namesRelay = address.getComponents().length > 1
      if (namesRelay) keepListening(listener, () => listen(address))
    }
    return listener
  }
  return transport
}
