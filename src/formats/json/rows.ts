import {
  type Columns,
  checkColumns,
  columnsByName,
  fillByPosition,
  hasRequired,
  isIndexName,
  normalName,
  saysUndirected,
  unusedValueNotice,
} from '../columns.js'
import { countsBothWays, FROM, type ParserContext, ROLES, TIME, TO, VALUE } from '../row.js'
import { chooseColumns } from '../table/choose-columns.js'
import { namesColumns } from '../table/header.js'
import { isEmptyCell } from '../table/matrix.js'
import { countsFrom } from '../table/row-numbers.js'
import { unitInName } from '../times.js'
import { JsonRow, textOf } from './json-row.js'
import { type Json, JsonNumber, JsonObject } from './lexer.js'
import { NodeList, nameOfNode } from './nodes.js'

/** Graphology, Cytoscape and others keep an edge's fields one level down. */
const NESTED_FIELDS = ['attributes', 'data', 'properties']
const DIRECTION_FIELD = /^(?:type|(?:un)?directed)$/i
/** An object with more is a map by id, and not a row. */
const MAX_FIELDS = 256
const MAX_KNOWN_KEY_LISTS = 256

/** Whether a value could hold cells. */
export function isRowLike(value: Json | undefined): value is JsonObject | Json[] {
  return value instanceof JsonObject || Array.isArray(value)
}

function flattened(object: JsonObject): Pick<JsonObject, 'keys' | 'values'> {
  let { keys, values } = object
  if (keys.length > MAX_FIELDS || !values.some(isRowLike)) return object
  object.values.forEach((value, at) => {
    if (!(value instanceof JsonObject) || !NESTED_FIELDS.includes(object.keys[at])) return
    const isNew = value.keys.map((key) => !object.keys.includes(key))
    values = values.concat(value.values.filter((_, inner) => isNew[inner]))
    keys = keys.concat(value.keys.filter((_, inner) => isNew[inner]))
  })
  return { keys, values }
}

function cellsByRole(columns: Columns, cells: readonly Json[]): (Json | undefined)[] {
  const byRole: (Json | undefined)[] = [undefined, undefined, undefined, undefined]
  for (let role = FROM; role <= TIME; role++) if (columns[role] >= 0) byRole[role] = cells[columns[role]]
  return byRole
}

/** Finds the cells of one rating in an object or a list, and passes it on. */
export class Rows {
  readonly row: JsonRow
  readonly nodes: NodeList
  /** What the file says of all its edges. */
  isUndirected = false
  /** Whether a rating has been passed on. */
  hasEmitted = false
  private readonly knownKeys = new Map<string, Columns>()
  private lastKeys: readonly string[] = []
  private lastColumns: Columns | undefined
  private directionField = -1
  /** For rows that are lists. */
  private listColumns: Columns | undefined
  private hadValue: boolean | undefined

  constructor(private readonly context: ParserContext) {
    this.row = new JsonRow(context)
    this.nodes = new NodeList(context)
  }

  /** Whether these are the fields of a row, as opposed to a wrapper around rows or a map by id. */
  isRow(object: JsonObject): boolean {
    const { keys, values } = flattened(object)
    if (this.lastColumns && this.isLastKeys(keys)) return true
    if (keys.length > MAX_FIELDS) return false
    const { schema, options } = this.context
    const columns = columnsByName(keys, schema, options)
    if (!hasRequired(columns, schema) || isRowLike(nameOfNode(values[columns[TO]]) ?? values[columns[TO]])) return false
    // `{"hub": 1, "bob": 2}` is a map in which one id happens to be a column's name.
    return schema.required.length > 1 || columns[VALUE] >= 0 || typeof values[columns[TO]] === 'string'
  }

  /** Reads a row whose cells have names. `isUndirected` overrules any field that gives a direction. */
  readObject(object: JsonObject, isUndirected?: boolean): void {
    this.row.line = object.line
    const { keys, values } = flattened(object)
    if (!this.lastColumns || !this.isLastKeys(keys)) {
      const signature = JSON.stringify(keys)
      this.lastColumns = this.knownKeys.get(signature) ?? this.matchKeys(keys, values)
      this.lastKeys = keys
      this.directionField = keys.findIndex((key) => DIRECTION_FIELD.test(key))
      if (this.knownKeys.size < MAX_KNOWN_KEY_LISTS) this.knownKeys.set(signature, this.lastColumns)
    }
    this.emit(cellsByRole(this.lastColumns, values), isUndirected ?? this.directionIn(values))
  }

  /** Names the cells of the lists that follow. `sample` is the first of them. */
  setHeader(header: readonly string[], sample: readonly (readonly Json[])[]): void {
    const place = { start: 0, line: this.row.line }
    const rows = sample.map((cells) => ({ ...place, next: place, cells: cells.map(textOf) }))
    this.listColumns = chooseColumns(header, rows, this.context)
    this.row.timeUnit ??= unitInName(normalName(header[this.listColumns[TIME]] ?? ''))
    this.lastKeys = header
    this.lastColumns = undefined
    this.directionField = header.findIndex((key) => DIRECTION_FIELD.test(key))
  }

