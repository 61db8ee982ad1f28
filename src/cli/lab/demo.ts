import { setTimeout as delay } from 'node:timers/promises'
import type { Command } from 'commander'
import type { Edge } from '../../graph/rating.js'
import type { Score } from '../../rank/result.js'
import { formatBound, notice, printLine, printRows } from '../output/index.js'
import { checkOutcome, runTestnet, type SettledTestnet } from './run-testnet.js'

const NEWCOMER_MS = 60_000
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
    `Who is trusted, as ${witness} worked it out from signed ratings (error at most ${formatBound(global.errorBound)}):`,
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
  await showNewcomer(run)
}

/** A default newcomer replaces the fragments within moments, so this one is given no room for statements. */
async function showNewcomer({ testnet, signal }: SettledTestnet): Promise<void> {
  const { createNode } = await import('../../node/node.js')
  const hubs = Array.from(testnet.pretrust, ([name, weight]) => ({ hub: testnet.node(name), weight }))
  const pretrust = Object.fromEntries(hubs.map(({ hub, weight }) => [hub.id, weight]))
  const newcomer = await createNode({ pretrust, maxStatements: 0, dht: false })
  try {
    const startedAt = performance.now()
    await newcomer.connect(hubs[0].hub.addresses[0], { signal })
    const look = (): ReturnType<typeof newcomer.scores> => newcomer.scores({ view: 'global', top: 0, signal })
    while (!(await look()).converged && performance.now() - startedAt < NEWCOMER_MS)
      await delay(10, undefined, { signal })
    const elapsedMs = Math.round(performance.now() - startedAt)
    const [{ total, errorBound, converged }, { topics }] = [await look(), await newcomer.status()]
    if (!converged) process.exitCode = 1
    const held = `${topics[0].fragments} signed rank fragments and ${topics[0].statements} lists of ratings`
    printLine(
      `A newcomer's first answer, from ${held}: ${total} scores in ${elapsedMs} ms, with an error of at most ${formatBound(errorBound)}.`,
    )
  } finally {
    await newcomer.stop()
  }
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
