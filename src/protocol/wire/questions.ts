// What both versions of the protocol carry beside the state machine's messages.
import { utf8Length } from '#platform/util/bytes'
import type { Hello, Query, Reply } from '../../records/generated/records.js'

export type SideMessage =
  | { readonly type: 'hello'; readonly hello: Hello }
  | { readonly type: 'query'; readonly query: Query }
  | { readonly type: 'reply'; readonly reply: Reply }

/** What a string and its place in a table cost beyond its characters. */
export const NAME_OVERHEAD_BYTES = 40
/** What a decoded array of bytes costs beyond them. */
const ARRAY_OVERHEAD_BYTES = 200

export function isSideMessage(message: { readonly type: string }): message is SideMessage {
  return message.type === 'hello' || message.type === 'query' || message.type === 'reply'
}

export function sizeOfName(name: string): number {
  return NAME_OVERHEAD_BYTES + (utf8Length(name) === name.length ? 1 : 2) * name.length
}

export function sizeOfAll(items: readonly (string | Uint8Array)[] = []): number {
  let bytes = 0
  for (const item of items) bytes += typeof item === 'string' ? sizeOfName(item) : ARRAY_OVERHEAD_BYTES + item.length
  return bytes
}

/** The memory that a question or its answer keeps, which is more than its bytes on the wire. Records are shared. */
export function sizeOfQuestion(message: { readonly type: string }): number {
  if (!isSideMessage(message)) return 0
  if (message.type === 'query') {
    const { addresses, raters, proof, entries } = message.query
    return (
      sizeOfAll(addresses?.peers) +
      sizeOfAll(raters?.subjects) +
      sizeOfAll(entries?.subjects) +
      sizeOfAll(proof && [...proof.hubs, proof.weights])
    )
  }
  if (message.type !== 'reply') return 0
  const { addresses, raters, statements } = message.reply
  const rest = sizeOfAll(raters) + sizeOfAll(statements) + (message.reply.entries?.length ?? 0)
  return addresses.reduce((bytes, peer) => bytes + sizeOfName(peer.id) + sizeOfAll(peer.addresses), rest)
}
