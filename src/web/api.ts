// Only types come from the server, so the page is checked against its route table and bundles none of it.
import type { Input, Output } from '../api/client.js'
import type { Routes } from '../api/routes/index.js'
import { stored } from './stored.js'

export type { Output }

/** Not a cookie: a browser sends cookies to every port of a host, and on other sites' behalf. */
export const token = stored('trustmesh-session')

export interface CallOptions {
  /** On a testnet, the peer to ask. */
  peer?: string
  signal?: AbortSignal
}

export class Unreachable extends Error {
  constructor() {
    super('The daemon does not answer.')
  }
}

async function send<Name extends keyof Routes>(
  name: Name,
  { query, body }: Input<Name>,
  { peer, signal }: CallOptions,
): Promise<Response> {
  const [method, path] = name.split(' ')
  // A relative address keeps working behind a proxy that adds a prefix.
  const url = new URL(`.${path}`, location.href)
  for (const [key, value] of Object.entries(query ?? {})) {
    if (value !== undefined) url.searchParams.set(key, String(value))
  }
  const used = token.peek()
  const headers = { ...(used && { authorization: `Bearer ${used}` }), ...(peer && { 'trustmesh-peer': peer }) }
  const response = await fetch(url, { method, headers, body: JSON.stringify(body), signal, cache: 'no-store' }).catch(
    (error) => Promise.reject(signal?.aborted ? error : new Unreachable()),
  )
  if (response.ok) return response
  if (response.status === 401 && name !== 'POST /ui/session' && token.peek() === used) token.value = undefined
  const fault: { message?: string } = await response.json().catch(() => ({}))
  throw new Error(fault.message ?? `The daemon answered with status ${response.status}.`)
}

export async function call<Name extends keyof Routes>(
  name: Name,
  input: Input<Name> = {},
  options: CallOptions = {},
): Promise<Output<Name>> {
  return (await send(name, input, options)).json()
}

export interface NodeEvent {
  type: string
  data: { topic?: string; view?: string; errorBound?: number; message?: string }
}

/** The node's events, after one of type `open`. `EventSource` is no use here, since it cannot send a token. */
export async function* readEvents(options: CallOptions): AsyncGenerator<NodeEvent> {
  const { body } = await send('GET /v1/events', {}, options)
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader()
  yield { type: 'open', data: {} }
  for (let rest = ''; ; ) {
    const text = (await reader?.read())?.value
    if (text === undefined) return
    const blocks = (rest + text).split('\n\n')
    rest = blocks.pop() ?? ''
    for (const block of blocks) {
      const match = /^event: ([^\n]+)\ndata: ([^\n]+)$/.exec(block)
      if (match) yield { type: match[1], data: JSON.parse(match[2]) }
    }
  }
}
