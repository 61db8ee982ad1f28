import { type Command, Option } from 'commander'
import { DEFAULT_DAMPING } from '../../rank/result.js'
import { SCENARIOS } from '../../sim/scenarios/names.js'
import {
  addOutputOptions,
  addReadOptions,
  numberParser,
  parseCount,
  parseDuration,
  parseIdsOption,
  parseNonNegative,
  parsePositive,
  parsePositiveCount,
} from '../options/index.js'
import type { SimFlags } from './sim/flags.js'

const MAX_SYBILS = 100_000
const MAX_INCIDENTS = 100_000

const parseChance = numberParser('at least 0 and below 1', (value) => value >= 0 && value < 1)
const parseOpenDamping = numberParser('above 0 and below 1', (value) => value > 0 && value < 1)
const countUpTo = (most: number): ((text: string) => number) =>
  numberParser(`a whole number from 0 to ${most}`, (value) => Number.isInteger(value) && value >= 0 && value <= most)

const EXAMPLES = `
The same seed and flags give the same run. The exit status is 1 if a bound is false, the network does not settle,
or attackers get more than honest ratings send to them.

Examples:
  trustmesh sim --peers 50 --loss 0.2 --partitions 2 --churn 5 --restores 2 --skew 1h
  trustmesh sim ratings.csv --peers 100 --pretrust alice,bob --json --top 10
  trustmesh sim ratings.csv --liars mallory --sybils 10000
  trustmesh sim --scenario link-farm --chart farm.svg
  trustmesh sim --chaos --seed 42`

function networkOptions(): Option[] {
  return [
    new Option('--peers <n>', 'keep the ids with most ratings, or generate so many').argParser(parsePositiveCount),
    new Option('--pretrust <ids>', 'the hubs: id or id=weight (default: the most positively rated)').argParser(
      parseIdsOption,
    ),
    new Option('--mode <mode>', 'mixed runs the hubs in full mode')
      .choices(['light', 'full', 'mixed'])
      .default('mixed')
      .conflicts('scenario'),
    new Option('--tolerance <e>', 'the error bound to settle at').argParser(parsePositive).default(1e-4),
    new Option('--damping <c>', 'the chance of following a rating')
      .argParser(parseOpenDamping)
      .default(DEFAULT_DAMPING),
    new Option('--mu <n>', 'above 0, use the two-stage model').argParser(parseNonNegative).default(0),
  ]
}

function faultOptions(): Option[] {
  const incident = (name: string, what: string): Option =>
    new Option(`--${name} <n>`, what).argParser(countUpTo(MAX_INCIDENTS))
  return [
    new Option('--loss <p>', 'the chance that a packet is lost, and must be sent again').argParser(parseChance),
    new Option('--repeats <p>', 'the chance that it arrives twice').argParser(parseChance),
    new Option('--delay <time>', 'how long it takes (default: 10ms)').argParser(parseDuration),
    new Option('--jitter <time>', 'up to this much more, which reorders messages').argParser(parseDuration),
    new Option('--skew <time>', 'clocks are wrong by up to this much').argParser(parseDuration),
    incident('partitions', 'times that the network splits'),
    incident('churn', 'times that a peer leaves'),
    incident('restarts', 'times that a peer crashes and starts again'),
    incident('restores', 'times that a peer comes back with an old disk'),
    incident('changes', 'times that a peer changes its ratings; undone at the end'),
  ]
}

function attackOptions(): Option[] {
  return [
    new Option('--liars <ids>', 'these peers publish whatever gains them most').argParser(parseIdsOption),
    new Option('--sybils <n>', 'fake identities that help them').argParser(countUpTo(MAX_SYBILS)),
    new Option('--scenario <name>', 'compare rankings under an attack').choices(SCENARIOS),
    new Option('--chart <file>', "also draw the scenario's tables, as SVG"),
  ]
}

async function run(file: string | undefined, flags: SimFlags, command: Command): Promise<void> {
  const refuse = (reason: string): never => command.error(`error: ${reason}`)
  const { scenario } = flags
  if (flags.chart !== undefined && scenario === undefined) refuse('--chart needs --scenario')
  if (file !== undefined && flags.chaos) refuse('--chaos makes up its own ratings, so it takes no file')
  if (file !== undefined && scenario === 'file-sharing')
    refuse('file-sharing makes its own ratings, so it takes no file')
  if (scenario === 'file-sharing' || scenario === 'dirichletrank') {
    for (const name of ['liars', 'sybils', 'pretrust'] as const) {
      if (flags[name] !== undefined) refuse(`--${name} does not apply to ${scenario}`)
    }
  }
  if (scenario === undefined) await (await import('./sim/network.js')).simulateNetwork(file, flags)
  else await (await import('./sim/scenario.js')).showScenario(scenario, file, flags)
}

export function addSimCommand(program: Command): void {
  const command = program
    .command('sim')
    .summary('simulate a network with faults and attackers, and check its scores')
    .description(
      "Run the daemon's own state machines on a virtual clock and network, heal it, and compare every peer's " +
        'views with a central solution. Without a file, the ratings are generated.',
    )
    .argument('[file]', 'ratings, or - for standard input')
    .option('--seed <n>', 'decides everything left to chance', parseCount, 1)
    .addOption(
      new Option('--top <count>', 'list only the best scores of each view').argParser(parseCount).conflicts('scenario'),
    )
  const groups = { 'The network:': networkOptions(), 'Faults:': faultOptions(), 'Attacks:': attackOptions() }
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(heading))
  }
  const drawn = Object.values(groups).flatMap((options) => options.map((option) => option.attributeName()))
  command.addOption(
    new Option('--chaos', 'draw a small network and all of its faults from the seed')
      .conflicts(drawn)
      .helpGroup('Faults:'),
  )
  addReadOptions(addOutputOptions(command)).addHelpText('after', EXAMPLES).action(run)
}
