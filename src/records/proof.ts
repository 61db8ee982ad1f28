import { fromBase64, toBase64, toUtf8 } from '#platform/util/bytes'
import { createSha256 } from '#platform/util/crypto'
import { messageOf, printable, quote, TrustmeshError } from '../errors.js'
import { toSubject, toTopic } from '../graph/subject.js'
import { readRecord } from './check.js'
import type { Statement } from './statement.js'

export const PROOF_FORMAT = 'trustmesh-proof/1'
/** These keep a check to a second or so. The first is also the limit of a reply in the .proto. */
export const MAX_PROOF_STATEMENTS = 1024
export const MAX_PROOF_RATINGS = 524_288
export const MAX_PROOF_BYTES = 64 * 1024 * 1024

/** A proof file, as `JSON.parse` gives it. protocols/proof/README.md has the rules. */
export interface Proof {
  format: typeof PROOF_FORMAT
  subject: string
  topic: string
  /** Everyone whom the statements rate, once each. */
  names: string[]
  statements: { author: string; subjects: number[]; body: string; signature: string }[]
  checksum: string
}

export interface ProofContent {
  readonly subject: string
  readonly topic: string
  readonly statements: readonly Statement[]
}

export function refuseProof(reason: string, cause?: unknown): never {
  throw new TrustmeshError('INVALID_PROOF', `The proof is invalid: ${reason}`, { cause })
}

/** Signatures protect each statement. This catches damage to the rest: the subject, and which statements there are. */
function checksumOf({ subject, topic, statements }: ProofContent): string {
  const hash = createSha256()
  for (const text of [PROOF_FORMAT, subject, topic]) {
    const bytes = toUtf8(text)
    hash.update(Uint8Array.of(bytes.length >>> 8, bytes.length)).update(bytes)
  }
  for (const { signature } of statements) hash.update(signature)
  return Array.from(hash.digest(), (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** The rules that a set of statements must meet, wherever it came from. */
export function checkProofContent({ topic, statements }: ProofContent): void {
  checkSize(statements.map(({ subjects }) => subjects.length))
  const authors = new Set<string>()
  for (const statement of statements) {
    const { author } = statement
    if (authors.has(author)) refuseProof(`it has two statements by ${author}`)
    if (statement.topic !== topic) refuseProof(`it mixes the topics ${quote(topic)} and ${quote(statement.topic)}`)
    if (statement.withheld) refuseProof(`${author} keeps its ratings private`)
    authors.add(author)
  }
}

function checkSize(lengths: readonly number[]): void {
  if (lengths.length > MAX_PROOF_STATEMENTS) {
    refuseProof(`it has ${lengths.length} statements; the limit is ${MAX_PROOF_STATEMENTS}`)
  }
  const ratings = lengths.reduce((sum, length) => sum + length, 0)
  if (ratings > MAX_PROOF_RATINGS) refuseProof(`it has ${ratings} ratings; the limit is ${MAX_PROOF_RATINGS}`)
}

export function encodeProof(content: ProofContent): Proof {
  const numbers = new Map<string, number>()
  const numberOf = (name: string): number => {
    if (!numbers.has(name)) numbers.set(name, numbers.size)
    return numbers.get(name) as number
  }
  const statements = content.statements.map(({ author, subjects, body, signature }) => ({
    author,
    subjects: subjects.map(numberOf),
    body: toBase64(body),
    signature: toBase64(signature),
  }))
  const { subject, topic } = content
  return { format: PROOF_FORMAT, subject, topic, names: [...numbers.keys()], statements, checksum: checksumOf(content) }
}

/** A field that is not checked could say anything to a person who reads the file, so none is allowed. */
function toFields(value: unknown, what: string, names: readonly string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuseProof(`${what} is not a JSON object`)
  const missing = names.find((name) => !Object.hasOwn(value, name))
  if (missing) refuseProof(`${what} has no field "${missing}"`)
  const unknown = Object.keys(value).find((name) => !names.includes(name))
  if (unknown !== undefined) refuseProof(`${what} has the unknown field ${quote(unknown)}`)
  return value as Record<string, unknown>
}

function toList(value: unknown, name: string): unknown[] {
  return Array.isArray(value) ? value : refuseProof(`"${name}" is not a list`)
}

function toName(value: unknown, check: (text: unknown) => string = toSubject): string {
  return check(value) === value ? (value as string) : refuseProof(`${quote(value)} is not in NFC`)
}

/** Decoding skips what is not base64, so an altered text could otherwise give the same bytes. */
function toBytes(value: unknown, name: string): Uint8Array {
  const bytes = fromBase64(typeof value === 'string' ? value : '')
  return toBase64(bytes) === value ? bytes : refuseProof(`a ${name} is not base64`)
}

function parse(text: string): unknown {
  if (text.length > MAX_PROOF_BYTES) refuseProof(`it is larger than ${MAX_PROOF_BYTES / 2 ** 20} MiB, the limit`)
  if (text.trim() === '') refuseProof('it is empty')
  try {
    return JSON.parse(text.trim())
  } catch (error) {
    return refuseProof(`it is not JSON, or is cut short (${printable(messageOf(error))})`, error)
  }
}

function read(value: unknown): ProofContent {
  const format = (value as Partial<Proof> | null | undefined)?.format
  if (format !== PROOF_FORMAT) {
    refuseProof(`its "format" is ${quote(format ?? 'missing')}, and this release reads "${PROOF_FORMAT}"`)
  }
  const file = toFields(value, 'it', ['format', 'subject', 'topic', 'names', 'statements', 'checksum'])
  const [subject, topic] = [toName(file.subject), toName(file.topic, toTopic)]
  const names = toList(file.names, 'names')
  const entries = toList(file.statements, 'statements').map((entry) =>
    toFields(entry, 'a statement', ['author', 'subjects', 'body', 'signature']),
  )
  checkSize(entries.map((entry) => toList(entry.subjects, 'subjects').length))
  const used = new Map<unknown, string>()
  const nameAt = (number: unknown): string => {
    if (!used.has(number)) {
      const name = Number.isInteger(number) ? names[number as number] : undefined
      used.set(number, name === undefined ? refuseProof(`there is no name number ${quote(number)}`) : toName(name))
    }
    return used.get(number) as string
  }
  const statements = entries.map((entry) => {
    const subjects = Array.from(entry.subjects as unknown[], nameAt)
    const parts = { subjects, body: toBytes(entry.body, 'body'), signature: toBytes(entry.signature, 'signature') }
    return readRecord({ kind: 'statement', topic, author: toName(entry.author) }, parts) as Statement
  })
  const content = { subject, topic, statements }
  checkProofContent(content)
  if (used.size !== names.length || file.checksum !== checksumOf(content)) {
    refuseProof('it has been altered since it was made')
  }
  return content
}

/** Runs a check, and reports whatever it refuses as a fault of the proof. */
export function asProofFault<Result>(check: () => Result): Result {
  try {
    return check()
  } catch (error) {
    if (!(error instanceof TrustmeshError) || error.code === 'INVALID_PROOF') throw error
    return refuseProof(error.message[0].toLowerCase() + error.message.slice(1), error)
  }
}

/** Makes every check but those of time and signature. It takes the file's text, or that text parsed. */
export function decodeProof(proof: unknown): ProofContent {
  return asProofFault(() => read(typeof proof === 'string' ? parse(proof) : proof))
}
