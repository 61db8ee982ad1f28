import { quote, TrustmeshError } from '../errors.js'
import type { ReadOptions } from './options.js'

export const FROM = 0
export const TO = 1
export const VALUE = 2
export const TIME = 3
/** What a column is for. In a file with one id a row, that id is `TO`. */
export type Role = typeof FROM | typeof TO | typeof VALUE | typeof TIME
export const ROLES: readonly Role[] = [FROM, TO, VALUE, TIME]
export const ROLE_FLAGS = ['--from-column', '--to-column', '--value-column', '--time-column'] as const

export function columnChoices(options: ReadOptions): (string | undefined)[] {
  return [options.fromColumn, options.toColumn, options.valueColumn, options.timeColumn]
}

/** Whether the flags choose the column of the author or of the subject. */
export function choosesIds(options: ReadOptions): boolean {
  return (options.fromColumn ?? options.toColumn) !== undefined
}

/** What one kind of file holds. */
export interface Schema {
  /** For each role, the usual names of its column as `normalName` gives them, the likeliest first. */
  readonly names: readonly (readonly string[])[]
  /** For each role, what a message calls it. */
  readonly labels: readonly string[]
  readonly required: readonly Role[]
  /** The roles of the columns, in order, for these first rows of a file with no header. */
  byPosition(rows: readonly (readonly string[])[]): readonly Role[]
  /** Whether text could be this kind of file's value. It tells a header from data, and one delimiter from another. */
  isValue(text: string): boolean
  /** Whether the flags for a file's layout apply, so that a message may suggest them. */
  readonly hasFlags: boolean
}

/** Gives each id a number. */
export interface Interner {
  intern(id: string): number
  internNumber(number: number): number
}

/** The row being read, whatever the format. It is valid until the callback returns. */
export interface Row {
  readonly line: number
  /** Whether the rating also counts in the other direction, as the options or else the file say. */
  readonly isMutual: boolean
  has(role: Role): boolean
  isBlank(role: Role): boolean
  /** Never empty. */
  text(role: Role): string
  /** The same as `ids.intern(text(role))`. One file must use one interner. */
  intern(role: Role, ids: Interner): number
  /** Undefined where the file gives none. */
  value(): number | undefined
  time(): number | undefined
}

/** Takes a row whose two ids are whole numbers. */
export type PlainRowSink = (from: number, to: number, value: number) => void

export interface ParserContext {
  readonly schema: Schema
  readonly options: ReadOptions
  onRow(row: Row): void
  /** A quicker way for rows that need no `Row`. A parser may use either. */
  plainSinkFor?: (isMutual: boolean) => PlainRowSink
  /** Passes a message on once for each file. */
  notice(message: string): void
}

/** Turns UTF-8 into rows, a piece at a time. */
export interface Parser {
  /** Where it is, for a message. */
  readonly line: number
  /** Whether it is waiting for the end of a part that cannot be streamed, which may be longer than a row. */
  readonly isHolding?: boolean
  /** Returns how many bytes it used. The rest come again, with more after them, in the same memory. */
  parse(bytes: Buffer, isLast: boolean): number
}

/** Whether a row counts both ways. It tells the user where that is the file's doing. */
export function countsBothWays(fileSaysSo: boolean, { options, notice }: ParserContext): boolean {
  if (options.undirected !== undefined) return options.undirected
  if (fileSaysSo) notice('Edges that the file calls undirected count both ways. To count them one way, add --directed')
  return fileSaysSo
}

/** A fault in a file. The reader adds the file's name and the line. */
export function fault(message: string): TrustmeshError {
  return new TrustmeshError('INVALID_FILE', message)
}

export function listOf(names: readonly string[]): string {
  return names.slice(0, 8).map(quote).join(', ') + (names.length > 8 ? ', ...' : '')
}