  /** Reads a row whose cells stand in order. The first such row may name them. */
  readList(cells: readonly Json[]): void {
    const { schema, options } = this.context
    if (!this.listColumns) {
      const texts = cells.map((cell, at) => (at === 2 && cell instanceof JsonObject ? '1' : textOf(cell)))
      const header = (options.header ?? namesColumns(texts, [], this.context)) ? texts : []
      // The flags may name a field inside the third cell.
      const outer = cells[2] instanceof JsonObject ? { ...options, valueColumn: undefined } : options
      const columns = columnsByName(header, schema, outer)
      if (header.length === 0 || !hasRequired(columns, schema)) {
        fillByPosition(columns, schema.byPosition(header.length > 0 ? [] : [texts]), ROLES.length, outer)
      }
      checkColumns(columns, header, schema, outer)
      this.listColumns = columns
      if (header.length > 0) return
    }
    const byRole = cellsByRole(this.listColumns, cells)
    byRole[VALUE] = this.valueIn(byRole[VALUE])
    this.emit(byRole, this.lastColumns ? undefined : this.directionIn(cells))
  }

  /** Reads one row of a matrix whose columns have these ids. */
  readMatrixRow(author: string, labels: readonly string[], cells: readonly Json[]): void {
    const rated = cells.flatMap((cell, at) =>
      cell === null || (!isRowLike(cell) && isEmptyCell(textOf(cell))) ? [] : [at],
    )
    for (const at of rated) this.emit([author, labels[at], cells[at]], false)
    if (rated.length === 0) this.readLoneId(author, this.row.line)
  }

  /** Passes on an id that is in the graph, though it may have no rating. */
  readLoneId(id: string, line: number): void {
    this.row.line = line
    this.row.cells = [id]
    this.context.onRow(this.row)
  }

  /** A rating's value. NetworkX writes `{"weight": 2}`, or `{}` for none. */
  valueIn(rating: Json | undefined): Json | undefined {
    if (!(rating instanceof JsonObject)) return rating
    const { schema, options } = this.context
    const { keys, values } = rating
    const columns = columnsByName(keys, schema, { valueColumn: options.valueColumn })
    if (columns[VALUE] < 0 && values.some((value) => value instanceof JsonObject) && countsFrom(0, keys)) {
      // A multigraph numbers the edges between one pair.
      return new JsonNumber(
        String(values.reduce((sum: number, edge) => sum + Number(textOf(this.valueIn(edge) ?? '1') || Number.NaN), 0)),
      )
    }
    const unused = unusedValueNotice(
      columns,
      keys,
      values.map((value, at) => (keys[at] === 'id' || keys[at] === 'key' ? '' : textOf(value))),
      this.context,
    )
    if (unused) this.context.notice(unused)
    return values[columns[VALUE]]
  }

  /** Passes on a rating, given its cells by role. */
  emit(cells: (Json | undefined)[], isUndirected = this.isUndirected): void {
    const { schema, notice, onRow } = this.context
    for (const role of schema.required) if (cells[role] === undefined) cells[role] = ''
    for (let role = FROM; role <= TO; role++) {
      const end = cells[role]
      if (typeof end === 'string') continue
      if (end instanceof JsonNumber) cells[role] = this.nodes.resolve(end)
      // D3 and Neo4j may write the whole node.
      else if (end instanceof JsonObject) cells[role] = nameOfNode(end) ?? end
    }
    const hasValue = cells[VALUE] !== undefined
    this.hadValue ??= hasValue
    if (hasValue !== this.hadValue) notice('Some rows have no value, and each of them counts as 1')
    this.row.cells = cells
    this.row.isMutual = countsBothWays(isUndirected, this.context)
    this.hasEmitted = true
    onRow(this.row)
  }

  private directionIn(values: readonly Json[]): boolean | undefined {
    const at = this.directionField
    return at < 0 ? undefined : saysUndirected(this.lastKeys[at], textOf(values[at]))
  }

  private isLastKeys(keys: readonly string[]): boolean {
    const { lastKeys } = this
    for (let at = 0; at < keys.length; at++) if (keys[at] !== lastKeys[at]) return false
    return keys.length === lastKeys.length
  }

  private matchKeys(keys: readonly string[], values: readonly Json[]): Columns {
    const { schema, options, notice } = this.context
    const columns = columnsByName(keys, schema, options)
    // pandas numbers the columns that have no names.
    const first = isIndexName(keys[0] ?? '') ? 1 : 0
    if (keys.length > first + 1 && countsFrom(0, keys.slice(first))) {
      fillByPosition(columns, schema.byPosition([values.slice(first).map(textOf)]), keys.length, options, first)
    }
    checkColumns(columns, keys.length > 0 ? keys : [''], schema, options)
    const unused = unusedValueNotice(columns, keys, values.map(textOf), this.context)
    if (unused) notice(unused)
    this.row.timeUnit ??= unitInName(normalName(keys[columns[TIME]] ?? ''))
    return columns
  }
}
