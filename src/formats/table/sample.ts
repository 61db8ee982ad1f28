import { TrustmeshError } from '../../errors.js'
import { nextLine, Scanner, SPACE, TAB } from './scanner.js'

export interface Place {
  start: number
  line: number
}

export interface SampleRow extends Place {
  cells: string[]
  next: Place
}

/** How many rows a layout is judged from. */
export const SAMPLE_ROWS = 64
const MAX_FAILURES = 64
const HASH = 35
const PERCENT = 37
const SLASH = 47
const BACKTICK = 96
/** Ends a text file from DOS. */
const CONTROL_Z = 26

/** Whether the line at `start` is a comment. `#name` is `unsure`: it could also be an id. */
export function commentKind(bytes: Buffer, start: number): 'sure' | 'unsure' | undefined {
  let at = start
  while (bytes[at] === SPACE || bytes[at] === TAB) at++
  const mark = bytes[at]
  if (mark > SLASH && mark !== BACKTICK) return undefined
  const next = bytes[at + 1]
  if (mark === HASH || mark === PERCENT) return next <= SPACE || next === mark ? 'sure' : 'unsure'
  if (mark === SLASH) return next === SLASH && bytes[at + 2] <= SPACE ? 'sure' : undefined
  const isFence = mark === BACKTICK && next === BACKTICK && bytes[at + 2] === BACKTICK
  return isFence || mark === CONTROL_Z ? 'sure' : undefined
}

/** The first rows with any text in them, as one delimiter would split them. What it cannot split is left out. */
export function sampleRows(bytes: Buffer, from: Place, delimiter: string, maxRows: number): SampleRow[] {
  const scanner = new Scanner(delimiter)
  scanner.bytes = bytes
  const rows: SampleRow[] = []
  let failures = 0
  for (let { start, line } = from; start < bytes.length && rows.length < maxRows && failures < MAX_FAILURES; line++) {
    let end = -1
    if (!commentKind(bytes, start)) {
      try {
        end = scanner.scan(start)
      } catch (error) {
        if (!(error instanceof TrustmeshError)) throw error
      }
      if (end < 0) failures++
      else if (scanner.count > 0) {
        rows.push({
          cells: scanner.roughCells(),
          line,
          start,
          next: { start: end, line: line + 1 + scanner.innerLines },
        })
      }
    }
    if (end >= 0) line += scanner.innerLines
    start = end < 0 ? nextLine(bytes, start) : end
  }
  return rows
}

/** The commonest number of cells. A tie goes to the smaller, so that the longer row is the one questioned. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>()
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 0
}
