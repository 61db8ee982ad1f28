import { multiaddr } from '@multiformats/multiaddr'
import { listenFault } from '#platform/node/libp2p/transports'
import { quote, TrustmeshError } from '../../errors.js'
import { respellPeers } from '../../net/addresses.js'
import { isRelayed } from './discovery-services.js'

/**
 * Checks an address of this peer's own, and returns it in its usual spelling.
 * @param hasOwnTransports Only libp2p can tell on what an application's transports listen.
 */
export function checkAddress(setting: 'listen' | 'announce', address: string, hasOwnTransports = false): string {
  let fault: string | undefined
  try {
    const text = respellPeers(multiaddr(address)).toString()
    fault = setting === 'announce' || hasOwnTransports || isRelayed(text) ? undefined : listenFault(text)
    if (fault === undefined && text !== '/') return text
  } catch {}
  fault ??= 'is not a TCP multiaddr such as /ip4/127.0.0.1/tcp/4777'
  throw new TrustmeshError('INVALID_CONFIG', `The ${setting} address ${quote(address)} ${fault}`)
}
