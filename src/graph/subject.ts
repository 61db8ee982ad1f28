import { quote, TrustmeshError } from '../errors.js'

export const MAX_SUBJECT_BYTES = 256
export const MAX_TOPIC_BYTES = 64
export const DEFAULT_TOPIC = 'default'

const PRINTABLE_ASCII = /^[ -~]*$/
const utf8 = new TextEncoder()

function toName(text: unknown, what: string, maxBytes: number): string {
  if (typeof text !== 'string' || text === '') {
    const problem = text === '' ? 'cannot be empty' : `must be text, not ${quote(text)}`
    throw new TrustmeshError('INVALID_INPUT', `${what === 'author' ? 'An' : 'A'} ${what} ${problem}`)
  }
  if (text.length <= maxBytes && PRINTABLE_ASCII.test(text)) return text
  if (!text.isWellFormed()) throw new TrustmeshError('INVALID_INPUT', `The ${what} ${quote(text)} is not valid Unicode`)
  const name = text.normalize('NFC')
  const sizeBytes = utf8.encode(name).length
  if (sizeBytes > maxBytes) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `The ${what} ${quote(text)} has ${sizeBytes} bytes; the limit is ${maxBytes}`,
    )
  }
  return name
}

/** Checks a subject and returns it in NFC. */
export function toSubject(text: unknown): string {
  return toName(text, 'subject', MAX_SUBJECT_BYTES)
}

/** Checks an author's id and returns it in NFC. The rules are those for a subject. */
export function toAuthor(text: unknown): string {
  return toName(text, 'author', MAX_SUBJECT_BYTES)
}

/** Numbers an author's id. The table checks each new id as a subject, so an error is worded again for an author. */
export function internAuthor(ids: { intern(id: string): number }, id: string): number {
  try {
    return ids.intern(id)
  } catch (error) {
    toAuthor(id)
    throw error
  }
}

/** Checks a topic and returns it in NFC. */
export function toTopic(text: unknown = DEFAULT_TOPIC): string {
  return toName(text, 'topic', MAX_TOPIC_BYTES)
}

/** The order of ties. It does not depend on the locale. */
export function compareSubjects(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}
