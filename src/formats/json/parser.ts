import { quote } from '../../errors.js'
import { checkHeldRows, MAX_LINES, overLimit } from '../limits.js'
import { fault, type Parser, type ParserContext } from '../row.js'
import { END, type Json, JsonNumber, JsonObject, Lexer, NEEDS_MORE } from './lexer.js'
import { isListName, isUndirectedGraph, NODE_LISTS, Shapes } from './shapes.js'

/** The keys that bear on a list of rows even where they come after it. */
const GRAPH_KEYS = /"(?:nodes|vertices|directed|options|columns|index)"\s*:\s*[[{f0]/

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
  private list: 'rows' | 'nodes' | 'skipped' | undefined
  private hasLateNodes = false
  private isReadingRow = false
  private documents = 0

  constructor(context: ParserContext) {
    this.context = context
    this.shapes = new Shapes(context)
  }

  get line(): number {
    return this.isReadingRow ? this.shapes.rows.row.line : this.lexer.line
  }

  get isHolding(): boolean {
    return this.object !== undefined && this.list === undefined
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
        else if (lexer.peek() !== END) this.stepAtTop()
        else {
          this.isReadingRow = true
          this.shapes.flush()
          return bytes.length
        }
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
      if (this.objectHadRows) this.checkLateMembers(object)
      else this.shapes.readDocument(object, object.line)
      return
    }
    const { line } = lexer
    const key = lexer.key()
    const isNodes = NODE_LISTS.includes(key)
    if (lexer.opensListOfRows() && (isNodes || this.opensRows(key)) && !this.shapes.rows.isRow(object)) {
      if (!isNodes && !this.objectHadRows) {
        this.shapes.readWrapper(object)
        this.shapes.readWrapper(lexer.laterMembers(GRAPH_KEYS))
      }
      lexer.take('[')
      if (!isNodes && this.objectHadRows)
        this.context.notice(`Only the first list of rows is read, and not ${quote(key)}`)
      if (isNodes) this.list = this.shapes.rows.nodes.names.length === 0 ? 'nodes' : 'skipped'
      else this.list = this.objectHadRows ? 'skipped' : 'rows'
      this.hasLateNodes ||= this.list === 'nodes' && this.objectHadRows
      return
    }
    const value = lexer.value()
    lexer.endEntry('}')
    object.add(key, value, line)
    checkHeldRows(object.keys.length)
  }

  /** In a large file, what follows the rows comes too late to change how they were read. */
  private checkLateMembers(object: JsonObject): void {
    const { rows } = this.shapes
    const { options, notice } = this.context
    if (options.undirected === undefined && !rows.isUndirected && isUndirectedGraph(object)) {
      throw fault('The file says only after its edges that it is undirected. Add --undirected, or else --directed')
    }
    if (this.hasLateNodes && rows.nodes.areByPosition && rows.row.cells[0] instanceof JsonNumber) {
      notice('Nodes are called by their positions. To have their names, put the list of nodes before the links')
    }
  }

  private opensRows(key: string): boolean {
    if (isListName(key)) return true
    const first = this.lexer.firstEntry()
    return first instanceof JsonObject && this.shapes.isEntry(first)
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
    if (this.list === 'nodes') this.shapes.rows.nodes.add(value)
    if (this.list !== 'rows') return
    this.objectHadRows = true
    this.isReadingRow = true
    this.shapes.readEntry(value, line)
  }
}
