import { type ClusterStatementASTNode, type DotASTNode, type EdgeASTNode, parse } from '@ts-graphviz/ast'
import { messageOf, printable } from '../../errors.js'
import { decodeUtf8 } from '../input/encoding.js'
import { fault, type Parser, type ParserContext } from '../row.js'
import { type Attributes, type GraphEdge, GraphRows } from './graph-rows.js'

function attributesOf({ children }: Pick<EdgeASTNode, 'children'>, defaults?: Attributes): Attributes {
  const attributes = new Map(defaults)
  for (const child of children) if (child.type === 'Attribute') attributes.set(child.key.value, child.value.value)
  return attributes
}

/** Reads the DOT language of Graphviz, in one piece. */
export class DotParser implements Parser {
  readonly isHolding = true
  private readonly graph: GraphRows
  /** In a strict graph, a pair that comes again is the same edge. */
  private strictEdges: Map<string, GraphEdge> | undefined

  constructor(context: ParserContext) {
    this.graph = new GraphRows(context)
  }

  get line(): number {
    return this.graph.line
  }

  parse(bytes: Buffer, isLast: boolean): number {
    if (!isLast) return 0
    for (const child of this.syntaxTree(decodeUtf8(bytes, 0, bytes.length)).children) {
      if (child.type !== 'Graph') continue
      this.graph.isUndirected = !child.directed
      this.strictEdges = child.strict ? new Map() : undefined
      this.readStatements(child.children, new Map())
    }
    this.graph.finish()
    return bytes.length
  }

  private syntaxTree(text: string): DotASTNode {
    try {
      // The library's limits on size are lifted, since ours applies.
      return parse(text, { maxInputSize: 0, maxASTNodes: 0 })
    } catch (error) {
      this.graph.line = (error as { cause?: Pick<DotASTNode, 'location'> }).cause?.location?.start.line ?? 1
      const reason = printable(messageOf(error).slice(0, 200)).replace(/\.$/, '')
      throw fault(`This DOT cannot be read: ${reason}. If Graphviz reads it, "dot -Tcanon" writes it in a plainer form`)
    }
  }

  private readStatements(statements: readonly ClusterStatementASTNode[], outerDefaults: Attributes): void {
    let defaults = outerDefaults
    for (const statement of statements) {
      this.graph.line = statement.location?.start.line ?? this.line
      if (statement.type === 'Subgraph') this.readStatements(statement.children, defaults)
      else if (statement.type === 'AttributeList' && statement.kind === 'Edge')
        defaults = attributesOf(statement, defaults)
      else if (statement.type === 'Edge') this.readEdge(statement, defaults)
      else if (statement.type === 'Node') {
        const attributes = attributesOf(statement)
        this.graph.addNode(statement.id.value, attributes.get('name') ?? attributes.get('label'))
      }
    }
  }

  /** `a -> {b c} -> d` is four edges. */
  private readEdge(statement: EdgeASTNode, defaults: Attributes): void {
    const { graph, line } = this
    const steps = statement.targets.map((step) =>
      (step.type === 'NodeRef' ? [step] : step.children).map(({ id }) => id.value),
    )
    for (const id of steps.flat()) graph.addNode(id)
    for (let step = 1; step < steps.length; step++) {
      for (const from of steps[step - 1]) {
        for (const to of steps[step]) {
          const pair = JSON.stringify(graph.isUndirected ? [from, to].sort() : [from, to])
          const earlier = this.strictEdges?.get(pair)
          const edge = earlier ?? { from, to, line, attributes: defaults }
          edge.attributes = attributesOf(statement, edge.attributes)
          this.strictEdges?.set(pair, edge)
          if (!earlier) graph.hold(edge)
        }
      }
    }
  }
}
