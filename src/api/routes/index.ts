import type { RouteTable } from '../route.js'
import { backupRoutes } from './backup.js'
import { dashboardRoutes } from './dashboard.js'
import { eigentrustRoutes } from './eigentrust.js'
import { federationRoutes } from './federation.js'
import { graphRoutes } from './graph.js'
import { insightRoutes } from './insight.js'
import { operationRoutes } from './operations.js'
import { peerRoutes } from './peers.js'
import { ratingRoutes } from './ratings.js'
import { scoreRoutes } from './scores.js'
import { statusRoutes } from './status.js'

/** The server serves this table, the OpenAPI document describes it, and the client takes its types from it. */
export const routes = {
  ...statusRoutes,
  ...peerRoutes,
  ...ratingRoutes,
  ...scoreRoutes,
  ...insightRoutes,
  ...backupRoutes,
  ...graphRoutes,
  ...dashboardRoutes,
  ...federationRoutes,
  ...operationRoutes,
  ...eigentrustRoutes,
} satisfies RouteTable

export type Routes = typeof routes
