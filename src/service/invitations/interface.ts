import type { AbortOptions } from '@libp2p/interface'
import type { Rating } from '../../graph/rating.js'
import type { PeerStatus } from '../../net/peer-status.js'
import type { JoinOptions } from '../options.js'

/** What `invite` gives. */
export interface Invitation {
  /** One signed line of text, for another peer's `join`. It is no secret, and grants nothing. */
  invitation: string
  /** The addresses in it, relayed ones included. */
  addresses: string[]
  /** Why others may be unable to use it. */
  warnings: string[]
}

/** What `join` did. */
export interface JoinResult {
  /** The peer that invited this one. */
  peer: PeerStatus
  /** This peer's hubs from now on. */
  hubs: { id: string; weight: number }[]
  /** Whether they were taken from the invitation. */
  tookHubs: boolean
  /** Whether the invitation names other hubs or weights, which were passed over. */
  hubsDiffer: boolean
  /** The rating that `trust` gave. */
  rating?: Rating
}

/** Joining with one line of text. What `createNode` and `reputation` make has these methods beside those of `Reputation`. */
export interface Invitations {
  /** Signs this peer's id, its usable addresses and its hubs. */
  invite(options?: AbortOptions): Promise<Invitation>
  /**
   * Connects to the peer that made an invitation, and remembers it. A node with no hubs takes the invitation's, and
   * keeps them over restarts. An invitation that is damaged, or whose peer cannot be reached, changes nothing.
   */
  join(invitation: string, options?: JoinOptions): Promise<JoinResult>
}
