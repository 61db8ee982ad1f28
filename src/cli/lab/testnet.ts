import { once } from 'node:events'
import { type Command, Option } from 'commander'
import type { Standpoints } from '../../api/route.js'
import type { Api } from '../../api/server.js'
import type { PeerReport } from '../../sim/comparison.js'
import type { TestnetOptions } from '../../sim/index.js'
import type { FederationFlags } from '../federation/testnet.js'
import {
  addOutputOptions,
  addReadOptions,
  type OutputFlags,
  outputFormatOf,
  parseCount,
  parseDamping,
  parseIdsOption,
  parseNonNegative,
  parsePositive,
  parsePositiveCount,
  type ReadFlags,
  readOptionsOf,
} from '../options/index.js'
import { type Column, formatBound, notice, printJson, printRows } from '../output/index.js'
import { checkOutcome, runTestnet, type SettledTestnet } from './run-testnet.js'

type NetworkFlags = Omit<TestnetOptions, 'ratings' | 'onProgress' | 'signal'>
type TestnetFlags = NetworkFlags & ReadFlags & OutputFlags & { once?: boolean }

const COLUMNS: Column<PeerReport>[] = [
  { heading: 'peer', cell: ({ id }) => id },
  { heading: 'global score', cell: ({ id, global }) => global.scores.find((entry) => entry.id === id)?.score ?? 0 },
  { heading: 'personal error', cell: ({ personal }) => formatBound(personal.error) },
  { heading: 'personal bound', cell: ({ personal }) => formatBound(personal.errorBound) },
  { heading: 'global error', cell: ({ global }) => formatBound(global.error) },
  { heading: 'global bound', cell: ({ global }) => formatBound(global.errorBound) },
]

async function printReport(
  run: SettledTestnet,
  flags: TestnetFlags,
  apis: readonly Api[],
  dashboard?: string,
): Promise<void> {
  const { report, testnet, seconds } = run
  const format = outputFormatOf(flags)
  if (format === 'json') {
    const peers = report.peers.map((peer, i) => {
      const { node, dir } = testnet.peers[i]
      return flags.once ? peer : { ...peer, peerId: node.id, dir, api: apis[i].url }
    })
    printJson({ ...report, peers, pretrust: Object.fromEntries(testnet.pretrust), seconds, dashboard })
  } else {
    const folder: Column<PeerReport> = { heading: 'data folder', cell: (_, i) => testnet.peers[i].dir }
    printRows('peers', report.peers, flags.once ? COLUMNS : [...COLUMNS, folder], format)
  }
  if (flags.pretrust === undefined)
    notice(`The hubs are the most positively rated peers: ${[...testnet.pretrust.keys()].join(', ')}.`)
  for (const line of await checkOutcome(run)) notice(line)
}

/** Gives each peer an HTTP API and the others' names, so that every command works on it, until the run is interrupted. */
async function serve(run: SettledTestnet, flags: TestnetFlags): Promise<void> {
  const { startApi } = await import('../../api/server.js')
  const { peers } = run.testnet
  const { isPeerId } = await import('../../records/identity.js')
  const nicknames = peers.filter(({ name }) => !isPeerId(name)).map(({ name, node }) => ({ name, subject: node.id }))
  const apis: Api[] = []
  const standpoints: Standpoints = new Map()
  try {
    for (const { node } of peers) await node.setNicknames(nicknames)
    for (const { name, node, dir } of peers) apis.push(await startApi(node, { dir, testnet: { name, standpoints } }))
    const dashboard = apis[0].createLink()
    await printReport(run, flags, apis, dashboard)
    notice(`The peers are running. Ask one from another terminal, and stop with Ctrl-C:`)
    notice(`  trustmesh scores --dir ${peers[0].dir}`)
    notice(`Or open the dashboard. This link works once, and trustmesh ui --dir ${peers[0].dir} prints another:`)
    notice(`  ${dashboard}`)
    if (!run.signal.aborted) await once(run.signal, 'abort')
  } finally {
    await Promise.allSettled(apis.map((api) => api.stop()))
  }
}

async function runCommand(
  file: string | undefined,
  flags: TestnetFlags & Partial<FederationFlags>,
  command: Command,
): Promise<void> {
  const { federation } = flags
  if (federation) return (await import('../federation/testnet.js')).runFederation(file, { ...flags, federation })
  if (flags.algorithm) command.error('error: --algorithm needs --federation')
  const { readEdges } = await import('../../formats/index.js')
  const ratings = file === undefined ? undefined : await readEdges(file, readOptionsOf(flags))
  const { peers, sybils, seed, pretrust, mode, dht, topic, dir, damping, mu, tolerance } = flags
  const options = { ratings, peers, sybils, seed, pretrust, mode, dht, topic, dir, damping, mu, tolerance }
  await runTestnet(options, (run) => (flags.once ? printReport(run, flags, []) : serve(run, flags)))
}

export function addTestnetCommand(program: Command): void {
  const command = program
    .command('testnet')
    .summary('run many real peers on loopback, and check their scores')
    .description(
      'Run real peers on loopback, each with its own store and only its own ratings, and compare every ' +
        "peer's views with a central solution. Without a file, the ratings are generated.",
    )
    .argument('[file]', 'ratings, or - for standard input')
    .option(
      '--peers <n>',
      'keep the ids with most ratings, or generate so many (default: all, or 20)',
      parsePositiveCount,
    )
    .option('--pretrust <ids>', 'the hubs: id or id=weight (default: the most positively rated)', parseIdsOption)
    .addOption(
      new Option(
        '--federation <k>',
        'instead, split the ratings among so many members, each a daemon process (tolerance: 1e-6; pre-trust: everyone)',
      )
        .argParser(parsePositiveCount)
        .conflicts(['mode', 'dht']),
    )
    .addOption(
      new Option('--algorithm <name>', "a federation's model (default: eigentrust)").choices([
        'eigentrust',
        'pagerank',
        'dirichletrank',
        'twostage',
      ]),
    )
    .option('--once', 'stop once the network has settled')
    .option('--sybils <n>', 'add a clique of fake identities to a generated network', parseCount)
    .option('--seed <n>', 'for the generator and the keys (default: 1)', parseCount)
    .addOption(
      new Option('--mode <mode>', 'mixed runs the hubs in full mode (default: light)').choices([
        'light',
        'full',
        'mixed',
      ]),
    )
    .option('--dht', 'run the DHT and pings too, as a daemon does')
    .option('--tolerance <e>', 'the error bound to settle at (default: 1e-4)', parsePositive)
    .option('--damping <c>', 'the chance of following a rating (default: 0.85)', parseDamping)
    .option('--mu <n>', 'above 0, use the two-stage model (default: 0)', parseNonNegative)
    .option('--topic <topic>', 'the topic (default: "default")')
    .option('--dir <dir>', "a new folder for the peers' data (default: a temporary one)")
    .addHelpText(
      'after',
      `
Examples:
  trustmesh testnet --peers 30 --sybils 10 --once
  trustmesh testnet ratings.csv --peers 100 --pretrust alice,bob --once --json
  trustmesh testnet ratings.csv --federation 4 --once
  trustmesh testnet ratings.csv --dir net     then:  trustmesh scores --dir net/alice`,
    )
  addReadOptions(addOutputOptions(command)).action(runCommand)
}
