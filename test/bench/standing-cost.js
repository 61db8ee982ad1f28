// What standing adds to the time of a whole view, in `rank` and in a node's solver.
import { Scores } from '../../dist/protocol/solver/scores.js'
import { Solver } from '../../dist/protocol/solver/solver.js'
import { buildGraph, rank } from '../../dist/rank/index.js'
import { toSettings } from '../../dist/service/settings.js'
import { madeUpId } from '../support/test-peer.js'

const RUNS = 7

/** The best time of each model, in turns. `prepare` gives the work to time. */
function compare(prepare) {
  const works = { shares: prepare('shares'), weighted: prepare('weighted') }
  const best = { shares: Number.POSITIVE_INFINITY, weighted: Number.POSITIVE_INFINITY }
  for (let run = 0; run < RUNS; run++) {
    for (const [model, work] of Object.entries(works)) {
      const began = performance.now()
      work()
      best[model] = Math.min(best[model], performance.now() - began)
    }
  }
  const times = Number((best.weighted / best.shares).toFixed(2))
  return { 'shares, ms': Math.round(best.shares), 'weighted, ms': Math.round(best.weighted), times }
}

function statementsOf({ offsets, targets, values }, peers) {
  return peers.map((author, row) => {
    const places = Array.from({ length: offsets[row + 1] - offsets[row] }, (_, k) => offsets[row] + k)
    const others = places.filter((k) => targets[k] !== row)
    const content = {
      subjects: others.map((k) => peers[targets[k]]),
      values: Float64Array.from(others, (k) => values[k]),
    }
    return { kind: 'statement', author, availability: 'live', content }
  })
}

export function timeViews(edges, hubs) {
  const graph = buildGraph(edges)
  // A personal view with bans needs one solve more.
  const [banner] = hubs.filter((hub) => edges.some(({ from, value }) => from === hub && value < 0))
  const peers = graph.ids.map((_, row) => madeUpId(row))
  const peerOf = (id) => peers[graph.ids.indexOf(id)]
  const changes = statementsOf(graph, peers)
  const inRank = (pretrust) => compare((standing) => () => rank(graph, { pretrust, standing }))
  const inSolver = (starts) =>
    compare((standing) => {
      const solver = new Solver(toSettings(peerOf(banner), { mode: 'full', standing }))
      solver.solve({ changes, extraRoots: hubs.map(peerOf), draft: false })
      const weights = new Map(starts.map((id) => [peerOf(id), 1 / starts.length]))
      return () => new Scores(solver.view(weights), solver.index)
    })
  const solveMs = Math.min(
    ...Array.from({ length: RUNS }, () => 1000 * rank(graph, { pretrust: hubs, top: 0 }).solveSeconds),
  )
  console.log(`Of the time of rank, the solve of the scores alone takes ${Math.round(solveMs)} ms.`)
  return {
    'rank, from five hubs': inRank(hubs),
    'rank, from one id with bans': inRank([banner]),
    'a node, warm, from five hubs': inSolver(hubs),
    'a node, warm, from one id with bans': inSolver([banner]),
  }
}
