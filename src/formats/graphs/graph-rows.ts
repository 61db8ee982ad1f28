import { quote } from '../../errors.js'
import { JsonNumber, JsonObject } from '../json/lexer.js'
import { Rows } from '../json/rows.js'
import { checkHeldRows } from '../limits.js'
import { fault, type ParserContext } from '../row.js'

/** An edge's attributes as written, by name. The value and the time are found among them as among columns. */
export type Attributes = Map<string, string>

export interface GraphEdge {
  from: string | undefined
  to: string | undefined
  line: number
  attributes: Attributes
  /** Left out where the edge has the direction of its graph. */
  isUndirected?: boolean
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i

/** The attributes of an edge that has at most a value. */
export function weighted(value: string | undefined): Attributes {
  return new Map(value === undefined ? [] : [['weight', value]])
}

/** Turns the nodes and edges of a graph file into rows. */
export class GraphRows {
  /** The line being read, for a message. */
  line = 1
  isUndirected = false
  private readonly rows: Rows
  /** Each declared node's name, by its id. */
  private readonly nodes = new Map<string, string | undefined>()
  private readonly held: GraphEdge[] = []

  constructor(private readonly context: ParserContext) {
    this.rows = new Rows(context)
  }

  /** Declares a node, which is ranked even if it has no edge. */
  addNode(id: string | undefined, name?: string): void {
    if (!id) throw fault('A node has no id')
    checkHeldRows(this.nodes.set(id, name || this.nodes.get(id)).size)
  }

  /** Keeps an edge until `finish`, when the nodes' names and the graph's direction are known. */
  hold(edge: GraphEdge): void {
    checkHeldRows(this.held.push(edge))
  }

  /** Passes an edge on at once. */
  write(
    from: string | undefined,
    to: string | undefined,
    attributes: Attributes,
    isUndirected = this.isUndirected,
  ): void {
    const row = new JsonObject(this.line)
    row.add('from', from ?? '', this.line)
    row.add('to', to ?? '', this.line)
    for (const [key, text] of attributes) {
      if (key === 'from' || key === 'to' || key === 'id') continue
      row.add(key, NUMBER.test(text) ? new JsonNumber(text) : text, this.line)
    }
    this.rows.readObject(row, isUndirected)
  }

  /** Passes on an id that has no rating. */
  writeLone(id: string): void {
    this.rows.readLoneId(id, this.line)
  }

  /** Passes on the edges that were held, and the nodes that none of them touches. */
  finish(): void {
    const usesNames = this.usesNames()
    const lone = new Set(this.nodes.keys())
    const nameOf = (id: string | undefined): string | undefined => {
      if (id === undefined) return id
      lone.delete(id)
      const name = usesNames ? this.nodes.get(id) : id
      if (name === undefined) throw fault(`The edge's node ${quote(id)} is not declared. To read it so, add --keep-ids`)
      return name
    }
    for (const { from, to, line, attributes, isUndirected } of this.held) {
      this.line = line
      this.write(nameOf(from), nameOf(to), attributes, isUndirected)
    }
    for (const id of lone) this.writeLone(nameOf(id) as string)
  }

  /** Names stand in for ids that are mere numbers, such as `3` or `n3`, where they tell all the nodes apart. */
  private usesNames(): boolean {
    const { options, notice } = this.context
    const nodes = [...this.nodes]
    if (options.keepIds || !nodes.every(([id]) => /^n?\d+$/.test(id))) return false
    if (nodes.every(([id, name]) => name === undefined || name === id)) return false
    const names = new Set(nodes.map(([, name]) => name?.normalize('NFC')))
    const areDistinct = names.size === nodes.length && !names.has(undefined)
    notice(
      areDistinct
        ? 'Nodes are called by their names. To keep their numbers, add --keep-ids'
        : 'Nodes are called by their numbers, since some names are missing or the same',
    )
    return areDistinct
  }
}
