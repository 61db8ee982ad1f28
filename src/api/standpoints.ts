import { quote, TrustmeshError } from '../errors.js'
import { usualSpelling } from '../records/peer-spelling.js'
import type { Services } from './route.js'

/** The services that answer a request, which may name another peer of the testnet in `Trustmesh-Peer`. */
export function servicesFor(own: Services, peer: string | string[] | undefined): Services {
  if (peer === undefined) return own
  const chosen = own.standpoints.get(usualSpelling(String(peer)))
  if (!chosen) throw new TrustmeshError('NOT_FOUND', `This server does not answer for the peer ${quote(String(peer))}`)
  // Sessions stay those of this server, where the caller signed in.
  return { ...chosen.services, sessions: own.sessions }
}
