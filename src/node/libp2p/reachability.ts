// Services that decide how others can reach this peer.
import type { ComponentLogger, IdentifyResult, Libp2pEvents, TypedEventTarget } from '@libp2p/interface'
import type { AddressManager, ConnectionManager, TransportManager } from '@libp2p/interface-internal'
import { type Multiaddr, multiaddr } from '@multiformats/multiaddr'
import { isLoopback, isPrivate } from '../../net/addresses.js'

interface Components {
  events: TypedEventTarget<Libp2pEvents>
  addressManager: AddressManager
  connectionManager: ConnectionManager
  transportManager: TransportManager
  logger: ComponentLogger
}

/** What a relay speaks, by the specification of circuit relay v2. */
const HOP_PROTOCOL = '/libp2p/circuit/relay/0.2.0/hop'

function hostOf(address: Multiaddr): string | undefined {
  return address.getComponents().find(({ name }) => name === 'ip4' || name === 'ip6')?.value
}

function directAddresses(transportManager: TransportManager): Multiaddr[] {
  return transportManager.getAddrs().filter((address) => !address.toString().includes('/p2p-circuit'))
}

/** Gives out the public addresses that this peer listens on. libp2p would hold them back until AutoNAT had tried them. */
export function publicAddresses({ events, addressManager, transportManager }: Components): object {
  const confirm = (): void => {
    for (const address of directAddresses(transportManager)) {
      if (!isPrivate(address.toString())) addressManager.confirmObservedAddr(address, { type: 'transport' })
    }
  }
  events.addEventListener('transport:listening', confirm)
  // The machine may have gained an address since.
  events.addEventListener('connection:open', confirm)
  return {}
}

/**
 * Accepts peers through a relay that has a host name. libp2p throws on comparing a name with its list of allowed
 * networks, so it is shown an IP address instead, under whose limits all such relays count as one host.
 */
export function namedRelays({ connectionManager }: Components): object {
  const accept = connectionManager.acceptIncomingConnection.bind(connectionManager)
  const standIn = { remoteAddr: { value: multiaddr('/ip4/0.0.0.0/tcp/0') } }
  connectionManager.acceptIncomingConnection = (connection) =>
    accept(connection.remoteAddr.toString().startsWith('/dns') ? Object.create(connection, standIn) : connection)
  return {}
}

/**
 * Starts to listen through relays once one sees this peer at a host on which it does not listen. The peer is then
 * behind NAT, or accepts only its own machine.
 */
export function autoRelay({ events, transportManager, logger }: Components): object {
  let isListening = false
  events.addEventListener('peer:identify', ({ detail }: CustomEvent<IdentifyResult>) => {
    const { connection, protocols, observedAddr } = detail
    const seenAt = observedAddr && hostOf(observedAddr)
    if (isListening || !seenAt || !connection.direct || !protocols.includes(HOP_PROTOCOL)) return
    // A relay behind a proxy sees everyone at a loopback address, so only a public one shows that this peer is open.
    const isProxied = isLoopback(observedAddr.toString()) && !isLoopback(connection.remoteAddr.toString())
    const isOpen = (own: Multiaddr): boolean => (isProxied ? !isPrivate(own.toString()) : hostOf(own) === seenAt)
    if (directAddresses(transportManager).some(isOpen)) return
    isListening = true
    transportManager.listen([multiaddr('/p2p-circuit')]).catch((error) => {
      isListening = false
      logger.forComponent('trustmesh:relay').error('could not listen through a relay: %e', error)
    })
  })
  events.addEventListener('stop', () => {
    isListening = false
  })
  return {}
}

/** For a relay transport that uses only relays which it has met. It would otherwise dial all over the DHT to find one. */
export function withoutRandomWalk<Given extends object>(components: Given): Given {
  return Object.create(components, { randomWalk: { value: { walk: () => [] } } })
}
