import type { Connection } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { type Multiaddr, multiaddr } from '@multiformats/multiaddr'
import { messageOf, printable, quote, TrustmeshError } from '../errors.js'
import { usualSpelling } from '../records/peer-spelling.js'

/** The limit in the .proto. */
export const MAX_ADDRESSES = 16
const MAX_ADDRESS_BYTES = 512
const LOOPBACK = /^\/(ip4\/(127|0)\.|ip6\/::1?\/|ip6\/::ffff:|dns[46]?\/localhost\/|unix\/)/
const PRIVATE =
  /^\/(ip4\/(10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.|ip6\/f([cd].|e[89ab]).:)/

/** With each peer id in it in base 58, since ids are compared as text. */
export function respellPeers(address: Multiaddr): Multiaddr {
  const parts = address.getComponents()
  return multiaddr(
    parts.map(({ code, name, value }) => ({
      code,
      name,
      value: name === 'p2p' && value ? usualSpelling(value) : value,
    })),
  )
}

/** Checks an address that a user gave. */
export function toMultiaddr(address: string | Multiaddr): Multiaddr {
  try {
    const parsed = respellPeers(multiaddr(typeof address === 'string' ? address.trim() : address))
    if (parsed.getComponents().length === 0) throw new Error('it is empty')
    const id = peerOf(parsed)
    if (id !== undefined) peerIdFromString(id)
    return parsed
  } catch (cause) {
    const example = '/ip4/192.0.2.1/tcp/4777/p2p/12D3KooW...'
    const message = `${quote(String(address))} is not an address such as ${example}: ${printable(messageOf(cause))}`
    throw new TrustmeshError('INVALID_INPUT', message, { cause })
  }
}

export function peerOf(address: Multiaddr): string | undefined {
  const last = address.getComponents().at(-1)
  return last?.name === 'p2p' ? last.value : undefined
}

/** With the peer's id at the end, so that no one else can answer. */
export function addressOfPeer(address: Multiaddr, peer: string): string {
  return peerOf(address) === undefined ? `${address}/p2p/${peer}` : address.toString()
}

export function isLoopback(address: string): boolean {
  return LOOPBACK.test(address)
}

/** Whether an address leads nowhere from the internet: RFC 1918, 3927, 4193 and 6598, and loopback. */
export function isPrivate(address: string): boolean {
  return PRIVATE.test(address) || isLoopback(address)
}

type Teller = Pick<Connection, 'remoteAddr' | 'direction'>

/** A WebSocket that comes in from loopback is most often a proxy's, on a distant visitor's behalf. */
function isOnThisMachine({ remoteAddr, direction }: Teller): boolean {
  const isWebSocket = remoteAddr.getComponents().some(({ name }) => name === 'ws')
  return isLoopback(remoteAddr.toString()) && !(isWebSocket && direction === 'inbound')
}

/** The usable ones among the addresses that were given for a peer. A distant peer cannot send us to this machine. */
export function readAddresses(encoded: readonly Uint8Array[], peer: string, teller?: Teller): string[] {
  const isNearby = teller !== undefined && isOnThisMachine(teller)
  return encoded.flatMap((bytes) => {
    try {
      if (bytes.length === 0 || bytes.length > MAX_ADDRESS_BYTES) return []
      const address = multiaddr(bytes)
      // A host name may hold a slash, and as text it would then be another address, or none.
      if (!multiaddr(address.toString()).equals(address)) return []
      const text = addressOfPeer(address, peer)
      return (peerOf(address) ?? peer) === peer && (isNearby || !isLoopback(text)) ? [text] : []
    } catch {
      return []
    }
  })
}

export function writeAddresses(addresses: readonly (string | Multiaddr)[]): Uint8Array<ArrayBuffer>[] {
  return addresses.slice(0, MAX_ADDRESSES).map((address) => new Uint8Array(multiaddr(address).bytes))
}
