import type { Score } from '../../rank/result.js'
import type { TrustGraph } from '../../service/results.js'

export interface SceneNode extends Score {
  label: string
  isSelf: boolean
  isHub: boolean
  /** `near` is on a path to the chosen subject, or rates it. With no subject chosen, all are `plain`. */
  emphasis: 'plain' | 'chosen' | 'near' | 'far'
}

export interface SceneEdge {
  from: string
  to: string
  share: number
  isDistrust: boolean
  emphasis: 'plain' | 'path' | 'near' | 'far'
}

/** What to draw, with no word on where. */
export interface Scene {
  nodes: SceneNode[]
  edges: SceneEdge[]
}

export interface Context {
  subject: string | undefined
  paths: Record<'trust' | 'distrust', { ids: string[] }[]> | undefined
  scores: ReadonlyMap<string, Score>
  hubs: ReadonlySet<string>
  labelOf(id: string): string
}

/** More would be a hairball. */
const EDGES_PER_NODE = 4

export const edgeKey = ({ from, to }: { from: string; to: string }): string => JSON.stringify([from, to])

/** The edges that carry most, and for each subject the one that brings it most, so that none floats loose. */
function strongestEdges({ nodes, edges }: TrustGraph): Set<TrustGraph['edges'][number]> {
  const scores = new Map(nodes.map(({ id, score }) => [id, Math.abs(score)]))
  const flowOf = ({ from, share }: { from: string; share: number }): number => (scores.get(from) ?? 0) * share
  const sorted = edges.toSorted((a, b) => flowOf(b) - flowOf(a))
  const bestInto = new Map(sorted.toReversed().map((edge) => [edge.to, edge]))
  const own = edges.filter(({ from }) => from === nodes[0].id)
  return new Set([...own, ...bestInto.values(), ...sorted.slice(0, EDGES_PER_NODE * nodes.length)])
}

export function toScene(graph: TrustGraph, { subject, paths, scores, hubs, labelOf }: Context): Scene {
  const strongest = strongestEdges(graph)
  const shares = new Map(graph.edges.map((edge) => [edgeKey(edge), edge.share]))
  const edges = new Map<string, SceneEdge>()
  for (const edge of graph.edges) {
    const emphasis = subject === undefined ? 'plain' : edge.to === subject ? 'near' : 'far'
    if (strongest.has(edge) || emphasis === 'near') {
      edges.set(edgeKey(edge), { ...edge, isDistrust: edge.value < 0, emphasis })
    }
  }
  for (const kind of ['trust', 'distrust'] as const) {
    for (const { ids } of paths?.[kind] ?? []) {
      for (let k = 1; k < ids.length; k++) {
        const ends = { from: ids[k - 1], to: ids[k] }
        const isDistrust = kind === 'distrust' && k === ids.length - 1
        edges.set(edgeKey(ends), { ...ends, share: shares.get(edgeKey(ends)) ?? 0, isDistrust, emphasis: 'path' })
      }
    }
  }

  // The chosen subject and its paths are drawn even where they are not among the largest.
  const near = new Set(
    [...edges.values()].flatMap(({ from, to, emphasis }) => (/path|near/.test(emphasis) ? [from, to] : [])),
  )
  const given = new Map(graph.nodes.map((node) => [node.id, node]))
  const ids = new Set([...given.keys(), ...near, ...(subject === undefined ? [] : [subject])])
  const nodes = Array.from(
    ids,
    (id): SceneNode => ({
      ...(given.get(id) ?? scores.get(id) ?? { id, score: 0, distrust: 0, standing: 0 }),
      label: labelOf(id),
      isSelf: id === graph.nodes[0].id,
      isHub: hubs.has(id),
      emphasis: subject === undefined ? 'plain' : id === subject ? 'chosen' : near.has(id) ? 'near' : 'far',
    }),
  )
  return { nodes, edges: [...edges.values()] }
}
