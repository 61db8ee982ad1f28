import { MAX_HELD_ROWS } from '../limits.js'
import { fault, type ParserContext } from '../row.js'
import { textOf } from './json-row.js'
import { type Json, JsonNumber, JsonObject } from './lexer.js'

/** A node's own id, where it is an object that has one. */
function idOf(node: Json | undefined): Json | undefined {
  return node instanceof JsonObject ? (node.get('id') ?? node.get('key')) : node
}

/** What a node is called: its id, or else its name. */
export function nameOfNode(node: Json | undefined): Json | undefined {
  return idOf(node) ?? (node instanceof JsonObject ? (node.get('name') ?? node.get('label')) : undefined)
}

/** The `nodes` of a node-link file. D3's links may refer to them by position. */
export class NodeList {
  readonly names: string[] = []
  /** Whether some node's id is a whole number, so that a number in a link is an id. */
  private hasNumberIds = false
  private arePositions: boolean | undefined

  constructor(private readonly context: ParserContext) {}

  add(node: Json): void {
    const name = nameOfNode(node)
    const isOwnId = idOf(node) !== undefined || name instanceof JsonNumber
    this.hasNumberIds ||= (isOwnId && /^\d+$/.test(textOf(name))) || this.names.length === MAX_HELD_ROWS
    if (this.names.length < MAX_HELD_ROWS) this.names.push(textOf(name))
  }

  /** Whether a number in a link stands for the node at that position. */
  get areByPosition(): boolean {
    return !this.hasNumberIds && !this.context.options.keepIds && this.names.some(Boolean)
  }

  /** The id that one end of a link stands for. */
  resolve(end: JsonNumber): Json {
    if (this.names.length === 0) return end
    this.arePositions ??= this.areByPosition && this.checkNames()
    if (!this.arePositions) return end
    const name = this.names[Number(end.text)]
    if (name !== undefined) return name
    throw fault(`There is no node at position ${end.text.slice(0, 20)}. If the links give ids, add --keep-ids`)
  }

  private checkNames(): boolean {
    const names = new Set(this.names.map((name) => name.normalize('NFC')))
    const areDistinct = names.size === this.names.length && !names.has('')
    this.context.notice(
      areDistinct
        ? 'The numbers in the links are read as positions in the list of nodes. To keep them as ids, add --keep-ids'
        : 'Nodes are called by their positions, since some names are missing or the same',
    )
    return areDistinct
  }
}
