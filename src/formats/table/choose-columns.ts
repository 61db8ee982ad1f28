import { quote } from '../../errors.js'
import { type Columns, checkColumns, columnsByName, fillByPosition, unusedValueNotice } from '../columns.js'
import { columnChoices, FROM, type ParserContext, ROLES, type Role, TIME, TO, VALUE } from '../row.js'
import { looksLikeUnixTime } from '../schemas.js'
import { isTime } from '../times.js'
import { countIndexColumns } from './row-numbers.js'
import { type SampleRow, usualWidth } from './sample.js'

/** Places the ids whose columns have names that we do not know, where only one way is likely. */
function guessIds(
  columns: Columns,
  header: readonly string[],
  order: readonly Role[],
  first: number,
  context: ParserContext,
): void {
  const { schema, options, notice } = context
  const freeCount = header.filter((_, column) => column >= first && !columns.includes(column)).length
  const isInOrder = ROLES.every((role) => columns[role] < 0 || columns[role] === first + order.indexOf(role))
  // Two columns beside the named ones are an author and a subject, even where the author may be left out.
  const ids: readonly Role[] = !isInOrder && freeCount === 2 && schema.hasFlags ? [FROM, TO] : order
  const missing = ids.filter((role) => role <= TO && columns[role] < 0)
  if (!isInOrder && freeCount !== missing.length) return
  fillByPosition(columns, isInOrder ? order : missing, header.length, options, first)
  if (!schema.hasFlags || missing.some((role) => columns[role] < 0)) return
  const guesses = missing.map((role) => `${quote(header[columns[role]])} as the ${schema.labels[role]}`)
  notice(`Reading ${guesses.join(' and ')}. To choose otherwise, add --from-column and --to-column`)
}

function noticeDoubts(columns: Columns, sample: readonly SampleRow[], { schema, notice }: ParserContext): void {
  const used = Math.max(...columns) + 1
  const width = usualWidth(sample)
  if (width > used) {
    const fix = schema.hasFlags ? '. For an adjacency list, add --input-format adjacency' : ''
    notice(`The file has no header, and only the first ${used} of its ${width} columns are read${fix}`)
  }
  const values = sample.map(({ cells }) => cells[columns[VALUE]] ?? '')
  if (schema.hasFlags && columns[TIME] < 0 && values.length > 0 && values.every(looksLikeUnixTime)) {
    const position = columns[VALUE] + 1
    notice(
      `Column ${position} is read as values, though ${quote(values[0])} looks like a time. If it is, add --time-column ${position}`,
    )
  }
}

/** Warns where the two columns of ids do not seem to share their ids. */
function noticeSplitIds(
  columns: Columns,
  header: readonly string[],
  rows: readonly string[][],
  { notice }: ParserContext,
): void {
  const ends = [columns[FROM], columns[TO]]
  const spaces = ends.map((column) => /_ID\((.+)\)/.exec(header[column] ?? '')?.[1])
  if (spaces[0] !== spaces[1]) notice('The two ends have different ID spaces, but equal ids in them are read as one')
  const allMatch = (pattern: RegExp): boolean =>
    ends.some((column) => rows.every((cells) => pattern.test(cells[column] ?? '')))
  if (rows.length > 0 && allMatch(/^\d+\.0$/) && allMatch(/^\d+$/)) {
    notice(
      'One column has ids such as 7 and the other such as 7.0, which are different ids. If they are the same, save both as whole numbers',
    )
  }
}

/** Finds each role's column from the flags, then the header's names, then the usual order. */
export function chooseColumns(
  header: readonly string[],
  sample: readonly SampleRow[],
  context: ParserContext,
): Columns {
  const { schema, options, notice } = context
  const rows = sample.map((row) => row.cells)
  const columns = columnsByName(header, schema, options)
  const first = countIndexColumns(header, rows, context)
  const order = schema.byPosition(rows.map((cells) => cells.slice(first)))
  const hasNamedTime = columns[TIME] >= 0
  if (header.length === 0) {
    // A value may be left out of some rows, so its column is expected even where the first rows lack it.
    fillByPosition(columns, order, Math.max(usualWidth(sample), first + order.indexOf(VALUE) + 1), options, first)
  } else if (schema.required.some((role) => role <= TO && columns[role] < 0))
    guessIds(columns, header, order, first, context)
  else if (!schema.hasFlags && header.length === first + 2) fillByPosition(columns, [VALUE], first + 2, options, first)
  if (!hasNamedTime && !rows.some((cells) => isTime(cells[columns[TIME]] ?? ''))) columns[TIME] = -1
  checkColumns(columns, header, schema, options)
  const unused = unusedValueNotice(columns, header, rows[0] ?? [], context)
  if (unused) notice(unused)
  if (header.length === 0 && !columnChoices(options).some(Boolean)) noticeDoubts(columns, sample, context)
  noticeSplitIds(columns, header, rows, context)
  return columns
}
