import { printable } from '../errors.js'

// Leading apostrophes count too, so that text which already looks guarded is guarded again and stays distinct.
const FORMULA = /^['\s]*[=+\-@＝＋－＠]/
const ESCAPE = /\\u([0-9a-f]{4})/g
const NEEDS_QUOTES = /[",;|\s]|^[#%`]|^\/\//
const PLAIN = /^\w[\w.:/@-]*$/

function isGuarded(cell: string): boolean {
  return cell.startsWith("'") && (FORMULA.test(cell) || cell.search(ESCAPE) >= 0)
}

/**
 * Text as a CSV cell. What a spreadsheet would run or a terminal would obey gets a leading apostrophe,
 * and its control characters are spelled `\uXXXX`. `unguard` undoes both.
 */
export function toCsvCell(text: string): string {
  if (PLAIN.test(text)) return text
  const needsGuard = FORMULA.test(text) || isGuarded(text) || printable(text) !== text
  const cell = needsGuard ? `'${printable(text.replace(ESCAPE, '\\u005cu$1'))}` : text
  return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell
}

export function unguard(cell: string): string {
  if (!isGuarded(cell)) return cell
  return cell.slice(1).replace(ESCAPE, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
}

/** JSON on one line. `JSON.stringify` alone leaves C1 controls and direction marks for a terminal to obey. */
export function toJsonText(value: unknown): string {
  const text = JSON.stringify(value)
  return /[^ -~]/.test(text) ? printable(text) : text
}
