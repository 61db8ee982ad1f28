import type { Result, Score } from '../../rank/result.js'
import { type Column, type OutputFormat, printRows } from './rows.js'
import { notice, printJson, warn } from './streams.js'

const SCORE_COLUMNS = ['id', 'score', 'distrust', 'standing'] as const

/**
 * Prints a result. JSON has all of its fields. A table or CSV has the scores, with `moreColumns` after the usual ones,
 * and the error bound goes to standard error. A result with `warnings` says there itself if it has not converged.
 */
export function printResult<Row extends Score>(
  result: Omit<Result, 'scores' | 'errorBound'> & {
    scores: readonly Row[]
    errorBound: number | null
    warnings?: readonly string[]
  },
  format: OutputFormat,
  moreColumns: readonly Column<Row>[] = [],
): void {
  const { scores, errorBound, converged, warnings } = result
  if (format === 'json') printJson(result)
  else {
    const place: Column<Row>[] = format === 'table' ? [{ heading: '#', cell: (_, index) => index + 1 }] : []
    printRows('scores', scores, [...place, ...SCORE_COLUMNS, ...moreColumns], format)
  }
  const bound =
    errorBound !== null && Number.isFinite(errorBound)
      ? `The total error of all scores is at most ${formatBound(errorBound)}.`
      : 'These scores have no error bound.'
  for (const warning of warnings ?? []) warn(warning)
  if (!converged && !warnings) warn(`The result has not converged to the tolerance. ${bound}`)
  else if (format !== 'json' && (errorBound !== null || !warnings?.length)) notice(bound)
}

/** Two digits, rounded up so that it is still a bound. */
export function formatBound(bound: number): string {
  if (bound === 0) return '0'
  const nearest = bound.toExponential(1)
  if (Number(nearest) >= bound) return nearest
  const [digits, exponent] = nearest.split('e')
  return Number(`${(Number(digits) + 0.1).toFixed(1)}e${exponent}`).toExponential(1)
}
