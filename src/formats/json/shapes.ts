import {
  type Columns,
  checkColumns,
  columnsByName,
  fillByPosition,
  hasRequired,
  normalName,
  unusedValueNotice,
} from '../columns.js'
import { TIME_UNITS } from '../options.js'
import { FROM, fault, type ParserContext, ROLES, TIME, TO, VALUE } from '../row.js'
import { namesColumns } from '../table/header.js'
import { unitInName } from '../times.js'
import { JsonRow, textOf } from './json-row.js'
import { type Json, JsonObject } from './lexer.js'

const LIST_NAMES = /^(?:edges|links|ratings|scores|seeds|rows|records|entries|items|results|data|localtrust|pretrust)$/
/** Graphology, Cytoscape and others keep an edge's fields one level down. */
const NESTED_FIELDS = ['attributes', 'data', 'properties']
/** An object with more is a map by id, and not a row. */
const MAX_FIELDS = 256
const MAX_KNOWN_KEY_LISTS = 256

export function isListName(key: string): boolean {
  return LIST_NAMES.test(normalName(key))
}

function isRowLike(value: Json | undefined): value is JsonObject | Json[] {
  return value instanceof JsonObject || Array.isArray(value)
}

function flattened(object: JsonObject): Pick<JsonObject, 'keys' | 'values'> {
  let { keys, values } = object
  if (keys.length > MAX_FIELDS) return object
  object.values.forEach((value, at) => {
    if (!(value instanceof JsonObject) || !NESTED_FIELDS.includes(object.keys[at])) return
    const isNew = value.keys.map((key) => !object.keys.includes(key))
    values = values.concat(value.values.filter((_, inner) => isNew[inner]))
    keys = keys.concat(value.keys.filter((_, inner) => isNew[inner]))
  })
  return { keys, values }
}

/** Finds the rows in JSON values: objects, lists of cells, and maps by id. */
export class Shapes {
  readonly row: JsonRow
  private readonly context: ParserContext
  private readonly knownKeys = new Map<string, Columns>()
  private lastKeys: readonly string[] = []
  private lastColumns: Columns | undefined
  /** For rows that are lists. */
  private listColumns: Columns | undefined
  private hadValue: boolean | undefined

  constructor(context: ParserContext) {
    this.context = context
    this.row = new JsonRow(context)
  }

  /** Takes note of what the object around a list says about its rows. */
  readWrapper({ keys, values }: JsonObject): void {
    this.row.timeUnit ??= TIME_UNITS.find((unit) => unit === values[keys.indexOf('timeUnit')])
  }

  /** Whether these are the fields of a row, as opposed to a wrapper around rows or a map by id. */
  isRow(object: JsonObject): boolean {
    const { keys, values } = flattened(object)
    if (this.lastColumns && this.isLastKeys(keys)) return true
    if (keys.length > MAX_FIELDS) return false
    const { schema, options } = this.context
    const columns = columnsByName(keys, schema, options)
    if (!hasRequired(columns, schema) || isRowLike(values[columns[TO]])) return false
    // `{"hub": 1, "bob": 2}` is a map in which one id happens to be a column's name.
    return schema.required.length > 1 || columns[VALUE] >= 0 || typeof values[columns[TO]] === 'string'
  }

  /** Reads a value that stands at the top of the file. */
  readDocument(value: Json, line: number): void {
    if (!(value instanceof JsonObject) || this.lastColumns || this.isRow(value)) {
      this.readEntry(value, line)
      return
    }
    const holdsRows = (member: Json): boolean => Array.isArray(member) && member[0] instanceof JsonObject
    const lists = value.keys.flatMap((key, at) => {
      const member = value.values[at]
      const isWrapper = member instanceof JsonObject && member.values.some(holdsRows)
      return holdsRows(member) || isWrapper || (Array.isArray(member) && isListName(key)) ? [at] : []
    })
    const chosen = lists.find((at) => isListName(value.keys[at])) ?? lists[0]
    if (chosen === undefined) this.readMap(value)
    else {
      const member = value.values[chosen]
      this.readWrapper(value)
      if (Array.isArray(member)) for (const entry of member) this.readEntry(entry, value.lines[chosen])
      else this.readDocument(member, value.lines[chosen])
    }
  }

