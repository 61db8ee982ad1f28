import { quote } from '../errors.js'
import { parseDecimal } from '../util/decimal.js'
import { fault } from './row.js'

type Mark = '.' | ','

const MAX_NUMBER_LENGTH = 400
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(?:([, '’])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
}

/** Full-width digits, typographic and trailing minus signs, and accountants' brackets, in plain form. */
function plainForm(text: string): string {
  // Only these ranges: NFKC would also turn a superscript into a digit.
  const plain = text
    .replace(/[\uff01-\uff5e\u00a0\u2009\u202f]/g, (character) => character.normalize('NFKC'))
    .replace(/[\u2212\u2013]/g, '-')
    .trim()
  const negated = /^\((.*)\)$/.exec(plain) ?? /^(.*)-$/.exec(plain)
  return negated ? `-${negated[1]}` : plain
}

function readWith(plain: string, mark: Mark): number | undefined {
  const bare = GROUPED[mark].test(plain) ? plain.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '') : plain
  if (mark === '.') return parseDecimal(bare)
  return bare.includes('.') ? undefined : parseDecimal(bare.replace(',', '.'))
}

/** What text means with a decimal point, and with a decimal comma. */
function readings(text: string): [number | undefined, number | undefined] {
  if (text.length > MAX_NUMBER_LENGTH) return [undefined, undefined]
  const plain = plainForm(text)
  if (!plain.endsWith('%')) return [readWith(plain, '.'), readWith(plain, ',')]
  const percent = plain.slice(0, -1).trimEnd()
  const hundredth = (value: number | undefined): number | undefined => value && value / 100
  return [hundredth(readWith(percent, '.')), hundredth(readWith(percent, ','))]
}

/** A number in any spelling, where the difference between `1.234` and `1,234` does not matter. */
export function anyNumber(text: string): number | undefined {
  const plain = parseDecimal(text)
  if (plain !== undefined || !/[\d０-９]/.test(text)) return plain
  const [point, comma] = readings(text)
  return point ?? comma
}

export function isNumber(text: string): boolean {
  return anyNumber(text) !== undefined
}

/** Reads one column's numbers. `1.234` and `1,234` can each mean two things, so it goes by the column's other cells. */
export class NumberReader {
  /** While true, text in the form `1.234` needs no more than `Number`. */
  takesPoint: boolean
  private readonly chosen: Mark | undefined
  private readonly seen = new Set<Mark>()
  private lookAhead: (() => readonly string[]) | undefined

  /** `lookAhead` gives the column's cells nearby. `expectsPoint` is false where decimal commas are as likely. */
  constructor(chosen: Mark | undefined, expectsPoint: boolean, lookAhead?: () => readonly string[]) {
    this.chosen = chosen
    this.lookAhead = lookAhead
    this.takesPoint = chosen ? chosen === '.' : expectsPoint
  }

  /** Takes note of a cell's decimal mark, where it can be only one. */
  observe(text: string): void {
    if (this.chosen || !/[.,]/.test(text)) return
    const [point, comma] = readings(text)
    if ((point === undefined) === (comma === undefined)) return
    this.seen.add(point === undefined ? ',' : '.')
    this.takesPoint = !this.seen.has(',')
  }

  read(text: string, label: string): number {
    const plain = this.takesPoint ? parseDecimal(text) : undefined
    if (plain !== undefined) return plain
    const [point, comma] = readings(text)
    if (point === undefined && comma === undefined) throw fault(`The ${label} ${quote(text)} is not a finite number`)
    if (this.chosen) {
      const value = this.chosen === '.' ? point : comma
      if (value !== undefined) return value
      throw fault(`The ${label} ${quote(text)} is not a number with the decimal mark "${this.chosen}"`)
    }
    if (point === undefined || comma === undefined || point === comma) {
      this.observe(text)
      return (point ?? comma) as number
    }
    for (const cell of this.lookAhead?.() ?? []) this.observe(cell)
    this.lookAhead = undefined
    if (this.seen.size === 1) return this.seen.has('.') ? point : comma
    throw fault(`The ${label} ${quote(text)} could be ${point} or ${comma}. Say which with --decimal . or --decimal ,`)
  }
}
