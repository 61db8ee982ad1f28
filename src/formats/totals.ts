import { quote } from '../errors.js'
import { fault } from './row.js'

const TOTAL = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt):?$/i
/** A spreadsheet may save a total as it shows it, rounded. */
const ROUNDING = 0.01

export function namesTotal(cell: string): boolean {
  return TOTAL.test(cell)
}

/** Refuses a spreadsheet's row of totals in a file with one id a row, where it would pass for data. */
export class TotalsGuard {
  private sum = 0
  private count = 0

  check(id: string, value: number): void {
    if (this.count > 1 && namesTotal(id) && Math.abs(value - this.sum) <= ROUNDING * Math.abs(this.sum)) {
      throw fault(`${quote(id)} is the sum of the rows above it. Remove the row, or move it to the top if it is an id`)
    }
  }

  add(value: number): void {
    this.sum += value
    this.count++
  }
}
