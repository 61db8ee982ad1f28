import { object, PRETRUST, type Value } from '../util/schema.js'

const MEMBER = object(
  {
    name: { type: 'string', description: 'Letters, digits, dots, dashes and underscores. It owns the ids user@name' },
    id: { type: 'string', description: 'Its peer id, from: trustmesh id --offline' },
    address: {
      anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }],
      description: 'Its multiaddr, or several. Without one, it has to connect to the others',
    },
  },
  ['name', 'id'],
)

export const FEDERATION = object(
  {
    members: { type: 'array', items: MEMBER, description: 'All members, this one included' },
    topic: { type: 'string', default: 'default', description: 'The topic whose global view the federation gives' },
    algorithm: { enum: ['eigentrust', 'pagerank', 'dirichletrank', 'twostage'], default: 'eigentrust' },
    pretrust: { ...PRETRUST, description: 'The pre-trusted ids. With none, every id starts alike' },
    damping: { type: 'number', minimum: 0, maximum: 0.99, default: 0.85 },
    mu: { type: 'number', minimum: 0.001, default: 20, description: 'For dirichletrank and twostage' },
    tolerance: { type: 'number', minimum: 1e-12, maximum: 1, default: 1e-6, description: 'The error bound to reach' },
    prior: { type: 'number', minimum: 0, description: 'The prior of standing' },
    standby: {
      type: 'integer',
      minimum: 0,
      maximum: 10_000_000,
      default: 10_000,
      description: "How many of each other member's best subjects to keep, for answering while it is away",
    },
  },
  ['members'],
)

export type FederationSettings = Value<typeof FEDERATION>

export const FEDERATION_SETTING = {
  anyOf: [FEDERATION, { type: 'string' }],
  description: 'The federation to be a member of: a configuration file that describes it',
} as const
