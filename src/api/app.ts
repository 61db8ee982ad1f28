import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify'
import type { Logger } from 'pino'
import { Compile } from 'typebox/schema'
import { type ErrorCode, printable, quote, TrustmeshError } from '../errors.js'
import { fromText, object, type Schema } from '../util/schema.js'
import { findFault } from '../util/validate.js'
import { BodyTooLarge, readBody } from './body.js'
import type { createGuard } from './guard.js'
import { parseJsonBody } from './json.js'
import type { AnyRoute, RouteTable, Services } from './route.js'
import { servicesFor } from './standpoints.js'

/** Any other code is the caller's fault, and so 400. */
const STATUSES: Partial<Record<ErrorCode, number>> = {
  UNAUTHORIZED: 401,
  NOT_FOUND: 404,
  IN_USE: 409,
  STORE_FAILED: 500,
  STORE_VERSION: 500,
  UNREACHABLE: 502,
  NOT_RUNNING: 503,
}

function statusOf(error: FastifyError | TrustmeshError): number {
  if (error instanceof BodyTooLarge) return 413
  return error instanceof TrustmeshError ? (STATUSES[error.code] ?? 400) : (error.statusCode ?? 500)
}

const MAX_CONNECTIONS = 2048
const MAX_BODY_BYTES = 1024 * 1024
const REQUEST_TIMEOUT_MS = 300_000

const UNSERVED_SDK_ROUTES = ['/upload', '/upload/*', '/download', '/download/*', '/compute_from_id']
const UNSERVED_MESSAGE =
  "trustmesh does not serve openrank-sdk's /upload, /download or /compute_from_id. Send the ratings themselves to POST /basic/v1/compute, as run_eigentrust does."

const JSON_TYPE = 'application/json; charset=utf-8'

function sendError(reply: FastifyReply, status: number, code: ErrorCode | undefined, message: string): void {
  // go-eigentrust's errors have a message and nothing else.
  const body = reply.request.url.startsWith('/basic/') ? { message } : { code, message }
  if (status === 401) reply.header('www-authenticate', 'Bearer')
  reply.code(status).type(JSON_TYPE).send(body)
}

/** Fastify's own validator is not used: it would turn a rating of `null` into 0, and drop a misspelt field. */
function checker(schema: Schema, noun: string): (value: unknown) => never {
  let compiled: { Check(value: unknown): boolean } | undefined
  return (value) => {
    // A body may be large, and a compiled check is quicker.
    compiled ??= Compile(schema)
    const fault = compiled.Check(value) ? undefined : findFault(schema, value, noun)
    if (fault) throw new TrustmeshError('INVALID_INPUT', fault)
    return value as never
  }
}

/** Fastify passes a broken escape on as it is, which would name another subject. */
function checkEscapes(url: string): void {
  try {
    if (url.includes('%')) decodeURIComponent(url)
  } catch {
    throw new TrustmeshError('INVALID_INPUT', 'The query must be percent-encoded UTF-8')
  }
}

function handlerOf(
  route: AnyRoute,
  services: Services,
): (request: FastifyRequest, reply: FastifyReply) => Promise<unknown> {
  const checkQuery = checker(route.query ?? object({}), 'parameter')
  const checkBody = route.body && checker(route.body, 'field')
  const parameters = Object.entries(route.query?.properties ?? {}).filter(([, { type }]) => type && type !== 'string')
  const type = route.replyType ?? (route.reply && JSON_TYPE)
  return async (request, reply) => {
    checkEscapes(request.url)
    const given = request.query as Record<string, unknown>
    for (const [name, schema] of parameters) {
      const text = given[name]
      if (typeof text === 'string') given[name] = fromText(schema, text)
    }
    const query = checkQuery(given)
    const body = checkBody?.(parseJsonBody(request.body as Buffer | undefined)) as never
    if (type) reply.header('content-type', type)
    return route.handle(servicesFor(services, request.headers['trustmesh-peer']), { query, body, request, reply })
  }
}

export function buildApp(
  table: RouteTable,
  services: Services,
  guard: ReturnType<typeof createGuard>,
  log?: Logger,
): FastifyInstance {
  const handleError = (error: FastifyError | TrustmeshError, request: FastifyRequest, reply: FastifyReply): void => {
    const status = statusOf(error)
    // Work that was given up because its caller left is no failure.
    if (status === 500 && !request.socket.destroyed) log?.error({ err: error, url: request.url }, 'A request failed')
    if (error instanceof TrustmeshError) sendError(reply, status, error.code, error.message)
    else if (status < 500) sendError(reply, status, 'INVALID_INPUT', printable(error.message))
    else sendError(reply, status, undefined, "The request failed unexpectedly. The daemon's log has the cause.")
  }

  const app = Fastify({
    exposeHeadRoutes: false,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    routerOptions: { maxParamLength: 4096 },
    frameworkErrors: handleError,
  })
  app.server.maxConnections = MAX_CONNECTIONS
  // The key, not the content type, keeps forms on other sites out. So `curl -d` works without a header.
  app.removeAllContentTypeParsers()
  app.addContentTypeParser('*', readBody)
  app.setErrorHandler(handleError)

  const admit = (open: boolean) => (request: FastifyRequest, reply: FastifyReply, done: () => void) => {
    const refusal = guard(request.raw, open)
    if (refusal) sendError(reply, refusal.status, 'UNAUTHORIZED', refusal.message)
    else done()
  }
  // A route of its own, unlike Fastify's handler for missing ones, is guarded before its body is read.
  app.all('*', { onRequest: admit(false) }, ({ method, url }) => {
    const name = quote(`${method} ${url.split('?')[0]}`)
    throw new TrustmeshError('NOT_FOUND', `There is no route ${name}. GET /v1/openapi.json lists them.`)
  })
  // openrank-sdk sends no key to these, and its user would be told that a good key is missing.
  for (const url of UNSERVED_SDK_ROUTES) {
    const refuse = (_: FastifyRequest, reply: FastifyReply): void =>
      sendError(reply, 501, 'NOT_FOUND', UNSERVED_MESSAGE)
    // The answer comes from a hook, so that no body is read for a caller without a key.
    app.all(url, { onRequest: [admit(true), refuse] }, refuse)
  }
  if (log?.isLevelEnabled('debug')) {
    app.addHook('onResponse', ({ method, url }, reply, done) => {
      log.debug({ method, url, status: reply.statusCode, ms: reply.elapsedTime }, 'Answered a request')
      done()
    })
  }
  for (const [name, route] of Object.entries(table)) {
    const [method, url] = name.split(' ')
    app.route({
      method: method === 'GET' && route.open ? ['GET', 'HEAD'] : method,
      url,
      bodyLimit: route.maxBodyBytes,
      onRequest: admit(route.open ?? false),
      handler: handlerOf(route, services),
    })
  }
  return app
}
