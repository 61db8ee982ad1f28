import { type Command, Option } from 'commander'
import { SEED_METHODS, type SeedOptions } from '../../rank/options.js'
import {
  addOutputOptions,
  addReadOptions,
  type OutputFlags,
  outputFormatOf,
  parsePositiveCount,
  type ReadFlags,
} from '../options/index.js'
import { printJson, printRows, warn } from '../output/index.js'
import { dampingOption, FILE_HELP, precisionOptions } from './model-options.js'

const EXAMPLES = `
Example, the whole TrustRank workflow:
  trustmesh seeds links.csv --top 50 --format csv > verdicts.csv
  (write good or bad in the verdict column; rows left blank are skipped)
  trustmesh rank links.csv --algorithm trustrank --verdicts verdicts.csv`

async function run(file: string, flags: SeedOptions & ReadFlags & OutputFlags): Promise<void> {
  const [{ loadGraph }, { proposeSeeds }] = await Promise.all([import('./load.js'), import('../../rank/rank.js')])
  const { method, top, damping, tolerance, iterations, maxIterations } = flags
  const graph = await loadGraph(file, flags)
  const { solveSeconds, ...result } = proposeSeeds(graph, {
    method,
    top,
    damping,
    tolerance,
    iterations,
    maxIterations,
  })
  const format = outputFormatOf(flags)
  if (format === 'json') printJson(result)
  else if (format === 'csv')
    printRows('scores', result.scores, ['id', 'score', { heading: 'verdict', cell: () => '' }], format)
  else printRows('scores', result.scores, [{ heading: '#', cell: (_, index) => index + 1 }, 'id', 'score'], format)
  for (const warning of result.warnings) warn(warning)
}

export function addSeedsCommand(program: Command): void {
  const command = program
    .command('seeds')
    .summary('propose whom to vet as trusted seeds')
    .description(
      'Propose whom to vet as trusted seeds: those from whom trust would reach furthest, or the most prominent.',
    )
    .argument('<file>', FILE_HELP)
    .addOption(new Option('--method <name>', 'how to choose; inverse-pagerank by default').choices(SEED_METHODS))
    .option('--top <count>', 'how many to propose (default: 20)', parsePositiveCount)
  for (const option of [dampingOption(), ...precisionOptions()]) command.addOption(option)
  addReadOptions(addOutputOptions(command)).addHelpText('after', EXAMPLES).action(run)
}
