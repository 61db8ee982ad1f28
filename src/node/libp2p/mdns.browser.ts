import { TrustmeshError } from '../../errors.js'
import type * as Node from './mdns.node.js'

export const loadMdns: typeof Node.loadMdns = async () => {
  throw new TrustmeshError('INVALID_CONFIG', 'The option mdns cannot be used in a browser')
}
