// The text formats of NetworkX, in which an edge's attributes are a Python dictionary.
import { quote } from '../../errors.js'
import { fault } from '../row.js'
import type { Attributes } from './graph-rows.js'
import { LineParser } from './lines.js'

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^'"()[\]{},:]+|./g

/** The outer entries of a dictionary, given the text between its braces. */
function attributesOf(dictionary: string): Attributes {
  const attributes: Attributes = new Map()
  // NumPy 2 writes a number as `np.float64(0.5)`, and pandas a time as `Timestamp('...')`.
  const plain = (text: string): string =>
    text
      .trim()
      .replace(/^(?:np\.\w+|Timestamp|Decimal)\((.*)\)$/, '$1')
      .replace(/^(['"])(.*)\1$/, '$2')
  let depth = 0
  let key: string | undefined
  let text = ''
  for (const token of `${dictionary},`.match(TOKEN) ?? []) {
    if ('([{'.includes(token)) depth++
    else if (')]}'.includes(token)) depth--
    if (depth !== 0 || (token !== ':' && token !== ',')) text += token
    else {
      if (token === ',' && key !== undefined) attributes.set(key, plain(text))
      key = token === ':' ? plain(text) : undefined
      text = ''
    }
  }
  if (depth !== 0) throw fault(`The attributes ${quote(`{${dictionary}}`)} are not a Python dictionary`)
  return attributes
}

/** Splits a line into its ids and its dictionary. The mark before the dictionary is the delimiter. */
function split(text: string): { ids: string; mark: string; attributes: Attributes } {
  const at = text.search(/[ \t,;|]\{(?:['"\d]|\}$)/)
  if (at < 0 || !text.endsWith('}'))
    throw fault(`The row ${quote(text)} does not end in attributes such as {'weight': 2}, as the others do`)
  return { ids: text.slice(0, at).trim(), mark: text[at], attributes: attributesOf(text.slice(at + 2, -1)) }
}

/** Reads what `write_edgelist` writes: `from to {'weight': 2}`. */
export class EdgeListParser extends LineParser {
  protected readLine(text: string): void {
    if (text === '' || (text[0] === '#' && !text.endsWith('}'))) return
    const { ids, mark, attributes } = split(text)
    const cells = ids.split(mark === ' ' ? /\s+/ : mark)
    if (cells.length !== 2) {
      throw fault(
        `${quote(ids)} is not two ids. If an id holds the delimiter, write the file with another, such as a tab`,
      )
    }
    this.graph.write(cells[0].trim(), cells[1].trim(), attributes)
  }
}

/** Reads what `write_multiline_adjlist` writes: `author count`, then that many lines of `subject {...}`. */
export class MultilineParser extends LineParser {
  private author = ''
  private remaining = 0

  protected readLine(text: string): void {
    if (text === '' || (text[0] === '#' && this.remaining === 0)) return
    if (this.remaining > 0) {
      const { ids, attributes } = split(text)
      this.graph.write(this.author, ids, attributes)
      this.remaining--
      return
    }
    const parts = /^(.+)[ \t,;](\d+)$/.exec(text)
    if (!parts) throw fault(`${quote(text)} is not an id and the number of its neighbours`)
    this.author = parts[1].trim()
    this.remaining = Number(parts[2])
    if (this.remaining === 0) this.graph.writeLone(this.author)
  }

  protected override finish(): void {
    if (this.remaining > 0) throw fault(`The file is cut short: it ends among the neighbours of ${quote(this.author)}`)
  }
}
