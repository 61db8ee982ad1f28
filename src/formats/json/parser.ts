import { quote } from '../../errors.js'
import { checkHeldRows, MAX_LINES, overLimit } from '../limits.js'
import type { Parser, ParserContext } from '../row.js'
import { END, type Json, JsonNumber, JsonObject, Lexer, NEEDS_MORE } from './lexer.js'
import { isListName, Shapes } from './shapes.js'

const SKIPPED_LISTS = ['nodes', 'vertices']

/** Whether a file's first bytes are JSON or JSON Lines. */
export function looksLikeJson(head: Buffer): boolean {
  const start = head.toString('latin1', 0, 4096).replace(/^(?:\s|(?:```|\/\/|#).*[\r\n]|\/\*[^*]*\*\/)*/, '')
  return /^(?:\{\s*(?:["'}/]|\w+:|$)|\[\s*(?:[[{"'\]/]|-?\d+\s*(?:,|\]\s*$)|$))/.test(start)
}

/**
 * Reads JSON and JSON Lines. The outer object and the list of rows are walked an entry at a time,
 * so a file of any size is streamed. Each step reads all that it needs before it changes anything,
 * and is tried again where the bytes ran out.
 */
export class JsonParser implements Parser {
  private readonly context: ParserContext
  private readonly lexer = new Lexer()
  private readonly shapes: Shapes
  /** The members so far of the open outer object. */
  private object: JsonObject | undefined
  private objectHadRows = false
  private list: 'rows' | 'skipped' | undefined
  private isReadingRow = false
  private documents = 0

  constructor(context: ParserContext) {
    this.context = context
    this.shapes = new Shapes(context)
  }

  get line(): number {
    return this.isReadingRow ? this.shapes.row.line : this.lexer.line
  }

  parse(bytes: Buffer, isLast: boolean): number {
    const lexer = this.lexer
    lexer.load(bytes, isLast)
    if (lexer.line > MAX_LINES) throw overLimit(`There are more than ${MAX_LINES} lines, the limit`)
    for (;;) {
      const { at, line } = lexer
      try {
        if (this.list) this.stepInList()
        else if (this.object) this.stepInObject(this.object)
        else if (lexer.peek() === END) return bytes.length
        else this.stepAtTop()
      } catch (error) {
        if (error !== NEEDS_MORE) throw error
        lexer.line = line
        return at
      }
      this.isReadingRow = false
    }
  }

  private stepAtTop(): void {
    const lexer = this.lexer
    const { line } = lexer
    if (lexer.opensListOfRows()) {
      lexer.take('[')
      this.list = 'rows'
    } else if (this.documents > 0 && lexer.take(',')) return
    else if (this.documents === 0 && lexer.take('{')) this.object = new JsonObject(line)
    else {
      const value = lexer.value()
      const isWholeFile = this.documents === 0 && lexer.peek() === END
      this.isReadingRow = true
      if (isWholeFile && this.isListOfIds(value)) for (const id of value) this.shapes.readEntry(id, line)
      else this.shapes.readDocument(value, line)
    }
    this.documents++
  }

  /** `["a", "b"]` lists ids where a row needs only one, but `["a", 2]` is a row. */
  private isListOfIds(value: Json): value is Json[] {
    if (!Array.isArray(value) || this.context.schema.required.length > 1) return false
    return value.every((cell) => typeof cell === 'string') || value.every((cell) => cell instanceof JsonNumber)
  }

  private stepInObject(object: JsonObject): void {
    const lexer = this.lexer
    if (lexer.take('}')) {
      this.object = undefined
      this.isReadingRow = true
      if (!this.objectHadRows) this.shapes.readDocument(object, object.line)
      return
    }
    const { line } = lexer
    const key = lexer.key()
    const isSkipped = SKIPPED_LISTS.includes(key)
    if (lexer.opensListOfRows() && (isSkipped || this.opensRows(key)) && !this.shapes.isRow(object)) {
      lexer.take('[')
      if (!isSkipped && this.objectHadRows)
        this.context.notice(`Only the first list of rows is read, and not ${quote(key)}`)
      this.list = isSkipped || this.objectHadRows ? 'skipped' : 'rows'
      this.shapes.readWrapper(object)
      return
    }
    const value = lexer.value()
    lexer.endEntry('}')
    object.add(key, value, line)
    checkHeldRows(object.keys.length)
  }

  private opensRows(key: string): boolean {
    if (isListName(key)) return true
    const first = this.lexer.firstEntry()
    return first instanceof JsonObject && this.shapes.isRow(first)
  }

  private stepInList(): void {
    const lexer = this.lexer
    if (lexer.take(']')) {
      if (this.object) lexer.endEntry('}')
      this.list = undefined
      return
    }
    const { line } = lexer
    const value = lexer.value()
    lexer.endEntry(']')
    if (this.list === 'skipped') return
    this.objectHadRows = true
    this.isReadingRow = true
    this.shapes.readEntry(value, line)
  }
}
