import type { Command } from 'commander'
import type { Edge } from '../../graph/rating.js'
import type { Score } from '../../rank/result.js'
import { formatBound, notice, printLine, printRows } from '../output/index.js'
import { checkOutcome, runTestnet, type SettledTestnet } from './run-testnet.js'

const NETWORK = { peers: 16, sybils: 8, seed: 1 }

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`

async function show(run: SettledTestnet): Promise<void> {
  const [{ buildGraph, rank }, { FAKE_PREFIX, toPopulation }] = await Promise.all([
    import('../../rank/index.js'),
    import('../../sim/population.js'),
  ])
  const edges: Required<Omit<Edge, 'time'>>[] = [...toPopulation(NETWORK)].flatMap(([from, ratings]) =>
    Array.from(ratings, ([to, value]) => ({ from, to, value })),
  )
  const isFake = (id: string): boolean => id.startsWith(FAKE_PREFIX)
  const roleOf = (id: string): string => (run.testnet.pretrust.has(id) ? 'hub' : isFake(id) ? 'fake' : '')
  const meanRating = (id: string): string => {
    const received = edges.filter(({ to }) => to === id)
    return (received.reduce((sum, { value }) => sum + value, 0) / received.length).toFixed(1)
  }
  const fakesShare = (scores: Score[]): string =>
    percent(scores.reduce((sum, { id, score }) => sum + (isFake(id) ? score : 0), 0))

  const { id: witness, global } = run.report.peers.findLast(({ id }) => !isFake(id)) ?? run.report.peers[0]
  printLine(
    `Who is trusted, as ${witness} worked it out from signed fragments (error at most ${formatBound(global.errorBound)}):`,
  )
  printLine('')
  printRows<Score>(
    'scores',
    global.scores,
    [
      { heading: '#', cell: (_, index) => index + 1 },
      'id',
      { heading: 'role', cell: ({ id }) => roleOf(id) },
      { heading: 'score', cell: ({ score }) => percent(score).padStart(6) },
      { heading: 'standing', cell: ({ standing }) => standing.toFixed(2).padStart(8) },
      { heading: 'mean rating', cell: ({ id }) => meanRating(id).padStart(11) },
    ],
    'table',
  )
  printLine('')
  for (const line of await checkOutcome(run)) printLine(line)
  const pageRank = rank(buildGraph(edges), { algorithm: 'pagerank' }).scores
  printLine(
    `The ${NETWORK.sybils} fakes rate each other 10 and took in one honest peer. They got ${fakesShare(global.scores)} of all trust.`,
  )
  printLine(`Plain PageRank would give them ${fakesShare(pageRank)}.`)
}

export function addDemoCommand(program: Command): void {
  program
    .command('demo')
    .summary('watch a small network see through a clique of fake identities')
    .description('Run a small generated network of real peers on loopback, with a clique of fake identities in it.')
    .addHelpText('after', '\nExample:\n  trustmesh demo')
    .action(() => {
      notice(
        `Starting ${NETWORK.peers} honest peers and ${NETWORK.sybils} fake ones on loopback. Each knows only its own ratings.`,
      )
      return runTestnet(NETWORK, show)
    })
}
