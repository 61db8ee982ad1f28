import { messageOf, printable, TrustmeshError } from '../errors.js'

const utf8 = new TextDecoder('utf-8', { fatal: true })

export function parseJsonBody(bytes: Uint8Array | undefined): unknown {
  if (!bytes?.length) throw new TrustmeshError('INVALID_INPUT', 'The request needs a JSON body')
  try {
    return JSON.parse(utf8.decode(bytes))
  } catch (cause) {
    throw new TrustmeshError('INVALID_INPUT', `The body is not valid JSON: ${printable(messageOf(cause))}`, { cause })
  }
}
