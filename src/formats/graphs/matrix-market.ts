import { quote } from '../../errors.js'
import { fault } from '../row.js'
import { weighted } from './graph-rows.js'
import { LineParser } from './lines.js'

/** Reads a Matrix Market array: its size, then every cell, column by column. A symmetric one has its lower half only. */
export class DenseMatrixParser extends LineParser {
  private size: number | undefined
  private row = 1
  private column = 1

  protected readLine(text: string): void {
    const { graph } = this
    if (/^%%MatrixMarket.* symmetric/i.test(text)) graph.isUndirected = true
    if (text === '' || text[0] === '%') return
    if (this.size === undefined) {
      if (!/^(\d+)\s+\1$/.test(text)) throw fault(`The matrix must be square, but its size is ${quote(text)}`)
      this.size = Number.parseInt(text, 10)
      return
    }
    if (this.column > this.size) throw fault('The matrix has more cells than its size allows')
    if (Number(text) !== 0) graph.write(String(this.row), String(this.column), weighted(text))
    else if (this.row === this.column) graph.writeLone(String(this.row))
    if (++this.row <= this.size) return
    this.column++
    this.row = graph.isUndirected ? this.column : 1
  }

  protected override finish(): void {
    if (this.column <= (this.size ?? 0)) throw fault(`The file is cut short: it ends in column ${this.column}`)
  }
}
