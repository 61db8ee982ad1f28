import { quote } from '../../errors.js'
import { type Columns, checkColumns, columnsByName, fillByPosition, unusedValueNotice } from '../columns.js'
import { columnChoices, type ParserContext, ROLES, type Role, TIME, TO, VALUE } from '../row.js'
import { looksLikeUnixTime } from '../schemas.js'
import { isTime } from '../times.js'
import { type SampleRow, usualWidth } from './sample.js'

/** Places the ids whose columns have names that we do not know, where only one way is likely. */
function guessIds(columns: Columns, header: readonly string[], order: readonly Role[], context: ParserContext): void {
  const { schema, options, notice } = context
  const missing = order.filter((role) => role <= TO && columns[role] < 0)
  const freeCount = header.filter((_, column) => !columns.includes(column)).length
  const isInOrder = ROLES.every((role) => columns[role] < 0 || columns[role] === order.indexOf(role))
  if (!isInOrder && freeCount !== missing.length) return
  fillByPosition(columns, isInOrder ? order : missing, header.length, options)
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

/** Finds each role's column from the flags, then the header's names, then the usual order. */
export function chooseColumns(
  header: readonly string[],
  sample: readonly SampleRow[],
  context: ParserContext,
): Columns {
  const { schema, options, notice } = context
  const rows = sample.map((row) => row.cells)
  const columns = columnsByName(header, schema, options)
  const order = schema.byPosition(rows)
  const hasNamedTime = columns[TIME] >= 0
  if (header.length === 0) {
    // A value may be left out of some rows, so its column is expected even where the first rows lack it.
    fillByPosition(columns, order, Math.max(usualWidth(sample), order.indexOf(VALUE) + 1), options)
  } else if (schema.required.some((role) => role <= TO && columns[role] < 0)) guessIds(columns, header, order, context)
  else if (!schema.hasFlags && header.length === 2) fillByPosition(columns, [VALUE], 2, options)
  if (!hasNamedTime && !rows.some((cells) => isTime(cells[columns[TIME]] ?? ''))) columns[TIME] = -1
  checkColumns(columns, header, schema, options)
  const unused = unusedValueNotice(columns, header, rows[0] ?? [], context)
  if (unused) notice(unused)
  if (header.length === 0 && !columnChoices(options).some(Boolean)) noticeDoubts(columns, sample, context)
  return columns
}
