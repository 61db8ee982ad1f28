import type { IncomingMessage } from 'node:http'
import type { FastifyRequest } from 'fastify'
import { TrustmeshError } from '../errors.js'

export class BodyTooLarge extends TrustmeshError {
  constructor(limitBytes: number) {
    super('LIMIT_EXCEEDED', `The data is larger than the limit of ${limitBytes / 2 ** 20} MiB for one request`)
  }
}

/**
 * Copies a body into place as it arrives, since joining a large one at the end would stall the node.
 * One that is too large is read and thrown away, since a client that is cut off while sending never sees why.
 */
export async function readBody(request: FastifyRequest, payload: IncomingMessage): Promise<Buffer> {
  const limitBytes = request.routeOptions.bodyLimit
  let body = Buffer.allocUnsafe(Math.min(Number(request.headers['content-length'] ?? 0), limitBytes))
  let sizeBytes = 0
  for await (const chunk of payload as AsyncIterable<Buffer>) {
    const start = sizeBytes
    sizeBytes += chunk.length
    if (sizeBytes > limitBytes) continue
    if (sizeBytes > body.length) {
      const larger = Buffer.allocUnsafe(Math.min(2 * sizeBytes, limitBytes))
      body.copy(larger, 0, 0, start)
      body = larger
    }
    chunk.copy(body, start)
  }
  if (sizeBytes > limitBytes) throw new BodyTooLarge(limitBytes)
  return body.subarray(0, sizeBytes)
}
