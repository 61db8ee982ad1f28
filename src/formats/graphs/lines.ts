import { decodeUtf8 } from '../input/encoding.js'
import { MAX_LINES, overLimit } from '../limits.js'
import type { Parser, ParserContext } from '../row.js'
import { nextLine, wholeLines } from '../table/scanner.js'
import { GraphRows } from './graph-rows.js'

/** The base of the formats that are read a line at a time. */
export abstract class LineParser implements Parser {
  protected readonly graph: GraphRows

  constructor(protected readonly context: ParserContext) {
    this.graph = new GraphRows(context)
  }

  get line(): number {
    return this.graph.line
  }

  parse(given: Buffer, isLast: boolean): number {
    const { graph } = this
    const { skipLines = 0 } = this.context.options
    const bytes = wholeLines(given, isLast)
    for (let start = 0; start < Math.min(bytes.length, given.length); graph.line++) {
      const end = nextLine(bytes, start)
      if (graph.line > skipLines) this.readLine(decodeUtf8(bytes, start, end).trim())
      start = end
    }
    if (graph.line > MAX_LINES) throw overLimit(`There are more than ${MAX_LINES} lines, the limit`)
    if (!isLast) return bytes.length
    graph.line = Math.max(graph.line - 1, 1)
    this.finish()
    return given.length
  }

  /** Takes each line, trimmed, and empty ones too. */
  protected abstract readLine(text: string): void

  /** Runs after the last line. */
  protected finish(): void {}
}
