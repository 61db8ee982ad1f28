import { quote } from '../../errors.js'
import { MAX_JSON_DEPTH, MAX_ROW_BYTES, overLimit, rowTooLong } from '../limits.js'
import { fault } from '../row.js'
import type { Attributes } from './graph-rows.js'
import { LineParser } from './lines.js'

const TOKEN = /"[^"]*"?|#.*|[[\]]|[^\s[\]"]+/g
const ENTITIES = new Map(Object.entries({ amp: '&', quot: '"', lt: '<', gt: '>', apos: "'" }))

function unescaped(text: string): string {
  return text.replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|(\w+));/gi, (entity, code?: string, name = '') => {
    if (code === undefined) return ENTITIES.get(name) ?? entity
    return Number(`0${code}`) <= 0x10ffff ? String.fromCodePoint(Number(`0${code}`)) : entity
  })
}

/** Reads GML: nested lists of `key value`. A graph is undirected unless it says `directed 1`. */
export class GmlParser extends LineParser {
  /** The lists that are open, the outermost first. */
  private readonly open: { key: string; line: number; attributes: Attributes }[] = []
  private key: string | undefined
  /** The start of a string that goes on in the next line. */
  private unclosed = ''
  private hasGraph = false

  protected readLine(text: string): void {
    if (this.unclosed.length > MAX_ROW_BYTES) throw rowTooLong()
    if (this.unclosed !== '' && !text.includes('"')) {
      this.unclosed += `${text} `
      return
    }
    const tokens = `${this.unclosed}${text}`.match(TOKEN) ?? []
    this.unclosed = ''
    for (const token of tokens) {
      if (/^"[^"]*$/.test(token)) this.unclosed = `${token} `
      else if (token[0] !== '#') this.readToken(token)
    }
  }

  protected override finish(): void {
    if (this.open.length > 0 || this.unclosed) throw fault('The GML is cut short: a list or a string is never closed')
    if (!this.hasGraph) throw fault('There is no "graph [" in the file, so it is not GML')
    this.graph.finish()
  }

  private readToken(token: string): void {
    const { key, open } = this
    this.key = undefined
    if (key === undefined && token === ']' && open.length > 0) this.close()
    else if (key === undefined && /^[a-z_]/i.test(token)) this.key = token
    else if (key === undefined || token === ']') throw fault(`This is not valid GML: ${quote(token)} is out of place`)
    else if (token !== '[') open.at(-1)?.attributes.set(key, token[0] === '"' ? unescaped(token.slice(1, -1)) : token)
    else if (open.push({ key, line: this.line, attributes: new Map() }) > MAX_JSON_DEPTH) {
      throw overLimit(`The GML is nested more than ${MAX_JSON_DEPTH} deep, the limit`)
    }
  }

  private close(): void {
    const { graph, open } = this
    const [{ key, line, attributes }] = open.splice(-1)
    if (open.length === 0 && key === 'graph') {
      if (this.hasGraph) throw fault('The file has a second graph. Save each in a file of its own')
      this.hasGraph = true
      graph.isUndirected = attributes.get('directed') !== '1'
    }
    if (open.length !== 1) return
    if (key === 'node') graph.addNode(attributes.get('id'), attributes.get('label') || attributes.get('name'))
    if (key !== 'edge') return
    const [from, to] = [attributes.get('source'), attributes.get('target')]
    for (const name of ['source', 'target', 'key']) attributes.delete(name)
    graph.hold({ from, to, line, attributes })
  }
}
