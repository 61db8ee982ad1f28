import { columnsByName, hasRequired, normalName, saysUndirected } from '../columns.js'
import { checkHeldRows } from '../limits.js'
import { TIME_UNITS } from '../options.js'
import { choosesIds, FROM, fault, type ParserContext } from '../row.js'
import { EDGES } from '../schemas.js'
import { isBareMatrix, isLabelledMatrix, MATRIX_NOTICE } from '../table/matrix.js'
import { SAMPLE_ROWS } from '../table/sample.js'
import { frameOf, isFullSquare } from './frames.js'
import { textOf } from './json-row.js'
import { type Json, JsonNumber, JsonObject } from './lexer.js'
import { nameOfNode } from './nodes.js'
import { isRowLike, Rows } from './rows.js'

const LIST_NAMES =
  /^(?:edges|links|ratings|scores|seeds|rows|records|entries|items|results|data|localtrust|pretrust|elements|rels|relationships)$/
const NEO4J_NODE_KEY = /^(?:type|id|labels|properties)$/
const CYTOSCAPE_KEY = /^(?:data|group|position|classes|selected|selectable|locked|grabbable|pannable|removed)$/
/** The keys of a list of nodes. */
export const NODE_LISTS = ['nodes', 'vertices']

/** Whether a list under this key is likely to hold the rows. */
export function isListName(key: string): boolean {
  return LIST_NAMES.test(normalName(key))
}

/** Whether the object around a list of edges says that they are undirected. Graphology says it under `options`. */
export function isUndirectedGraph({ keys, values }: JsonObject): boolean {
  return keys.some((key, at) => {
    const value = values[at]
    return key === 'options' && value instanceof JsonObject
      ? isUndirectedGraph(value)
      : saysUndirected(key, textOf(value))
  })
}

/** Neo4j and Cytoscape may list the nodes among the edges. */
function isNodeEntry(entry: JsonObject): boolean {
  if (entry.keys[0] === 'type') return entry.values[0] === 'node' && entry.keys.every((key) => NEO4J_NODE_KEY.test(key))
  const data = entry.get('data')
  if (!(data instanceof JsonObject) || !entry.keys.every((key) => CYTOSCAPE_KEY.test(key))) return false
  const isRating = data.keys.includes('source') || (data.get('value') ?? data.get('rating')) instanceof JsonNumber
  return (
    entry.get('group') === 'nodes' ||
    (data.keys.includes('id') && !isRating && !hasRequired(columnsByName(data.keys, EDGES, {}), EDGES))
  )
}

/** Finds the rows in JSON values: lists of rows, tables by column, matrices, and maps by id. */
export class Shapes {
  readonly rows: Rows
  /** The `columns` and `index` beside a list of rows, as in pandas' split layout. */
  private header: string[] | undefined
  private index: string[] | undefined
  /** The first rows that are lists, held until it is clear whether they are a matrix. */
  private held: { cells: Json[]; line: number }[] | undefined = []
  /** Where they are one: the ids of its rows and columns. */
  private matrix: { authors: string[]; labels: string[]; next: number } | undefined

  constructor(private readonly context: ParserContext) {
    this.rows = new Rows(context)
  }

  /** Takes note of what the object around a list says about its rows. */
  readWrapper(wrapper: JsonObject): void {
    const { rows } = this
    const textsOf = (list: Json | undefined): string[] | undefined =>
      Array.isArray(list) && !list.some(isRowLike) ? list.map(textOf) : undefined
    rows.row.timeUnit ??= TIME_UNITS.find((unit) => unit === wrapper.get('timeUnit'))
    rows.isUndirected ||= isUndirectedGraph(wrapper)
    this.header ??= textsOf(wrapper.get('columns'))
    this.index ??= textsOf(wrapper.get('index'))
    const nodes = NODE_LISTS.map((key) => wrapper.get(key)).find(Array.isArray)
    if (nodes && rows.nodes.names.length === 0) for (const node of nodes) rows.nodes.add(node)
  }

