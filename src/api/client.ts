import { randomBytes } from 'node:crypto'
import { type IncomingMessage, request } from 'node:http'
import { connect, type Socket } from 'node:net'
import { type ErrorCode, messageOf, printable, TrustmeshError } from '../errors.js'
import { findInnerDataFolder, resolveDataFolder } from '../node/folder.js'
import { readToken } from '../node/token.js'
import { answerChallenge, type DaemonAddress, readAddressFile } from './address-file.js'
// Only types come from the table, so that a command loads no handler and no Fastify.
import type { Routes } from './routes/index.js'

type Handler<Name extends keyof Routes> = Routes[Name]['handle']
export type Input<Name extends keyof Routes> = Partial<Pick<Parameters<Handler<Name>>[1], 'query' | 'body'>>
export type Output<Name extends keyof Routes> = Awaited<ReturnType<Handler<Name>>>

/** How long the daemon may take to answer the challenge. It may be in the middle of a large solve. */
const CHALLENGE_TIMEOUT_MS = 15_000
const MAX_CHALLENGE_REPLY_BYTES = 4096

function dirFlag(dir: string): string {
  return `--dir ${/^[\w/.:@+=-]+$/.test(dir) ? dir : `'${dir.replaceAll("'", "'\\''")}'`}`
}

async function notRunning(dir: string): Promise<TrustmeshError> {
  const inner = await findInnerDataFolder(dir)
  const advice = inner
    ? `That folder holds peers' data folders. Name one, as in: ${dirFlag(inner)}`
    : `Start one with: trustmesh daemon${dir === resolveDataFolder() ? '' : ` ${dirFlag(dir)}`}`
  return new TrustmeshError('NOT_RUNNING', printable(`No daemon is running on ${dir}. ${advice}`))
}

async function readText(response: IncomingMessage, maxBytes = Number.POSITIVE_INFINITY): Promise<string> {
  const chunks: Buffer[] = []
  let sizeBytes = 0
  for await (const chunk of response) {
    sizeBytes += chunk.length
    if (sizeBytes > maxBytes) throw new Error('The reply is too long')
    chunks.push(chunk)
  }
  return Buffer.concat(chunks).toString()
}

function send(
  socket: Socket,
  method: string,
  url: URL,
  headers: Record<string, string>,
  body?: string,
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    if (socket.destroyed) return reject(new Error('The connection closed'))
    request(url, { method, headers: { connection: 'keep-alive', ...headers }, createConnection: () => socket }, resolve)
      .on('error', reject)
      .end(body)
  })
}

/** Has the other end prove that it wrote the address file. The key then goes over this same connection, or not at all. */
async function challenge(socket: Socket, dir: string, { api, secret }: DaemonAddress): Promise<void> {
  const text = randomBytes(16).toString('hex')
  const silence = new TrustmeshError(
    'NOT_RUNNING',
    `Nothing answers at ${printable(api)}. The daemon is paused or stuck, or has gone. ` +
      'If it has gone, start one with: trustmesh daemon',
  )
  const timer = setTimeout(() => socket.destroy(silence), CHALLENGE_TIMEOUT_MS)
  try {
    const response = await send(socket, 'GET', new URL(`/healthz?challenge=${text}`, api), {})
    const { proof } = JSON.parse(await readText(response, MAX_CHALLENGE_REPLY_BYTES))
    if (proof !== answerChallenge(secret, text)) throw new Error('Another program has the port')
  } catch (error) {
    throw error === silence ? silence : await notRunning(dir)
  } finally {
    clearTimeout(timer)
  }
}

function parseReply(status: number, text: string): unknown {
  const reply = text === '' ? undefined : JSON.parse(text)
  if (status < 300) return reply
  const { code = 'NOT_RUNNING', message } = reply as { code?: ErrorCode; message: string }
  throw new TrustmeshError(code, message)
}

/** Calls a JSON route of the daemon that runs on the data folder `dir`. */
export async function callDaemon<Name extends keyof Routes>(
  dir: string,
  name: Name,
  input: Input<Name> = {},
): Promise<Output<Name>> {
  const address = await readAddressFile(dir)
  if (!address) throw await notRunning(dir)
  const [method, path] = name.split(' ')
  const url = new URL(path, address.api)
  for (const [key, value] of Object.entries(input.query ?? {})) {
    if (value !== undefined) url.searchParams.set(key, String(value))
  }
  // Requests report the socket's errors. This covers the moment between two of them.
  const socket = connect(Number(url.port || 80), url.hostname.replace(/^\[|\]$/g, '')).on('error', () => {})
  try {
    await challenge(socket, dir, address)
    const headers = { authorization: `Bearer ${await readToken(dir)}` }
    const response = await send(
      socket,
      method,
      url,
      headers,
      input.body === undefined ? undefined : JSON.stringify(input.body),
    )
    if (response.statusCode === 401) {
      throw new TrustmeshError(
        'UNAUTHORIZED',
        'The file api-token has changed since the daemon started. Restart the daemon.',
      )
    }
    return parseReply(response.statusCode ?? 0, await readText(response)) as Output<Name>
  } catch (cause) {
    if (cause instanceof TrustmeshError) throw cause
    throw new TrustmeshError('NOT_RUNNING', `The daemon went away before it answered: ${printable(messageOf(cause))}`, {
      cause,
    })
  } finally {
    socket.destroy()
  }
}
