// Tells a table that is stored by column or by row label, as pandas stores it, from a map by author.
import { columnsByName, hasRequired, isPosition, isUsualName } from '../columns.js'
import { columnChoices, FROM, fault, listOf, type ParserContext } from '../row.js'
import { countsFrom } from '../table/row-numbers.js'
import { textOf } from './json-row.js'
import { type Json, JsonNumber, JsonObject } from './lexer.js'
import { isRowLike } from './rows.js'

/** A table whose rows are made on demand. */
export interface Frame {
  header: readonly string[]
  rowCount: number
  rowAt(index: number): Json[]
}

/** A table of ratings rarely has more columns unless they have usual names. */
const MAX_GUESSED_COLUMNS = 4

function haveSameKeys(members: readonly Json[]): members is JsonObject[] {
  const [first] = members
  if (!(first instanceof JsonObject)) return false
  return members.every(
    (member) =>
      member instanceof JsonObject &&
      member.keys.length === first.keys.length &&
      member.keys.every((key, at) => key === first.keys[at]),
  )
}

/** Whether the flags or the usual names find the columns among these keys. Single letters are likelier ids. */
function namesColumns(keys: readonly string[], { schema, options }: ParserContext): boolean {
  if (keys.length > 256) return false
  if (
    columnChoices(options)
      .slice(0, 2)
      .some((choice) => choice && !isPosition(choice) && keys.includes(choice))
  )
    return true
  const columns = columnsByName(keys, schema, {})
  return (
    hasRequired(columns, schema) && columns.some((column) => keys[column]?.length > 1 && !/[\dAB]$/.test(keys[column]))
  )
}

function byColumn(header: readonly string[], columns: readonly Json[][]): Frame {
  return { header, rowCount: columns[0].length, rowAt: (index) => columns.map((cells) => cells[index]) }
}

/** `{"source": [...], "target": [...]}`. */
function frameOfLists({ keys }: JsonObject, lists: readonly Json[][], context: ParserContext): Frame | undefined {
  const { schema, options, notice } = context
  const known = new Set(keys)
  const isEven = lists.every((list) => list.length === lists[0].length)
  const isNamed = namesColumns(keys, context)
  if (isNamed && isEven) return byColumn(keys, lists)
  if (lists.some((list) => list.some((cell) => typeof cell === 'string' && known.has(cell)))) return undefined
  if (isNamed) {
    throw fault(
      `The columns ${listOf(keys)} differ in length. If they are authors with their subjects, add --input-format adjacency`,
    )
  }
  if (!isEven || keys.length < 2 || keys.length > MAX_GUESSED_COLUMNS || schema.names[FROM].length === 0)
    return undefined
  if (options.fromColumn !== undefined) return byColumn(keys, lists)
  // An author lists no subject twice, and all its subjects are ids of one kind.
  const isColumns =
    keys.some((key) => key.length > 1 && isUsualName(key, schema)) ||
    lists.some((list) => new Set(list.map(textOf)).size < list.length) ||
    new Set(lists.map((list) => list[0] instanceof JsonNumber)).size > 1
  if (isColumns) {
    notice(`Reading ${listOf(keys)} as columns. If they are authors, add --input-format adjacency`)
    return byColumn(keys, lists)
  }
  if (!lists.some((list) => list.some((cell) => known.has(textOf(cell))))) {
    notice(`Reading ${listOf(keys)} as authors. If they are columns, add --from-column and --to-column`)
  }
  return undefined
}

/** `{"source": {"0": ...}, ...}` or `{"0": {"source": ...}, ...}`. */
function frameOfObjects(
  { keys }: JsonObject,
  members: readonly JsonObject[],
  context: ParserContext,
): Frame | undefined {
  const { schema, notice } = context
  const inner = members[0].keys
  const columns = byColumn(
    keys,
    members.map(({ values }) => values),
  )
  const rows = { header: inner, rowCount: members.length, rowAt: (index: number) => members[index].values }
  if (namesColumns(keys, context) && !namesColumns(inner, context)) return columns
  if (namesColumns(inner, context) && !members[0].values.every(isRowLike)) return rows
  if (schema.names[FROM].length === 0 || members.some(({ values }) => values.some(isRowLike))) return undefined
  const isId = (cell: Json): boolean => typeof cell === 'string' && !schema.isValue(cell)
  const isNumbered = (names: readonly string[]): boolean => names.every((name) => /^\d+$/.test(name))
  let frame: Frame | undefined
  // Text cannot be a value, and in a table it fills whole columns.
  if (members.some(({ values }) => values.some(isId)))
    frame =
      members.every(({ values }) => values.every(isId) || !values.some(isId)) && isNumbered(inner) ? columns : rows
  else if (isNumbered(keys) !== isNumbered(inner))
    frame = countsFrom(0, inner) ? columns : countsFrom(0, keys) ? rows : undefined
  else if (countsFrom(0, keys) && countsFrom(0, inner) && keys.length !== inner.length)
    frame = keys.length < inner.length ? columns : rows
  if (!frame || frame.header.length < 2 || frame.header.length > MAX_GUESSED_COLUMNS) return undefined
  notice(`Reading ${listOf(frame.header)} as columns. If the file is a map by author, add --input-format adjacency`)
  return frame
}

/** Columns whose row labels are in different orders, or have gaps. Undefined where the names come again as ids. */
function alignedFrame({ keys }: JsonObject, members: readonly JsonObject[]): Frame | undefined {
  const labels = new Set(members.flatMap((member) => member.keys))
  if (keys.some((key) => labels.has(key))) return undefined
  const columns = members.map((member) => {
    const cells = new Map(member.keys.map((label, at) => [label, member.values[at]]))
    return Array.from(labels, (label) => cells.get(label) ?? null)
  })
  return byColumn(keys, columns)
}

/** The table that an object holds, or undefined where it is a map by id. */
export function frameOf(object: JsonObject, context: ParserContext): Frame | undefined {
  const { values } = object
  const { inputFormat } = context.options
  if (values.length === 0 || inputFormat === 'adjacency' || inputFormat === 'matrix') return undefined
  if (values.every((list): list is Json[] => Array.isArray(list) && !list.some(isRowLike)))
    return frameOfLists(object, values, context)
  if (haveSameKeys(values)) return frameOfObjects(object, values, context)
  if (values.every((value) => value instanceof JsonObject) && namesColumns(object.keys, context))
    return alignedFrame(object, values)
  // Facts about the whole table, such as its name, may stand beside its columns.
  const lists = new JsonObject(object.line)
  values.forEach((value, at) => {
    if (Array.isArray(value)) lists.add(object.keys[at], value, object.line)
  })
  return lists.keys.length < values.length && namesColumns(lists.keys, context) ? frameOf(lists, context) : undefined
}

/** Whether a map gives a plain value for every pair of its ids, so that it does not show which way it runs. */
export function isFullSquare({ keys, values }: JsonObject): boolean {
  if (keys.length < 2 || !haveSameKeys(values) || values[0].values.some(isRowLike)) return false
  const inner = new Set(values[0].keys)
  return keys.every((key) => inner.has(key))
}
