import { SaxesParser } from 'saxes'
import { printable } from '../../errors.js'
import { decodeUtf8 } from '../input/encoding.js'
import { MAX_JSON_DEPTH, overLimit } from '../limits.js'
import { fault, type Parser, type ParserContext } from '../row.js'
import { type Attributes, GraphRows } from './graph-rows.js'

interface Element {
  name: string
  /** The attributes of its tag. */
  tag: Record<string, string | undefined>
  line: number
  text: string
  /** For a node or an edge, what its children say of it. */
  data: Attributes
}

/** Reads GraphML and GEXF, which differ mainly in how they give attributes. No entity is ever fetched or expanded. */
export class XmlParser implements Parser {
  private readonly graph: GraphRows
  private readonly xml = new SaxesParser()
  private readonly open: Element[] = []
  /** The name of each declared attribute, by `node` or `edge` and its id. */
  private readonly names = new Map<string, string>()
  private readonly edgeDefaults: Attributes = new Map()

  constructor(context: ParserContext) {
    const { xml, open } = this
    this.graph = new GraphRows(context)
    const addText = (text: string): void => {
      const element = open.at(-1)
      if (element?.name === 'data' || element?.name === 'default') element.text += text
    }
    xml.on('text', addText)
    xml.on('cdata', addText)
    xml.on('opentag', ({ name, attributes }) => this.openElement(name, attributes))
    xml.on('closetag', () => this.closeElement())
    xml.on('error', ({ message }) => {
      this.graph.line = xml.line
      throw fault(`This is not valid XML: ${printable(message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200))}`)
    })
  }

  get line(): number {
    return this.graph.line
  }

  parse(bytes: Buffer, isLast: boolean): number {
    // Stopping after a tag cuts no character in two, and holds a run of text to the limit for a row.
    const end = isLast ? bytes.length : bytes.lastIndexOf('>') + 1
    for (let start = 0; start < end; ) {
      const next = bytes.indexOf('>', start) + 1 || end
      this.graph.line = this.xml.line
      this.xml.write(decodeUtf8(bytes, start, next))
      start = next
    }
    if (isLast) {
      this.xml.close()
      this.graph.finish()
    }
    return end
  }

  private openElement(name: string, tag: Element['tag']): void {
    const { open } = this
    if (open.length === 0 && name !== 'graphml' && name !== 'gexf')
      throw fault('It is XML, but neither GraphML nor GEXF')
    if (name === 'hyperedge') throw fault('A hyperedge is not a rating. Replace it with edges between pairs')
    if (name === 'graph' && open.length === 1 && open[0].data.has('graph')) {
      throw fault('The file has a second graph. Save each in a file of its own')
    }
    if (name === 'graph') open[0].data.set('graph', '')
    if (open.push({ name, tag, line: this.xml.line, text: '', data: new Map() }) > MAX_JSON_DEPTH) {
      throw overLimit(`The XML is nested more than ${MAX_JSON_DEPTH} deep, the limit`)
    }
  }

  private closeElement(): void {
    const { open, graph } = this
    const [element] = open.splice(-1)
    const { name, tag, data } = element
    if (name === 'default') open.at(-1)?.data.set(name, element.text.trim())
    else if (name === 'key') this.declare(tag.for ?? 'all', tag['attr.name'], element)
    else if (name === 'attribute') this.declare(open.at(-1)?.tag.class ?? 'all', tag.title, element)
    else if (name === 'data') this.setData(tag.key, element.text.trim())
    else if (name === 'attvalue') this.setData(tag.for ?? tag.id, tag.value ?? '')
    else if (name === 'node') graph.addNode(tag.id, tag.label ?? data.get('name') ?? data.get('label'))
    else if (name === 'edge') this.readEdge(element)
  }

  private declare(owner: string, name: string | undefined, { tag, data }: Element): void {
    if (name === undefined) return
    for (const kind of owner === 'all' ? ['node', 'edge'] : [owner]) this.names.set(`${kind} ${tag.id}`, name)
    const fallback = data.get('default')
    if (fallback && (owner === 'edge' || owner === 'all')) this.edgeDefaults.set(name, fallback)
  }

  private setData(key: string | undefined, text: string): void {
    const owner = this.open.findLast(({ name }) => name === 'node' || name === 'edge' || name === 'graph')
    owner?.data.set(this.names.get(`${owner.name} ${key}`) ?? key ?? '', text)
  }

  private readEdge({ tag, line, data }: Element): void {
    const attributes = new Map([...this.edgeDefaults, ...data])
    if (tag.weight !== undefined) attributes.set('weight', tag.weight)
    attributes.delete('networkx_key')
    const outer = this.open.findLast(({ name }) => name === 'graph')?.tag ?? {}
    // GEXF's edges are undirected unless it says otherwise. GraphML must say.
    const isUndirected =
      this.open[0].name === 'gexf'
        ? (tag.type ?? outer.defaultedgetype) !== 'directed'
        : tag.directed === undefined
          ? outer.edgedefault === 'undirected'
          : tag.directed === 'false' || tag.directed === '0'
    this.graph.hold({ from: tag.source, to: tag.target, line, attributes, isUndirected })
  }
}
