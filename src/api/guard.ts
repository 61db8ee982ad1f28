import { timingSafeEqual } from 'node:crypto'
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { quote } from '../errors.js'
import { isLoopbackHost } from '../node/addresses.js'
import type { Sessions } from './sessions.js'

export interface Refusal {
  status: 401 | 403
  message: string
}

const HOST_HEADER = /^(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?$/i
const BEARER = /^bearer +/i

export function bearerOf({ authorization }: IncomingHttpHeaders): string | undefined {
  return authorization?.replace(BEARER, '')
}

/** Decides who may call the API. `hosts` are the names that it answers to besides its own address and loopback. */
export function createGuard(
  token: string,
  hosts: readonly string[],
  sessions: Sessions,
): (request: IncomingMessage, open: boolean) => Refusal | undefined {
  const expected = Buffer.from(token)
  const nameOf = (host: string): string => {
    const match = HOST_HEADER.exec(host)
    return (match ? (match[1] ?? match[2]) : host).toLowerCase()
  }
  const names = new Set(hosts.map(nameOf))

  const isKey = (given: string | string[] | undefined): boolean => {
    if (typeof given !== 'string') return false
    const bytes = Buffer.from(given)
    return bytes.length === expected.length && timingSafeEqual(bytes, expected)
  }

  return ({ headers, socket }, open) => {
    const { host = '', origin, authorization } = headers
    // A page can point its own name at 127.0.0.1, but its requests still carry that name.
    const name = nameOf(host)
    if (!isLoopbackHost(name) && !names.has(name) && name !== socket.localAddress?.replace(/^::ffff:/, '')) {
      return {
        status: 403,
        message: `The API does not answer to the host ${quote(host)}. The setting apiHosts can add it.`,
      }
    }
    if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
      return { status: 403, message: `Pages from ${quote(origin)} may not use this API` }
    }
    const bearer = bearerOf(headers)
    if (open || isKey(bearer) || isKey(headers['api-key']) || sessions.has(bearer)) return undefined
    const fault = authorization === undefined && headers['api-key'] === undefined ? 'is missing' : 'is wrong'
    return {
      status: 401,
      message: `The API key ${fault}. Send the contents of the data folder's file api-token as "Authorization: Bearer KEY".`,
    }
  }
}
