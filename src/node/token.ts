import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { printable, TrustmeshError } from '../errors.js'
import { readIfPresent, readOrCreateSecret, TOKEN_FILE } from './folder.js'

/** A valid key: characters that an HTTP header can carry, and too many of them to guess. */
const TOKEN = /^[!-~]{16,512}$/

function decodeToken(path: string, bytes: Buffer | undefined): string {
  const token = bytes?.toString().trim()
  if (token !== undefined && TOKEN.test(token)) return token
  const fault = bytes
    ? 'is damaged: it must be 16 to 512 ASCII characters with no spaces. Delete it and'
    : 'is missing.'
  throw new TrustmeshError(
    'INVALID_KEY',
    `The API key ${printable(path)} ${fault} ${bytes ? 'start' : 'Start'} the daemon again to get a new one.`,
  )
}

/** The HTTP API's key, which is made on first use. */
export async function loadToken(dir: string): Promise<string> {
  const path = join(dir, TOKEN_FILE)
  return decodeToken(path, await readOrCreateSecret(path, async () => randomBytes(32).toString('hex')))
}

export async function readToken(dir: string): Promise<string> {
  const path = join(dir, TOKEN_FILE)
  return decodeToken(path, await readIfPresent(path))
}
