// The flags that choose a model and a solver, shared by `rank` and `evaluate`.
import { type Command, Option } from 'commander'
import {
  ALGORITHMS,
  DEFAULT_MU,
  DEFAULT_TOLERANCE,
  type RankOptions,
  SOLVERS,
  TRUST_RULES,
} from '../../rank/options.js'
import { DEFAULT_DAMPING } from '../../rank/result.js'
import { STANDING_MODELS } from '../../rank/standing/formula.js'
import {
  numberParser,
  parseCount,
  parseDuration,
  parseFraction,
  parseIdsOption,
  parseNonNegative,
  parsePositive,
  parsePositiveCount,
  type ReadFlags,
} from '../options/index.js'

export interface ModelFlags
  extends ReadFlags,
    Omit<RankOptions, 'start' | 'boundary' | 'verdicts' | 'blocks' | 'fadeDays'> {
  pretrustFile?: string
  boundaryFile?: string
  verdicts?: string
  start?: string
  blocks?: string
  blockCount?: number
  halfLife?: number
  fade?: number
}

export const FILE_HELP = 'ratings as CSV, TSV, an edge list, JSON or JSON Lines, gzipped or not; "-" is standard input'

export function dampingOption(): Option {
  return new Option('--damping <c>', `the chance of following a rating (default: ${DEFAULT_DAMPING})`).argParser(
    parseFraction,
  )
}

export function precisionOptions(): Option[] {
  return [
    new Option('--tolerance <e>', `the bound on the total error to reach (default: ${DEFAULT_TOLERANCE})`).argParser(
      parsePositive,
    ),
    new Option('--iterations <count>', 'run exactly this many power iterations').argParser(parseCount),
    new Option('--max-iterations <count>', 'stop here, even if not converged').argParser(parsePositiveCount),
  ]
}

export function addModelOptions(command: Command): Command {
  const model = [
    new Option('--algorithm <name>', 'the model; eigentrust by default').choices(ALGORITHMS),
    new Option('--pretrust <ids>', 'whom you trust to begin with: id or id=weight, with commas between')
      .argParser(parseIdsOption)
      .conflicts(['pretrustFile', 'verdicts']),
    new Option('--pretrust-file <file>', 'the same, as rows of id or id,weight').conflicts('verdicts'),
    dampingOption(),
    new Option('--prior <p>', 'how much trust it takes to earn a standing of 0.5').argParser(parseNonNegative),
    new Option('--standing <model>', 'weighted by default; shares goes by score and distrust alone').choices(
      STANDING_MODELS,
    ),
    new Option('--fade <days>', "halve a rating's part in standing for each such span before the newest").argParser(
      numberParser('a number of days above 0, such as 90', (value) => value > 0),
    ),
    new Option(
      '--half-life <time>',
      "halve a rating for each such span before its author's newest, as in 90d",
    ).argParser(parseDuration),
    new Option('--raw', 'print the raw vector, which is not scaled to sum to 1'),
    new Option('--boundary-file <file>', 'for dirichlet: fixed scores, as rows of id,value'),
    new Option('--verdicts <file>', 'for trustrank: rows of id,good or id,bad; the good are the seeds'),
    new Option('--rule <name>', 'for trustrank: how trust is passed on').choices(TRUST_RULES),
    new Option(
      '--mu <m>',
      `for dirichletrank and twostage: the strength of the prior (default: ${DEFAULT_MU})`,
    ).argParser(parsePositive),
  ]
  const solver = [
    new Option('--solver <name>', 'the method; auto, the fastest, by default').choices(SOLVERS),
    ...precisionOptions(),
    new Option('--start <file>', "start from an earlier result's CSV or JSON, or rows of id,value"),
    new Option('--blocks <file>', 'for the block solvers: rows of id,block').conflicts('blockCount'),
    new Option('--block-count <count>', 'for the block solvers: how many blocks to make').argParser(parsePositiveCount),
    new Option('--seed <n>', 'for random choices, as in monte-carlo and async (default: 1)').argParser(parseCount),
  ]
  for (const option of model) command.addOption(option.helpGroup('Model:'))
  for (const option of solver) command.addOption(option.helpGroup('Solver:'))
  return command
}

/** Standard input can be read only once. */
export function checkOneStandardInput(command: Command, files: readonly (string | undefined)[]): void {
  if (files.filter((file) => file === '-').length > 1) command.error('error: only one file can be "-", standard input')
}

export function modelFiles(flags: ModelFlags): (string | undefined)[] {
  return [flags.pretrustFile, flags.boundaryFile, flags.verdicts, flags.start, flags.blocks]
}
