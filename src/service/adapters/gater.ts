import type { ConnectionGater, PeerId } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { quote, TrustmeshError } from '../../errors.js'
import type { StandingOptions } from '../options.js'
import { type ReputationFactory, WatchedView } from './service-ref.js'

/** A guess. At 0, the least trusted of raters could shut any newcomer out. */
const DEFAULT_MIN_STANDING = -0.5

/** The options of `connectionGater`. */
export interface GaterOptions extends StandingOptions {
  /** Peers below this are refused: -0.5 by default. A stranger stands at 0. */
  minStanding?: number
  /** Peers that are never refused, such as relays. */
  allow?: readonly (PeerId | string)[]
}

function toAllowed(allow: GaterOptions['allow'] = []): Set<string> {
  const refuse = (value: unknown): never => {
    throw new TrustmeshError('INVALID_INPUT', `allow must be a list of peer ids, and ${quote(value)} does not fit`)
  }
  const toId = (peer: PeerId | string): string => {
    try {
      return peerIdFromString(String(peer)).toString()
    } catch {
      return refuse(peer)
    }
  }
  return new Set(Array.isArray(allow) ? allow.map(toId) : refuse(allow))
}

/** For libp2p's `connectionGater`: refuses peers below a standing, and cuts off a connected one that falls below it. */
export function connectionGater(trust: ReputationFactory, options: GaterOptions = {}): ConnectionGater {
  const { minStanding = DEFAULT_MIN_STANDING } = options
  if (typeof minStanding !== 'number' || !(Math.abs(minStanding) <= 1)) {
    throw new TrustmeshError('INVALID_INPUT', `minStanding must be from -1 to 1, not ${quote(minStanding)}`)
  }
  const allowed = toAllowed(options.allow)
  const view = new WatchedView(trust, options)
  const isRefused = (peer: PeerId): boolean => view.standing(peer) < minStanding && !allowed.has(peer.toString())

  view.serviceRef.onEachRun((run) =>
    view.onChange(run, () => {
      // A graceful close would let the peer go on talking for as long as it stalled.
      for (const connection of run.components.connectionManager.getConnections()) {
        if (isRefused(connection.remotePeer))
          connection.abort(new TrustmeshError('UNAUTHORIZED', "The peer's standing is too low"))
      }
    }),
  )
  return {
    denyDialPeer: isRefused,
    denyInboundEncryptedConnection: isRefused,
    denyOutboundEncryptedConnection: isRefused,
    // A standing can fall during the rest of the handshake.
    denyInboundUpgradedConnection: isRefused,
    denyOutboundUpgradedConnection: isRefused,
    denyInboundRelayReservation: isRefused,
    denyInboundRelayedConnection: (_relay, peer) => isRefused(peer),
    denyOutboundRelayedConnection: (source, destination) => isRefused(source) || isRefused(destination),
  }
}
