import type { StandingOptions } from '../options.js'
import { type ReputationFactory, WatchedView } from './service-ref.js'

/** gossipsub weights this by 10, and its thresholds are -10, -50 and -80. So a standing counts in percent. */
const SCALE = 10

/** For gossipsub's `scoreParams.appSpecificScore`: ten times a peer's standing. */
export function appSpecificScore(trust: ReputationFactory, options: StandingOptions = {}): (peer: string) => number {
  const view = new WatchedView(trust, options)
  return (peer) => SCALE * view.standing(peer)
}
