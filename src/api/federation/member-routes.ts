// The common routes that answer differently on a member of a federation. Other daemons serve the plain ones.
import type { ViewChoice } from '../../federation/federation.js'
import type { Schema } from '../../util/schema.js'
import { type Call, type Route, route } from '../route.js'
import { operationRoutes } from '../routes/operations.js'
import { scoreRoutes } from '../routes/scores.js'
import { statusRoutes } from '../routes/status.js'
import { federationMetrics } from './metrics.js'
import { FEDERATION_STATUS, federationOf, type MemberServices, STALE } from './routes.js'

function withFields(reply: Schema | undefined, optional: Record<string, Schema>): Schema {
  return { ...reply, properties: { ...reply?.properties, ...optional } }
}

/** Has the federation answer a route about scores, where the request is for the global view of its topic. */
function withFederatedView<Query, Body, Reply>(
  plain: Route<Query, Body, Reply>,
): Route<Query, Body, Reply & { stale?: string[] }> {
  return {
    ...plain,
    reply: withFields(plain.reply, { stale: STALE }),
    handle(services: MemberServices, call) {
      const { body, query } = call as Call<ViewChoice, ViewChoice | undefined>
      const { federation } = services
      const scorer = federation?.serves(body ?? query) ? federation : services.scorer
      return plain.handle({ ...services, scorer }, call) as Promise<Reply & { stale?: string[] }>
    },
  }
}

const status = statusRoutes['GET /v1/status']

export const memberRoutes = {
  'GET /v1/score': withFederatedView(scoreRoutes['GET /v1/score']),
  'GET /v1/scores': withFederatedView(scoreRoutes['GET /v1/scores']),
  'POST /v1/scores': withFederatedView(scoreRoutes['POST /v1/scores']),
  'GET /v1/status': route({
    summary: status.summary,
    query: status.query,
    reply: withFields(status.reply, { federation: FEDERATION_STATUS }),
    handle: async (services: MemberServices, call) => ({
      ...(await status.handle(services, call)),
      federation: await services.federation?.status(),
    }),
  }),
  'GET /metrics': route({
    ...operationRoutes['GET /metrics'],
    async handle(services) {
      const { renderMetrics } = await import('../metrics.js')
      const more = federationMetrics(await federationOf(services).status())
      return renderMetrics(await services.node.status(), services.events.size, more)
    },
  }),
}
