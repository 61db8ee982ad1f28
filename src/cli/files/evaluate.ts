import { type Command, Option } from 'commander'
import {
  addOutputOptions,
  addReadOptions,
  parseCount,
  parseIdsOption,
  parseNumber,
  parsePositiveCount,
} from '../options/index.js'
import type { EvaluateFlags } from './evaluate-flags.js'
import { addModelOptions, checkOneStandardInput, FILE_HELP, modelFiles } from './model-options.js'

const DESCRIPTION =
  'Measure how good the scores are. With a file alone, it runs the prediction test: how well score, standing, ' +
  'the mean rating and the beta estimate foresee later ratings, with and without fake accounts. ' +
  'With --labels, --against or --buckets, it ranks the file and measures that ranking.'

const EXAMPLES = `
Examples:
  trustmesh evaluate ratings.csv
  trustmesh evaluate ratings.csv --half-life 1y --fake-accounts 100
  trustmesh evaluate ratings.csv --pretrust alice --labels known.csv --by standing
  trustmesh evaluate attacked.csv --against before.csv --group spam1,spam2
  trustmesh evaluate after.csv --scores --against before.csv`

const PREDICTION_FLAGS = ['fakeAccounts', 'fakeRaters', 'slices', 'goodAbove']
/** The model's flags that the prediction test heeds. It fixes the rest itself. */
const SHARED_FLAGS = ['pretrust', 'pretrustFile', 'damping', 'prior', 'standing', 'fade', 'halfLife', 'seed']
const MEASURES_GROUP = 'Measuring a ranking:'

/** A flag that would have no effect is refused, or its user would credit the figures to it. */
function refuseFlags(command: Command, reason: string, isUnused: (name: string, group: string) => boolean): void {
  for (const option of command.options) {
    const name = option.attributeName()
    if (command.getOptionValueSource(name) === 'cli' && isUnused(name, option.helpGroupHeading ?? '')) {
      command.error(`error: ${option.long} ${reason}`)
    }
  }
}

async function run(file: string, flags: EvaluateFlags, command: Command): Promise<void> {
  checkOneStandardInput(command, [file, flags.labels, flags.against, ...modelFiles(flags)])
  if (flags.fade !== undefined && flags.standing === 'shares')
    command.error('error: A fade needs the standing weighted, not shares')
  const isModel = (group: string): boolean => group === 'Model:' || group === 'Solver:'
  if ((flags.labels ?? flags.against ?? flags.buckets) === undefined) {
    refuseFlags(
      command,
      'is no part of the prediction test. To measure a ranking, add --labels, --against or --buckets',
      (name, group) => group === MEASURES_GROUP || (isModel(group) && !SHARED_FLAGS.includes(name)),
    )
    const { runPrediction } = await import('./evaluate-prediction.js')
    return runPrediction(file, flags)
  }
  refuseFlags(command, 'is for the prediction test, which runs without --labels, --against and --buckets', (name) =>
    PREDICTION_FLAGS.includes(name),
  )
  if (flags.scores)
    refuseFlags(
      command,
      'has no effect with --scores, as nothing is ranked',
      (name, group) => isModel(group) || name === 'neutral',
    )
  if (flags.against === undefined) refuseFlags(command, 'needs --against', (name) => name === 'group')
  if (flags.labels === undefined)
    refuseFlags(command, 'needs --labels', (name) => name === 'threshold' || name === 'by')
  const { runMeasures } = await import('./evaluate-ranking.js')
  return runMeasures(file, flags, command)
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command('evaluate')
    .summary('measure how well scores predict ratings, or match known verdicts')
    .description(DESCRIPTION)
    .argument('<file>', FILE_HELP)
  addOutputOptions(command)
  const prediction = [
    new Option('--fake-accounts <count>', 'how many praise the badly rated; 0 skips that run (default: 20)').argParser(
      parseCount,
    ),
    new Option('--fake-raters <count>', 'how many honest users have rated each fake account (default: 0)').argParser(
      parseCount,
    ),
    new Option('--slices <count>', 'how often to rank again as ratings come in (default: 50)').argParser(
      parsePositiveCount,
    ),
    new Option('--good-above <value>', 'a rating above this is good (default: 0)').argParser(parseNumber),
  ]
  const measures = [
    new Option('--labels <file>', 'rows of id,good or id,bad: gives orderedness, precision, recall and AUC'),
    new Option('--by <field>', 'what the labels are compared with; score by default').choices(['score', 'standing']),
    new Option(
      '--threshold <value>',
      'above this counts as trusted (default: the mean score, or a standing of 0)',
    ).argParser(parseNumber),
    new Option('--against <file>', "another result's CSV or JSON: gives the L1 and Kendall distances"),
    new Option('--group <ids>', 'gives the factor by which their score has grown from --against').argParser(
      parseIdsOption,
    ),
    new Option('--buckets <count>', 'cut the ranking into buckets of equal total score').argParser(parsePositiveCount),
    new Option('--scores', 'the file is itself a result, and not ratings to rank'),
  ]
  for (const option of prediction) command.addOption(option.helpGroup('The prediction test:'))
  for (const option of measures) command.addOption(option.helpGroup(MEASURES_GROUP))
  addReadOptions(addModelOptions(command)).addHelpText('after', EXAMPLES).action(run)
}
