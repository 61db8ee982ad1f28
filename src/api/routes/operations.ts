import { object } from '../../util/schema.js'
import { route } from '../route.js'
import { fields, TEXT } from './shapes.js'

const PROMETHEUS_TEXT = 'text/plain; version=0.0.4; charset=utf-8'

export const operationRoutes = {
  'GET /healthz': route({
    summary: 'Whether the daemon is up',
    open: true,
    query: object({
      challenge: { ...TEXT, description: 'Random text, to be answered with a proof of which daemon this is' },
    }),
    reply: fields({ status: { enum: ['ok'] } }, { proof: TEXT }),
    handle: ({ answerChallenge }, { query: { challenge } }) => ({
      status: 'ok',
      proof: challenge === undefined ? undefined : answerChallenge(challenge),
    }),
  }),
  'GET /metrics': route({
    summary: 'Metrics for Prometheus',
    replyType: PROMETHEUS_TEXT,
    async handle({ node, events }) {
      // A daemon that nobody scrapes need not hold prom-client in memory.
      const { renderMetrics } = await import('../metrics.js')
      return renderMetrics(await node.status(), events.size)
    },
  }),
  'GET /v1/openapi.json': route({
    summary: 'The OpenAPI document of this API',
    reply: { type: 'object' },
    handle: ({ describe }) => describe(),
  }),
}
