// Lists of edges with a syntax of their own.
import { quote } from '../../errors.js'
import { fault, type ParserContext } from '../row.js'
import { weighted } from './graph-rows.js'
import { LineParser } from './lines.js'

/** Reads LGL: `# author`, then a line of `subject [value]` for each rating. */
export class LglParser extends LineParser {
  private author: string | undefined
  private hasRated = true

  protected readLine(text: string): void {
    if (text === '') return
    const words = text.replace(/^#\s*/, '').split(/\s+/)
    if (text[0] === '#' && words.length === 1) {
      this.finish()
      this.author = words[0]
      this.hasRated = false
    } else if (text[0] === '#' || this.author === undefined || words.length > 2) {
      throw fault(`${quote(text)} is not LGL, which has "# author" and then lines of "subject value"`)
    } else {
      this.graph.write(this.author, words[0], weighted(words[1]))
      this.hasRated = true
    }
  }

  protected override finish(): void {
    if (!this.hasRated && this.author) this.graph.writeLone(this.author)
  }
}

/** Reads DIMACS: `a from to value` is an arc, and `e from to` an undirected edge. */
export class DimacsParser extends LineParser {
  protected readLine(text: string): void {
    const [kind, from, to, value, ...rest] = text.split(/\s+/)
    if (['', 'c', 'p', 'n'].includes(kind)) return
    if ((kind !== 'a' && kind !== 'e') || rest.length > 0) {
      throw fault(`${quote(text)} is not a DIMACS edge of the form "a from to value" or "e from to"`)
    }
    this.graph.write(from, to, weighted(value), kind === 'e')
  }
}

/** Reads the host graphs of web archives: `[year|]author|subject` and a count. */
export class HostLinksParser extends LineParser {
  /** `pattern` captures a line's year, author, subject and count. */
  constructor(
    context: ParserContext,
    private readonly pattern: RegExp,
  ) {
    super(context)
  }

  protected readLine(text: string): void {
    if (/^(?:[\s,;"]*$|#|```)/.test(text)) return
    const parts = this.pattern.exec(text)
    if (!parts) throw fault(`${quote(text)} is not author|subject and a count, as the other rows are. Remove it`)
    this.graph.write(parts[2].trim(), parts[3].trim(), weighted(parts[4]))
  }
}
