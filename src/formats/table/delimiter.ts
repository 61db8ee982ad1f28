import { isUsualName } from '../columns.js'
import { isNumber } from '../numbers.js'
import { type ParserContext, TO, VALUE } from '../row.js'
import { findNamedHeader } from './header.js'
import type { SampleRow } from './sample.js'

/** In the order that settles a tie: `a;1,5` has a decimal comma, and `a, b` a spare space. */
const DELIMITERS = ['\t', ';', ',', '|', ' ']
const NAMED_HEADER_SCORE = 1e6

/** How well a delimiter explains the first rows: a point for each cell of each row that could be data. */
function scoreOf(rows: readonly SampleRow[], delimiter: string, context: ParserContext): number {
  const { schema } = context
  const header = rows[findNamedHeader(rows, context)]?.cells ?? []
  const usualNames = header.filter((name) => isUsualName(name, schema)).length
  // A title such as "Ratings from January to March" has the words of a header.
  const isProse = delimiter === ' ' && (2 * usualNames <= header.length || header.some((name) => /[,;|]/.test(name)))
  let score = header.length > 1 && !isProse ? NAMED_HEADER_SCORE * (1 + usualNames) : 0
  const order = schema.byPosition(rows.map((row) => row.cells))
  for (const { cells } of rows) {
    if (cells.length < 2) continue
    const ids = cells.slice(0, order.indexOf(TO) + 1)
    const value = cells[order.indexOf(VALUE)]
    const cutsCells = delimiter === ' ' && cells.slice(0, 3).some((cell) => /[,;|]/.test(cell) && !isNumber(cell))
    if (!cutsCells && !ids.includes('') && (!value || schema.isValue(value)))
      score += Math.min(cells.length, order.length)
    // Spaces in a list of names are no sign of columns.
    else if (delimiter !== ' ') score += 1
    else if (schema.required.length > 1) score += 0.5
  }
  return score
}

export function findDelimiter(
  sample: (delimiter: string) => SampleRow[],
  start: string,
  context: ParserContext,
): string {
  const candidates = DELIMITERS.filter((mark) => start.includes(mark))
  let best = { delimiter: ',', score: 0 }
  for (const delimiter of candidates) {
    const score = scoreOf(sample(delimiter), delimiter, context)
    if (score > best.score) best = { delimiter, score }
  }
  // R's `write.table` puts spaces between quoted cells, which no other delimiter can split.
  return best.score === 0 && /^"[^"]*" "/.test(start) ? ' ' : best.delimiter
}
