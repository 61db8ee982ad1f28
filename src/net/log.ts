// What `DEBUG=*trustmesh*` prints of the records protocol: each step in the life of a record.
import type { Logger } from '@libp2p/interface'
import { printable } from '../errors.js'
import type { AnyMessage, Effect } from '../protocol/events.js'
import { isDelta, type Mention } from '../protocol/wire/messages.js'

/** A message about more authors names only so many. */
const MAX_NAMED = 3

function listOf<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const rest = items.length > MAX_NAMED ? ` and ${items.length - MAX_NAMED} more` : ''
  return items.slice(0, MAX_NAMED).map(describe).join(', ') + rest || 'nothing'
}

const versionOf = ({ author, sequence }: Mention): string => `${author} at ${sequence}`

function describe(message: AnyMessage): string | undefined {
  switch (message.type) {
    case 'have':
      return `a mention of ${listOf(message.entries, versionOf)}`
    case 'ranges':
      return `a comparison of ${message.split.length + message.listed.length} ranges at depth ${message.depth}`
    case 'want':
      return `a request for the ${message.kind} of ${listOf(message.entries, versionOf)}${message.walk ? ', and all that they lead to' : ''}`
    case 'records':
      return `the ${message.kind} of ${listOf(message.records, (record) => record.author + (isDelta(record) ? ' as a delta' : ''))}`
    case 'keys':
      return `the move or retirement of ${listOf(message.records, ({ key }) => key)}`
    case 'follow':
      return `a request to ${message.mode} the fragment of ${message.author}`
    case 'fragment':
      return `an offer of the fragment of ${versionOf(message)}, at distance ${message.distance}`
    case 'subscribe':
      return `subscription ${message.id} to the ${message.key.kind} of ${message.key.author}`
    case 'offer':
      return `an offer on subscription ${message.id}${message.record ? ', with the record' : ''}`
    default:
      return undefined
  }
}

export function logMessage(
  log: Logger,
  verb: 'sent %s to' | 'received %s from',
  peer: string,
  message: AnyMessage,
): void {
  const text = log.enabled ? describe(message) : undefined
  if (text) log(`${verb} %s%s`, text, peer, 'topic' in message ? ` in ${printable(message.topic)}` : '')
}

export function logEffect(log: Logger, effect: Effect, self: string): void {
  if (!log.enabled) return
  if (effect.type === 'send') logMessage(log, 'sent %s to', effect.peer, effect.message)
  else if (effect.type === 'store') {
    const { kind, author, sequence, topic, subjects } = effect.record
    const verb = author === self ? 'signed' : effect.isGuest ? 'kept for a guest' : 'checked and kept'
    log(
      '%s the %s of %s at %s in %s, with %d subjects',
      verb,
      kind,
      author,
      String(sequence),
      printable(topic),
      subjects.length,
    )
  } else if (effect.type === 'forget')
    log('let go of the %s of %s in %s', effect.key.kind, effect.key.author, printable(effect.key.topic))
  else if (effect.type === 'key-record') {
    const { key, successor } = effect.record
    const what = successor ? `the move of ${key} to ${successor}` : `the retirement of ${key}`
    log('%s %s', effect.heldAt === undefined ? 'let go of' : 'checked and kept', what)
  } else if (effect.type === 'drop')
    log('refused what %s sent, as %s: %s', effect.peer, effect.cause ?? effect.fault, printable(effect.reason))
  else if (effect.type === 'solve') log('solving %s%s', printable(effect.job.topic), effect.job.reset ? ' afresh' : '')
  else if (effect.type === 'dial') log('%s %s', effect.isSearch ? 'searching for' : 'dialling', effect.peer)
  else if (effect.type === 'release') log('closing the link to %s', effect.peer)
}
