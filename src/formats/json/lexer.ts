import { quote } from '../../errors.js'
import { decodeUtf8 } from '../input/encoding.js'
import { MAX_JSON_DEPTH, overLimit } from '../limits.js'
import { fault } from '../row.js'

/** A number as it was written. `JSON.parse` would round a long id and turn `1.0` into `1`. */
export class JsonNumber {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }
}

export class JsonObject {
  readonly keys: string[] = []
  readonly values: Json[] = []
  /** The line of each member. */
  readonly lines: number[] = []
  readonly line: number

  constructor(line: number) {
    this.line = line
  }

  get(key: string): Json | undefined {
    const at = this.keys.indexOf(key)
    return at < 0 ? undefined : this.values[at]
  }

  add(key: string, value: Json, line: number): void {
    this.keys.push(key)
    this.values.push(value)
    this.lines.push(line)
  }
}

export type Json = string | boolean | null | JsonNumber | JsonObject | Json[]

/** Thrown where the bytes end inside a value and more are to come. */
export const NEEDS_MORE = Symbol('needs more bytes')
export const END = ''

// Python writes NaN and Infinity, which are then refused as values, with a reason.
const NUMBER = /^-?(?:\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|Infinity)$/
const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
])
const ENDS_WORD = new Uint8Array(256).fill(1, 0, 33)
for (const mark of ',:[]{}"/') ENDS_WORD[mark.charCodeAt(0)] = 1

/** Reads JSON values from bytes. It lets comments, code fences and a last comma pass, as people leave them in. */
export class Lexer {
  at = 0
  line = 1
  private bytes: Buffer = Buffer.alloc(0)
  /** The same bytes, one character each. Slicing it is far quicker than decoding each string. */
  private text = ''
  private isLast = false

  load(bytes: Buffer, isLast: boolean): void {
    this.bytes = bytes
    this.text = bytes.toString('latin1')
    this.isLast = isLast
    this.at = 0
  }

  /** The next character that means anything, or `END`. */
  peek(): string {
    const bytes = this.bytes
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at]
      if (byte === 10 || (byte === 13 && this.byteAt(this.at + 1) !== 10)) this.line++
      else if (byte === 47 || byte === 35 || byte === 96) this.skipComment()
      else if (byte === 0xef && this.byteAt(this.at + 1) === 0xbb && this.byteAt(this.at + 2) === 0xbf) this.at += 2
      else if (byte > 32) return this.text[this.at]
    }
    if (!this.isLast) throw NEEDS_MORE
    return END
  }

  /** Whether the list that opens here holds lists or objects, or nothing. */
  opensListOfRows(): boolean {
    if (this.peek() !== '[') return false
    const { at, line } = this
    this.at++
    const next = this.peek()
    this.at = at
    this.line = line
    return next === '{' || next === '[' || next === ']'
  }

  /** The first entry of the list of rows that opens here, without moving on. */
  firstEntry(): Json | undefined {
    const { at, line } = this
    this.at++
    const entry = this.peek() === ']' ? undefined : this.value()
    this.at = at
    this.line = line
    return entry
  }

  /**
   * The members of the outer object that follow the list which opens here, without moving on.
   * It looks only where the rest of the file is at hand and has a match for `pattern`.
   */
  laterMembers(pattern: RegExp): JsonObject {
    const { at, line } = this
    const members = new JsonObject(line)
    if (!this.isLast || !pattern.test(this.text.slice(at))) return members
    this.value()
    for (this.endEntry('}'); this.peek() !== '}'; this.endEntry('}')) members.add(this.key(), this.value(), this.line)
    this.at = at
    this.line = line
    return members
  }

  take(mark: string): boolean {
    if (this.peek() !== mark) return false
    this.at++
    return true
  }

  /** Steps over the comma after an entry, unless the `closer` comes next. */
  endEntry(closer: string): void {
    if (!this.take(',') && this.peek() !== closer) throw this.unexpected(`"," or "${closer}"`)
  }

  key(): string {
    if (this.peek() !== '"') throw this.unexpected('a name in double quotes')
    const key = this.string()
    if (!this.take(':')) throw this.unexpected('":"')
    return key
  }

  value(depth = 0): Json {
    if (depth > MAX_JSON_DEPTH) throw overLimit(`The JSON is nested more than ${MAX_JSON_DEPTH} deep, the limit`)
    if (this.peek() === '"') return this.string()
    if (this.take('[')) {
      const list: Json[] = []
      while (!this.take(']')) {
        list.push(this.value(depth + 1))
        this.endEntry(']')
      }
      return list
    }
    if (!this.take('{')) return this.word()
    const object = new JsonObject(this.line)
    while (!this.take('}')) {
      const { line } = this
      object.add(this.key(), this.value(depth + 1), line)
      this.endEntry('}')
    }
    return object
  }

  /** -1 past the end of the file. */
  private byteAt(at: number): number {
    if (at < this.bytes.length) return this.bytes[at]
    if (!this.isLast) throw NEEDS_MORE
    return -1
  }

  /** Stops on the comment's last byte. */
  private skipComment(): void {
    if (this.bytes[this.at] === 47 && this.byteAt(this.at + 1) === 42) {
      const end = this.text.indexOf('*/', this.at + 2)
      if (end < 0) throw this.isLast ? fault('A comment opens on this line and is never closed') : NEEDS_MORE
      for (; this.at <= end; this.at++) if (this.bytes[this.at] === 10) this.line++
      return
    }
    for (let next = 0; next !== 10 && next !== 13 && next !== -1; ) next = this.byteAt(++this.at)
    this.at--
  }

  private string(): string {
    const start = this.at + 1
    let end = start
    let isPlain = true
    for (let byte = this.byteAt(end); byte !== 34; byte = this.byteAt(++end)) {
      if (byte < 32) throw fault('This is not valid JSON: a string is not closed, or holds a raw control character')
      if (byte === 92) end++
      if (byte === 92 || byte > 127) isPlain = false
    }
    this.at = end + 1
    if (isPlain) return this.text.slice(start, end)
    const written = decodeUtf8(this.bytes, start, end)
    try {
      return JSON.parse(`"${written}"`)
    } catch {
      throw fault(`This is not valid JSON: ${quote(written)} has a backslash that is not doubled`)
    }
  }

  private word(): Json {
    let end = this.at
    while (ENDS_WORD[this.byteAt(end)] === 0) end++
    const word = this.text.slice(this.at, end)
    const value = NUMBER.test(word) ? new JsonNumber(word) : WORDS.get(word)
    if (value === undefined) throw this.unexpected('a value')
    this.at = end
    return value
  }

  private unexpected(expected: string): Error {
    if (this.peek() === END) return fault(`The JSON is cut short: the file ends where ${expected} should come`)
    const found = this.bytes.toString('utf8', this.at, this.at + 24).split(/[\r\n]/)[0]
    return fault(`This is not valid JSON: expected ${expected} at ${quote(found)}`)
  }
}
