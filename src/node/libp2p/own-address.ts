import { multiaddr } from '@multiformats/multiaddr'
import { quote, TrustmeshError } from '../../errors.js'
import { respellPeers } from '../../net/addresses.js'
import { isRelayed } from './discovery-services.js'

const TCP_LISTEN_ADDRESS = /^\/ip[46]\/[^/]+\/tcp\/\d+$/

/** Checks an address of this peer's own, and returns it in its usual spelling. */
export function checkAddress(setting: 'listen' | 'announce', address: string): string {
  try {
    const text = respellPeers(multiaddr(address)).toString()
    if (setting === 'listen' ? TCP_LISTEN_ADDRESS.test(text) || isRelayed(text) : text !== '/') return text
  } catch {}
  throw new TrustmeshError(
    'INVALID_CONFIG',
    `The ${setting} address ${quote(address)} is not a TCP multiaddr such as /ip4/127.0.0.1/tcp/4777`,
  )
}