  /** Reads one entry of a list of rows. */
  readEntry(value: Json, line: number): void {
    this.row.line = value instanceof JsonObject ? value.line : line
    if (value instanceof JsonObject) this.readObject(value)
    else if (Array.isArray(value)) this.readList(value)
    else if (this.context.schema.required.length === 1) this.emit([undefined, value])
    else throw fault('Each entry must be an object such as {"from": "a", "to": "b"}, or a list of cells')
  }

  private isLastKeys(keys: readonly string[]): boolean {
    return keys.length === this.lastKeys.length && keys.every((key, at) => key === this.lastKeys[at])
  }

  private readObject(object: JsonObject): void {
    const { keys, values } = flattened(object)
    if (!this.lastColumns || !this.isLastKeys(keys)) {
      const signature = JSON.stringify(keys)
      this.lastColumns = this.knownKeys.get(signature) ?? this.matchKeys(keys, values)
      this.lastKeys = keys
      if (this.knownKeys.size < MAX_KNOWN_KEY_LISTS) this.knownKeys.set(signature, this.lastColumns)
    }
    this.emit(this.lastColumns.map((column) => (column < 0 ? undefined : values[column])))
  }

  private matchKeys(keys: readonly string[], values: readonly Json[]): Columns {
    const { schema, options, notice } = this.context
    const columns = columnsByName(keys, schema, options)
    checkColumns(columns, keys.length > 0 ? keys : [''], schema, options)
    const unused = unusedValueNotice(columns, keys, values.map(textOf), this.context)
    if (unused) notice(unused)
    this.row.timeUnit ??= unitInName(normalName(keys[columns[TIME]] ?? ''))
    return columns
  }

  private readList(cells: readonly Json[]): void {
    const { schema, options } = this.context
    if (!this.listColumns) {
      const texts = cells.map(textOf)
      const header = (options.header ?? namesColumns(texts, [], this.context)) ? texts : []
      const columns = columnsByName(header, schema, options)
      if (header.length === 0 || !hasRequired(columns, schema)) {
        fillByPosition(columns, schema.byPosition(header.length > 0 ? [] : [texts]), ROLES.length, options)
      }
      checkColumns(columns, header, schema, options)
      this.listColumns = columns
      if (header.length > 0) return
    }
    this.emit(this.listColumns.map((column) => (column < 0 ? undefined : cells[column])))
  }

  /** `{id: value}`, `{from: {to: value}}` or `{from: [to]}`. */
  private readMap(map: JsonObject): void {
    const { schema } = this.context
    const takesAuthors = schema.names[FROM].length > 0
    const isPlain = map.values.every((member) => !isRowLike(member))
    const isOtherText = (member: Json): boolean => typeof member === 'string' && !schema.isValue(member)
    // Plain values that cannot be a map are a row whose fields have other names, and reading it says so.
    if (isPlain && map.keys.length > 0 && (schema.required.includes(FROM) || map.values.every(isOtherText))) {
      this.readEntry(map, map.line)
      return
    }
    map.keys.forEach((id, at) => {
      const member = map.values[at]
      this.row.line = map.lines[at]
      if (!takesAuthors || isPlain) this.emit([undefined, id, member])
      else if (member instanceof JsonObject) {
        member.keys.forEach((to, inner) => {
          this.row.line = member.lines[inner]
          const rating = member.values[inner]
          // NetworkX writes `{"weight": 2}`, or `{}` for none.
          const value = rating instanceof JsonObject ? this.valueIn(rating) : rating
          this.emit([id, to, value])
        })
      } else if (Array.isArray(member)) for (const to of member) this.emit([id, to])
      else throw fault('In a map by author, each value must be an object or a list of subjects')
    })
  }

  private valueIn({ keys, values }: JsonObject): Json | undefined {
    return values[columnsByName(keys, this.context.schema, this.context.options)[VALUE]]
  }

  private emit(cells: (Json | undefined)[]): void {
    const { schema, notice, onRow } = this.context
    for (const role of schema.required) if (cells[role] === undefined) cells[role] = ''
    const hasValue = cells[VALUE] !== undefined
    this.hadValue ??= hasValue
    if (hasValue !== this.hadValue) notice('Some rows have no value, and each of them counts as 1')
    this.row.cells = cells
    onRow(this.row)
  }
}