  /** Reads a value that stands at the top of the file. Only the first can be anything but a row. */
  readDocument(value: Json, line: number): void {
    if (!(value instanceof JsonObject) || this.rows.hasEmitted || this.isEntry(value)) {
      this.readEntry(value, line)
      return
    }
    const holdsRows = (member: Json): boolean => Array.isArray(member) && member[0] instanceof JsonObject
    const lists = value.keys.flatMap((key, at) => {
      const member = value.values[at]
      if (NODE_LISTS.includes(key) && Array.isArray(member)) return []
      const isWrapper = member instanceof JsonObject && member.values.some(holdsRows)
      const isNamed =
        Array.isArray(member) &&
        isListName(key) &&
        (member.length === 0 || isRowLike(member[0]) || !value.values.every(Array.isArray) || value.keys.length === 1)
      return holdsRows(member) || isWrapper || isNamed ? [at] : []
    })
    const isFilled = (at: number): boolean => !Array.isArray(value.values[at]) || value.values[at].length > 0
    const named = lists.filter((at) => isListName(value.keys[at]))
    const chosen = named.find(isFilled) ?? named[0] ?? lists[0]
    const adjacency = value.get('adjacency')
    if (Array.isArray(adjacency) && adjacency.every(Array.isArray)) this.readAdjacency(value, adjacency)
    else if (chosen === undefined) this.readTableOrMap(value)
    else {
      const member = value.values[chosen]
      this.readWrapper(value)
      if (Array.isArray(member)) for (const entry of member) this.readEntry(entry, value.lines[chosen])
      else this.readDocument(member, value.lines[chosen])
    }
  }

  /** Whether an object is one entry of a list of rows. */
  isEntry(object: JsonObject): boolean {
    return this.rows.isRow(object) || this.isNode(object) || object.get('type') === 'relationship'
  }

  /** Reads one entry of a list of rows. */
  readEntry(value: Json, line: number): void {
    const { rows } = this
    rows.row.line = line
    if (Array.isArray(value)) this.readList(value, line)
    else if (value instanceof JsonObject) {
      if (this.isNode(value)) return
      if (value.values[0] === 'relationship') {
        for (const [at, key] of value.keys.entries()) if (key === 'start' || key === 'end') value.keys[at] = `_${key}`
        if (value.keys[1] === 'id') value.values[1] = null
      }
      rows.readObject(value)
    } else if (this.context.schema.required.length === 1) rows.emit([undefined, value])
    else throw fault('Each entry must be an object such as {"from": "a", "to": "b"}, or a list of cells')
  }

  /** Reads the rows that are still held. Call it at the end of the file. */
  flush(): void {
    const { held, header, index, rows } = this
    const { schema, options, notice } = this.context
    if (!held?.length) return
    this.held = undefined
    const texts = held.map(({ cells }) => cells.map(textOf))
    const looksLikeMatrix = (): boolean =>
      header && index
        ? header.includes(index[0]) &&
          isLabelledMatrix(
            '',
            header,
            texts.map((cells, at) => [index[at], ...cells]),
          )
        : !header && isBareMatrix(texts)
    if (options.inputFormat === 'matrix' || (schema.hasFlags && !choosesIds(options) && looksLikeMatrix())) {
      if (options.inputFormat !== 'matrix') notice(MATRIX_NOTICE)
      const { names } = rows.nodes
      const labels = header ?? (names.length === texts[0].length ? names : texts[0].map((_, at) => String(at)))
      this.matrix = { authors: index ?? labels, labels, next: 0 }
    } else if (header)
      rows.setHeader(
        header,
        held.map(({ cells }) => cells),
      )
    for (const { cells, line } of held) this.readEntry(cells, line)
  }

  private isNode(entry: JsonObject): boolean {
    return this.context.schema.hasFlags && !choosesIds(this.context.options) && isNodeEntry(entry)
  }

