import type { Driver } from '../net/driver.js'
import type { Network } from '../net/network.js'
import type { Signer } from '../records/identity.js'
import type { PinsAndNames } from './keys/pins-and-names.js'
import type { OwnRatings } from './ratings/own-ratings.js'
import type { ServiceSettings } from './settings.js'
import type { SolverHost } from './solver/host.js'
import type { Views } from './views/views.js'

/** What explanations, proofs and the local view use of a started service. */
export interface EngineParts {
  readonly settings: ServiceSettings
  readonly signer: Signer
  readonly driver: Driver
  readonly network: Network
  readonly host: SolverHost
  readonly ratings: OwnRatings
  readonly marks: PinsAndNames
  readonly views: Views
}
