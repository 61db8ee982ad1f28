import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Reputation } from '../service/interface.js'
import type { Invitations } from '../service/invitations/interface.js'
import type { BackupEntry } from '../store/backup/format.js'
import type { Schema, Value } from '../util/schema.js'
import type { EigenTrustRunner } from './eigentrust/runner.js'
import type { EventStreams } from './events.js'
import type { Sessions } from './sessions.js'

/** The peers of a testnet by id, shared by their servers. Each server then answers for any of them, on one origin. */
export type Standpoints = Map<string, { name: string; services: Services }>

/** What handlers work with. It lasts as long as the server. */
export interface Services {
  node: Reputation & Invitations & { readonly addresses: string[] }
  /** Answers the routes about scores. It is the node, unless a route that wraps them puts another in its place. */
  scorer: Pick<Reputation, 'score' | 'scores' | 'scoreMany'>
  events: EventStreams
  sessions: Sessions
  /** Empty, except on a testnet. */
  standpoints: Standpoints
  eigentrust: EigenTrustRunner
  /** Every row of the data folder's stores. */
  readStores(): AsyncIterable<BackupEntry>
  /** Proves to a client that this is the daemon which wrote the address file. */
  answerChallenge(challenge: string): string
  /** The OpenAPI document of the whole table. */
  describe(): object
}

export interface Call<Query, Body> {
  query: Query
  body: Body
  /** For path parameters, and for the bytes of a `rawBody`. */
  request: FastifyRequest
  reply: FastifyReply
}

export interface Route<Query = Schema | undefined, Body = Schema | undefined, Reply = unknown> {
  summary: string
  /** Subjects travel here or in the body, never in the path, where clients and proxies rewrite `/` and `..`. */
  query?: Query
  body?: Body
  /** Describes a JSON body that the handler parses and checks itself. */
  rawBody?: Schema
  /** Describes the reply. Tests hold the handlers to it. */
  reply?: Schema
  /** `application/json` where it is left out. */
  replyType?: string
  /** The statuses of success: 200 where they are left out. */
  statuses?: readonly number[]
  /** Served without the key. */
  open?: boolean
  /** 1 MiB where it is left out. */
  maxBodyBytes?: number
  handle(services: Services, call: Call<Value<Query>, Value<Body>>): Reply | Promise<Reply>
}

/** A route as the server sees it, with no knowledge of its own types. */
export type AnyRoute = Omit<Route, 'handle'> & { handle(services: Services, call: Call<never, never>): unknown }

/** Routes by `METHOD /path`. */
export type RouteTable = Record<string, AnyRoute>

/** Ties a handler's types to its schemas. */
export function route<const Query = undefined, const Body = undefined, Reply = unknown>(
  definition: Route<Query, Body, Reply>,
): Route<Query, Body, Reply> {
  return definition
}

/** Aborts when the caller goes away. It is not free, so only slow handlers ask for it. */
export function signalOf(reply: FastifyReply): AbortSignal {
  const controller = new AbortController()
  if (reply.raw.destroyed) controller.abort()
  reply.raw.once('close', () => {
    if (!reply.raw.writableEnded) controller.abort()
  })
  return controller.signal
}
