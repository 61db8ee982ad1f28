import { quote } from '../../errors.js'
import { checkHeldRows } from '../limits.js'
import { fault } from '../row.js'
import { weighted } from './graph-rows.js'
import { LineParser } from './lines.js'

const SECTIONS = ['network', 'vertices', 'arcs', 'edges', 'arcslist', 'edgeslist', 'matrix']
/** A Pajek project keeps these facts about the nodes after its network. */
const SKIPPED_SECTIONS = ['partition', 'vector', 'permutation', 'cluster', 'hierarchy']

/** Reads Pajek: `*Vertices`, then `*Arcs`, which are directed, and `*Edges`, which are not. */
export class PajekParser extends LineParser {
  private section = ''
  private nodeCount: number | undefined
  private matrixCells = 0

  protected readLine(text: string): void {
    if (text === '' || text[0] === '%') return
    const words = (text.match(/"(?:[^"\\]|\\.)*"|\S+/g) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'))
    const { section } = this
    if (text[0] === '*') this.openSection(words[0].slice(1).toLowerCase(), words)
    else if (section === 'vertices') this.graph.addNode(this.nodeOf(words[0]), words[1])
    else if (section === 'arcs' || section === 'edges') {
      // What follows the ids may be a drawing option, such as `c Red`.
      this.hold(words[0], words[1], /^(?!nan$|inf)[a-z]+\d?$/i.test(words[2] ?? '') && words[3] ? undefined : words[2])
    } else if (section.endsWith('list')) for (const to of words.slice(1)) this.hold(words[0], to, undefined)
    else if (section === 'matrix') for (const value of words) this.readCell(value)
    else if (section === '') throw fault('A Pajek file must start with *Vertices')
  }

  protected override finish(): void {
    if (this.matrixCells > 0 && this.matrixCells % (this.nodeCount ?? 0) ** 2 !== 0)
      throw fault('The matrix is not square')
    this.graph.finish()
  }

  private openSection(name: string, words: readonly string[]): void {
    if (name === 'vertices' && SKIPPED_SECTIONS.includes(this.section)) return
    if (![...SECTIONS, ...SKIPPED_SECTIONS].includes(name))
      throw fault(`${quote(words[0])} is not a section of a Pajek network`)
    this.section = name
    if (name !== 'vertices') return
    if (this.nodeCount !== undefined) throw fault('The file has a second network. Save each in a file of its own')
    if (!/^\d+$/.test(words[1] ?? '')) throw fault('*Vertices must be followed by their number')
    this.nodeCount = Number(words[1])
    checkHeldRows(this.nodeCount)
    for (let node = 1; node <= this.nodeCount; node++) this.graph.addNode(String(node))
  }

  private readCell(value: string): void {
    const size = this.nodeCount ?? 0
    const at = this.matrixCells++ % size ** 2
    if (Number(value) !== 0) this.hold(String(Math.floor(at / size) + 1), String((at % size) + 1), value)
  }

  private hold(from: string, to: string | undefined, value: string | undefined): void {
    const isUndirected = this.section.startsWith('edges')
    this.graph.hold({
      from: this.nodeOf(from),
      to: to && this.nodeOf(to),
      line: this.line,
      attributes: weighted(value),
      isUndirected,
    })
  }

  private nodeOf(word: string): string {
    const node = Number(word)
    if (Number.isInteger(node) && node >= 1 && node <= (this.nodeCount ?? 0)) return String(node)
    throw fault(`${quote(word)} is not a vertex from 1 to ${this.nodeCount ?? 0}`)
  }
}
