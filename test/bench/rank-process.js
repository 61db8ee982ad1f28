// One first solve by a JavaScript engine, for rank.bench.js: rank-process.js ENGINE EDGE_LIST VECTOR_FILE [--cpu]
import { readFileSync, writeFileSync } from 'node:fs'
import { countsCpu } from './rank-clock.js'

const ERROR = 1e-10
/** The two libraries stop on the size of a step. This one leaves them a measured error near `ERROR`. */
const STEP = ERROR / 2

const [engine, file, vectorFile] = process.argv.slice(2)

function forEachEdge(visit) {
  for (const [, from, to] of readFileSync(file, 'latin1').matchAll(/(\d+) (\d+)/g)) visit(from, to)
}

function timed(solve) {
  const began = performance.now()
  const scores = solve()
  return { solve: (performance.now() - began) / 1000, scores }
}

const ENGINES = {
  async trustmesh() {
    const { readGraph } = await import('../../dist/formats/index.js')
    const { rank } = await import('../../dist/rank/index.js')
    const graph = await readGraph(file)
    const { scores, solveSeconds } = rank(graph, { algorithm: 'pagerank', tolerance: ERROR })
    return { solve: solveSeconds, entries: () => scores.map(({ id, score }) => [id, score]) }
  },
  async graphology() {
    const { default: Graph } = await import('graphology')
    const { default: pagerank } = await import('graphology-metrics/centrality/pagerank.js')
    const graph = new Graph({ type: 'directed' })
    forEachEdge((from, to) => graph.mergeEdge(from, to))
    const options = { getEdgeWeight: null, maxIterations: 1000, tolerance: STEP / graph.order }
    const { scores, ...times } = timed(() => pagerank(graph, options))
    return { ...times, entries: () => Object.entries(scores) }
  },
  async ngraph() {
    const { default: createGraph } = await import('ngraph.graph')
    const { default: pagerank } = await import('ngraph.pagerank')
    const graph = createGraph()
    forEachEdge((from, to) => graph.addLink(Number(from), Number(to)))
    const { scores, ...times } = timed(() => pagerank(graph, 0.85, STEP))
    return { ...times, entries: () => Object.entries(scores) }
  },
}

const { entries, ...times } = await ENGINES[engine]()
const report = {
  ...times,
  answeredAt: (countsCpu ? performance.now() : Date.now()) / 1000,
  peakBytes: process.resourceUsage().maxRSS * 1024,
}
const pairs = entries()
const vector = new Float64Array(pairs.length)
for (const [id, score] of pairs) vector[Number(id)] = score
writeFileSync(vectorFile, vector)
console.log(JSON.stringify(report))
