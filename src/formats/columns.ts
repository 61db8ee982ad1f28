import { quote } from '../errors.js'
import type { ReadOptions } from './options.js'
import {
  columnChoices,
  FROM,
  fault,
  listOf,
  ROLE_FLAGS,
  ROLES,
  type Role,
  type Schema,
  TIME,
  TO,
  VALUE,
} from './row.js'

/** For each role, the index of its column, or -1. */
export type Columns = number[]

const MAX_NAME_LENGTH = 100
/** Neo4j marks the ends of a relationship so, and may put a type after any name. */
const NEO4J_END = /:(?:START|END)_ID\b|^_(?:start|end)$/i
const NEO4J_TYPE = /:(?:int|long|float|double|short|byte|string|date|datetime|localdatetime)$/
const ID_WORD = '(?:ids?|nodes?|users?|peers?|names?|address|addr|accounts?|vertex|key|fid|did|handle)'
const AFFIXED = new RegExp(`^${ID_WORD}?(.+?)${ID_WORD}{0,2}$`)

/** A column's name without case, punctuation or a unit in brackets: `From Node-ID` is `fromnodeid`. */
export function normalName(name: string): string {
  const end = NEO4J_END.exec(name)
  if (end) return /start/i.test(end[0]) ? 'from' : 'to'
  const plain = name.slice(0, MAX_NAME_LENGTH).normalize('NFKC').toLowerCase().replace(NEO4J_TYPE, '')
  return plain.replace(/(?<=.)[([](?!ms[)\]]).*/, '').replace(/[^\p{L}\p{N}]/gu, '')
}

/** The place of a name among a role's usual ones, or -1. For ids, `source_user_id` counts as `source`. */
function rankOf(name: string, role: Role, schema: Schema): number {
  const names = schema.names[role]
  const exact = names.indexOf(name)
  if (exact >= 0 || role > TO) return exact
  const stem = AFFIXED.exec(name)?.[1] ?? ''
  return stem.length > 1 && names.includes(stem) ? names.indexOf(stem) + 0.5 : -1
}

export function isUsualName(name: string, schema: Schema): boolean {
  return ROLES.some((role) => rankOf(normalName(name), role, schema) >= 0)
}

/** Whether pandas or R would give this name to a column of row numbers. */
export function isIndexName(name: string): boolean {
  return /^(?:|Unnamed: \d+(?:\.\d+)?|index|level_0|X|\.\.\.1|row[._ ]?(?:names?|id)?)$/.test(name)
}

/** Whether a field such as `Type: Undirected` or `directed: false` says so. Undefined for a field about anything else. */
export function saysUndirected(name: string, text: string): boolean | undefined {
  if (/^type$/i.test(name))
    return /^(?:undirected|mutual)$/i.test(text) || (/^directed$/i.test(text) ? false : undefined)
  if (!/^(?:un)?directed$/i.test(name) || !/^(?:true|false|0|1)$/i.test(text)) return undefined
  return /^(?:true|1)$/i.test(text) === /^un/i.test(name)
}

export function isPosition(choice: string): boolean {
  return /^[1-9]\d{0,4}$/.test(choice)
}

/** Finds the columns that the flags choose, then the others by their usual names. */
export function columnsByName(header: readonly string[], schema: Schema, options: ReadOptions): Columns {
  const names = header.map(normalName)
  const choices = columnChoices(options)
  const columns = choices.map((choice) => {
    if (choice === undefined || choice === 'none') return -1
    if (isPosition(choice)) return Number(choice) - 1
    return header.includes(choice) ? header.indexOf(choice) : names.indexOf(normalName(choice) || choice)
  })
  for (const role of ROLES) {
    if (choices[role] !== undefined) continue
    let best = Number.POSITIVE_INFINITY
    names.forEach((name, column) => {
      const rank = columns.includes(column) ? -1 : rankOf(name, role, schema)
      if (rank < 0 || rank >= best) return
      best = rank
      columns[role] = column
    })
  }
  return columns
}

/** Gives each role in `order` that has no column yet the next free one from `first` on, unless a flag has spoken for it. */
export function fillByPosition(
  columns: Columns,
  order: readonly Role[],
  width: number,
  options: ReadOptions,
  first = 0,
): void {
  const choices = columnChoices(options)
  const taken = new Set(columns)
  let free = first
  for (const role of order) {
    if (columns[role] >= 0) continue
    while (taken.has(free)) free++
    if (choices[role] === undefined && free < width) columns[role] = free
    free++
  }
}

export function hasRequired(columns: Columns, schema: Schema): boolean {
  return schema.required.every((role) => columns[role] >= 0)
}

/** Refuses a choice of columns that cannot be right. `header` is empty where the file has none. */
export function checkColumns(columns: Columns, header: readonly string[], schema: Schema, options: ReadOptions): void {
  const found = header.length > 0 ? `The columns are ${listOf(header)}` : 'The file has no header'
  columnChoices(options).forEach((choice, role) => {
    if (choice === undefined || choice === 'none' || columns[role] >= 0) return
    throw fault(`There is no column ${quote(choice)} for ${ROLE_FLAGS[role]}. ${found}`)
  })
  for (const role of ROLES) {
    const label = schema.labels[role]
    if (columns[role] < 0 && schema.required.includes(role)) {
      const flags = schema.required.filter((each) => columns[each] < 0).map((each) => ROLE_FLAGS[each])
      const fix = `Name it "${schema.names[role][0]}"${schema.hasFlags ? `, or add ${flags.join(' and ')}` : ''}`
      throw fault(`No column gives the ${label}. ${found}. ${fix}`)
    }
    if (columns[role] < 0) continue
    const other = columns.indexOf(columns[role])
    if (other !== role) throw fault(`One column cannot be both the ${schema.labels[other]} and the ${label}`)
    const name = header[columns[role]]
    const isChosen = columnChoices(options)[role] !== undefined
    if (name && !isChosen && header.indexOf(name) !== header.lastIndexOf(name)) {
      throw fault(`Two columns are named ${quote(name)}, so either could be the ${label}`)
    }
  }
}

/** What to tell the user where a column of numbers is left out although the file has no values. */
export function unusedValueNotice(
  columns: Columns,
  header: readonly string[],
  cells: readonly string[],
  { schema, options }: { schema: Schema; options: ReadOptions },
): string | undefined {
  if (columns[VALUE] >= 0 || options.valueColumn !== undefined) return undefined
  const used = [columns[FROM], columns[TO], columns[TIME]]
  const unused = header.filter(
    (name, at) => !isIndexName(name) && !used.includes(at) && schema.isValue(cells[at] ?? ''),
  )
  if (unused.length === 0) return undefined
  const fix = schema.hasFlags ? 'add --value-column' : `name the column "${schema.names[VALUE][0]}"`
  return `Every row counts as 1, since no column has a value's usual name. To use ${listOf(unused)}, ${fix}`
}
