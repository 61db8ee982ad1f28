import { memberRoutes } from '../federation/member-routes.js'
import { federationRoutes } from '../federation/routes.js'
import type { RouteTable } from '../route.js'
import { backupRoutes } from './backup.js'
import { dashboardRoutes } from './dashboard.js'
import { eigentrustRoutes } from './eigentrust.js'
import { explanationRoutes } from './explanation.js'
import { graphRoutes } from './graph.js'
import { nameRoutes } from './names.js'
import { operationRoutes } from './operations.js'
import { peerRoutes } from './peers.js'
import { pinRoutes } from './pins.js'
import { proofRoutes } from './proofs.js'
import { ratingRoutes } from './ratings.js'
import { scoreRoutes } from './scores.js'
import { statusRoutes } from './status.js'

/** What a daemon serves that is in no federation. There, the federation's own routes say how to join one. */
export const plainRoutes = {
  ...statusRoutes,
  ...peerRoutes,
  ...ratingRoutes,
  ...scoreRoutes,
  ...explanationRoutes,
  ...pinRoutes,
  ...nameRoutes,
  ...proofRoutes,
  ...backupRoutes,
  ...graphRoutes,
  ...dashboardRoutes,
  ...federationRoutes,
  ...operationRoutes,
  ...eigentrustRoutes,
} satisfies RouteTable

/** What a member of a federation serves. The OpenAPI document describes it, and the client takes its types from it. */
export const routes = { ...plainRoutes, ...memberRoutes } satisfies RouteTable

export type Routes = typeof routes
