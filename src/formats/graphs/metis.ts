import { quote } from '../../errors.js'
import { fault } from '../row.js'
import { weighted } from './graph-rows.js'
import { LineParser } from './lines.js'

const OTHER_READING = 'If it is not METIS, add --input-format adjacency or --input-format table'

/** Reads METIS: `nodes edges [code [weights]]`, then line `i` lists the neighbours of node `i`. Each edge is listed twice. */
export class MetisParser extends LineParser {
  /** `skipped` counts the node's own size and weights, which come before its neighbours. */
  private header: { nodes: number; edges: number; skipped: number; hasValues: boolean } | undefined
  private node = 0
  private ends = 0

  protected readLine(text: string): void {
    if (text[0] === '%' || (text === '' && this.node === (this.header?.nodes ?? 0))) return
    const words = text === '' ? [] : text.split(/\s+/)
    if (!this.header) {
      if (!/^\d+ \d+(?: [01]{1,3}(?: \d+)?)?$/.test(words.join(' '))) {
        throw fault(`${quote(text)} is not the counts of nodes and edges. ${OTHER_READING}`)
      }
      const [sizes, weights, values] = [...(words[2] ?? '').padStart(3, '0')].map(Number)
      const skipped = sizes + weights * Number(words[3] ?? 1)
      this.header = { nodes: Number(words[0]), edges: Number(words[1]), skipped, hasValues: values === 1 }
      return
    }
    const { nodes, skipped, hasValues } = this.header
    if (++this.node > nodes)
      throw fault(`There are more nodes than the ${nodes} that the file declares. ${OTHER_READING}`)
    if (words.length <= skipped) this.graph.writeLone(String(this.node))
    for (let at = skipped; at < words.length; at += hasValues ? 2 : 1) {
      const to = Number(words[at])
      if (!Number.isInteger(to) || to < 1 || to > nodes) {
        throw fault(`${quote(words[at])} is not a node from 1 to ${nodes}. ${OTHER_READING}`)
      }
      this.graph.write(String(this.node), String(to), weighted(hasValues ? (words[at + 1] ?? '') : undefined))
      this.ends++
    }
  }

  protected override finish(): void {
    const edges = this.header?.edges ?? 0
    if (this.ends === 2 * edges) return
    throw fault(`The file declares ${edges} edges, but lists ${this.ends / 2}. ${OTHER_READING}`)
  }
}
