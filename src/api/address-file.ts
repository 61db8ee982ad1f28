import { createHmac } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { ADDRESS_FILE, readIfPresent, writeSecret } from '../node/folder.js'

/** How commands find their daemon. A killed daemon leaves the file behind, so nothing in it is taken on trust. */
export interface DaemonAddress {
  /** The URL of the HTTP API. */
  api: string
  pid: number
  /** Made anew on each start, so only the process that wrote the file can answer a challenge with it. */
  secret: string
}

export function answerChallenge(secret: string, challenge: string): string {
  return createHmac('sha256', secret).update(challenge).digest('hex')
}

export function writeAddressFile(dir: string, address: DaemonAddress): Promise<void> {
  return writeSecret(join(dir, ADDRESS_FILE), `${JSON.stringify(address)}\n`)
}

export function removeAddressFile(dir: string): Promise<void> {
  return rm(join(dir, ADDRESS_FILE), { force: true })
}

/** Resolves to nothing where the file is missing or damaged. */
export async function readAddressFile(dir: string): Promise<DaemonAddress | undefined> {
  const bytes = await readIfPresent(join(dir, ADDRESS_FILE))
  try {
    const address = JSON.parse(String(bytes))
    return new URL(address.api).protocol === 'http:' && typeof address.secret === 'string' ? address : undefined
  } catch {
    return undefined
  }
}
