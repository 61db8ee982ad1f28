import { readFile } from 'node:fs/promises'
import { TrustmeshError } from '../../errors.js'
import { object } from '../../util/schema.js'
import { bearerOf } from '../guard.js'
import { type AnyRoute, route } from '../route.js'
import { BOOLEAN, fields, listOf, TEXT, TIME } from './shapes.js'

/** The page runs its own script and style, talks to its own server, and can turn no text into markup. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
]

const FILE_HEADERS = {
  'content-security-policy': POLICY.join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
}

/** The files are the same for every peer, so they need no key. Each is read when asked for, and costs no idle memory. */
function file(name: string, type: string, summary: string): AnyRoute {
  return route({
    summary,
    open: true,
    replyType: `${type}; charset=utf-8`,
    handle(_services, { reply }) {
      reply.headers(FILE_HEADERS)
      return readFile(new URL(`../../web/${name}`, import.meta.url))
    },
  })
}

export const dashboardRoutes = {
  'GET /': file('index.html', 'text/html', 'The dashboard'),
  'GET /ui/app.js': file('app.js', 'text/javascript', "The dashboard's script"),
  'GET /ui/app.css': file('app.css', 'text/css', "The dashboard's style sheet"),
  'GET /ui/icon.svg': file('icon.svg', 'image/svg+xml', "The dashboard's icon"),
  'GET /ui/licences.txt': file('licences.txt', 'text/plain', "The licences of the dashboard's libraries"),
  'POST /ui/link': route({
    summary: 'Make a link that signs one browser in to the dashboard',
    reply: fields({ url: TEXT, expiresAt: TIME }),
    handle({ sessions }, { request }) {
      // Otherwise a session could renew itself for ever, and outlive signing out.
      if (sessions.has(bearerOf(request.headers))) {
        throw new TrustmeshError('UNAUTHORIZED', 'Making a sign-in link takes the API key, not a session')
      }
      return sessions.createLink(`http://${request.host}`)
    },
  }),
  'POST /ui/session': route({
    summary: "Trade a link's ticket for a token, which stands in for the key",
    open: true,
    body: object({ ticket: TEXT }, ['ticket']),
    maxBodyBytes: 1024,
    reply: fields({ token: TEXT, expiresAt: TIME }),
    handle: ({ sessions }, { body }) => sessions.open(body.ticket),
  }),
  'DELETE /ui/session': route({
    summary: "End the caller's session",
    reply: fields({ removed: { ...BOOLEAN, description: 'Whether there was one' } }),
    handle: ({ sessions }, { request }) => ({ removed: sessions.close(bearerOf(request.headers)) }),
  }),
  'GET /ui/standpoints': route({
    summary: 'On a testnet, the peers that the header Trustmesh-Peer may name',
    reply: fields({ standpoints: listOf(fields({ id: TEXT, name: TEXT })) }),
    handle: ({ standpoints }) => ({ standpoints: Array.from(standpoints, ([id, { name }]) => ({ id, name })) }),
  }),
}