  private readList(cells: Json[], line: number): void {
    const { held, matrix, rows } = this
    if (held) {
      checkHeldRows(held.push({ cells, line }) * cells.length)
      const couldBeMatrix =
        this.context.options.inputFormat === 'matrix' || cells.every((cell) => cell instanceof JsonNumber)
      if (held.length === SAMPLE_ROWS || !(this.header || couldBeMatrix)) this.flush()
    } else if (!matrix) rows.readList(cells)
    else if (cells.length === matrix.labels.length && matrix.next < matrix.authors.length) {
      rows.readMatrixRow(matrix.authors[matrix.next++], matrix.labels, cells)
    } else throw fault('The matrix is not square. If each row is one rating, add --from-column 1 --to-column 2')
  }

  /** NetworkX's `adjacency_data`: a list of neighbours for each node. An undirected edge is in it twice already. */
  private readAdjacency(graph: JsonObject, lists: Json[][]): void {
    const { rows } = this
    this.readWrapper(graph)
    const { names } = rows.nodes
    if (!lists.every((list) => list.every((to) => to instanceof JsonObject))) {
      for (const list of lists) this.readEntry(list, graph.line)
      return
    }
    if (names.length !== lists.length) throw fault('"adjacency" must have one list for each entry of "nodes"')
    lists.forEach((list, at) => {
      if (list.length === 0) rows.readLoneId(names[at], graph.line)
      for (const to of list) rows.emit([names[at], textOf(nameOfNode(to)), rows.valueIn(to)], false)
    })
  }

  private readTableOrMap(object: JsonObject): void {
    const { rows } = this
    rows.row.line = object.line
    const frame = frameOf(object, this.context)
    if (!frame) {
      this.readMap(object)
      return
    }
    this.readWrapper(object)
    rows.setHeader(
      frame.header,
      Array.from({ length: Math.min(frame.rowCount, SAMPLE_ROWS) }, (_, at) => frame.rowAt(at)),
    )
    for (let at = 0; at < frame.rowCount; at++) rows.readList(frame.rowAt(at))
  }

  /** `{id: value}`, `{from: {to: value}}` or `{from: [to]}`. */
  private readMap(map: JsonObject): void {
    const { rows } = this
    const { schema, options, notice } = this.context
    const takesAuthors = schema.names[FROM].length > 0
    const isPlain = map.values.every((member) => !isRowLike(member))
    const isOtherText = (member: Json): boolean => typeof member === 'string' && !schema.isValue(member)
    // Plain values that cannot be a map are a row whose fields have other names, and reading it says so.
    if (isPlain && map.keys.length > 0 && (schema.required.includes(FROM) || map.values.every(isOtherText))) {
      this.readEntry(map, map.line)
      return
    }
    const isSquare = takesAuthors && isFullSquare(map)
    if (isSquare && !choosesIds(options)) {
      notice(
        "The outer keys are read as authors. If they are a matrix's columns, as pandas writes it, add --from-column 2 --to-column 1",
      )
    }
    const emit = (outer: Json, inner: Json, value?: Json): void =>
      rows.emit(options.fromColumn === '2' ? [inner, outer, value] : [outer, inner, value])
    map.keys.forEach((id, at) => {
      const member = map.values[at]
      rows.row.line = map.lines[at]
      if (!takesAuthors || isPlain) rows.emit([undefined, id, member])
      else if (member instanceof JsonObject) {
        member.keys.forEach((to, inner) => {
          rows.row.line = member.lines[inner]
          const rating = member.values[inner]
          if (!isSquare || (rating !== null && Number(textOf(rating)) !== 0)) emit(id, to, rows.valueIn(rating))
          else if (to === id) rows.readLoneId(id, rows.row.line)
        })
      } else if (Array.isArray(member)) for (const to of member) emit(id, to)
      else throw fault('In a map by author, each value must be an object or a list of subjects')
    })
  }
}
