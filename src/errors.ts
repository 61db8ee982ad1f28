/** What went wrong, in a form that a program can switch on. Later releases may add codes. */
export type ErrorCode =
  | 'INVALID_INPUT' // a subject, rating, address or option
  | 'INVALID_CONFIG'
  | 'INVALID_FILE'
  | 'INVALID_KEY'
  | 'INVALID_MESSAGE'
  | 'INVALID_RECORD'
  | 'INVALID_PROOF'
  | 'LIMIT_EXCEEDED'
  | 'NOT_FOUND'
  | 'NOT_RUNNING'
  | 'UNAUTHORIZED'
  | 'UNREACHABLE'
  | 'IN_USE' // a port or a data folder
  | 'STORE_FAILED'
  | 'STORE_VERSION'

/**
 * Every error that trustmesh raises on purpose. The message names the cause and is fit to show to a user.
 *
 * @example
 * ```js
 * import { rank, TrustmeshError } from 'trustmesh/rank'
 *
 * try {
 *   rank([{ from: 'alice', to: 'bob' }], { damping: 2 })
 * } catch (error) {
 *   if (!(error instanceof TrustmeshError)) throw error
 *   console.log(error.code) // INVALID_INPUT
 * }
 * ```
 */
export class TrustmeshError extends Error {
  override readonly name = 'TrustmeshError'
  /** The kind of failure. Programs should test this, since the message may be reworded. */
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Why a file could not be used, without the system's codes and the names of temporary files. */
export function fileFaultOf(error: unknown, doing: 'read' | 'write'): string {
  switch ((error as { code?: unknown } | undefined)?.code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return doing === 'read' ? 'there is no such file' : 'its folder does not exist'
    case 'EISDIR':
      return 'it is a folder, not a file'
    case 'EACCES':
      return `permission to ${doing} it is denied`
    case 'ENOSPC':
      return 'there is no space left on the disk'
    case 'EROFS':
      return 'the disk is read-only'
    case 'ENAMETOOLONG':
      return 'its name is too long'
    default:
      return printable(messageOf(error))
  }
}

const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** Spells out the characters that could move a cursor or reorder a line, so that text from outside stays text. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

const MAX_QUOTED_CHARACTERS = 80

/** A value from outside, as it should appear in a message. */
export function quote(value: unknown): string {
  if (typeof value !== 'string') return printable(typeof value === 'object' && value ? 'an object' : String(value))
  const shown = value.length > MAX_QUOTED_CHARACTERS ? `${value.slice(0, MAX_QUOTED_CHARACTERS)}...` : value
  return `"${printable(shown)}"`
}
