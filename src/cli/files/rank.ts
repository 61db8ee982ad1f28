import type { Command } from 'commander'
import { addOutputOptions, addReadOptions, type OutputFlags, outputFormatOf, parseCount } from '../options/index.js'
import { printResult } from '../output/index.js'
import { addModelOptions, checkOneStandardInput, FILE_HELP, type ModelFlags, modelFiles } from './model-options.js'

const EXAMPLES = `
A row is from,to[,value[,time]]. A value above 0 is trust, and one below is distrust.

Examples:
  trustmesh rank ratings.csv --pretrust alice,bob=2 --top 10
  trustmesh rank links.txt.gz --algorithm pagerank --format csv > scores.csv
  trustmesh rank links.txt.gz --algorithm pagerank --start scores.csv
  trustmesh rank ratings.csv --algorithm dirichlet --boundary-file fixed.csv
  trustmesh rank trades.csv --from-column buyer --to-column seller --json`

async function run(file: string, flags: ModelFlags & OutputFlags, command: Command): Promise<void> {
  checkOneStandardInput(command, [file, ...modelFiles(flags)])
  const [{ loadGraph, loadRankOptions }, { rank }] = await Promise.all([
    import('./load.js'),
    import('../../rank/rank.js'),
  ])
  const beganMs = performance.now()
  const options = await loadRankOptions(flags, command)
  const graph = await loadGraph(file, flags)
  const read = (performance.now() - beganMs) / 1000
  const { solveSeconds, ...result } = rank(graph, options)
  const timed = { ...result, seconds: { read, solve: solveSeconds } }
  printResult(timed, outputFormatOf(flags), options.algorithm === 'hits' ? ['hub', 'authority'] : [])
}

export function addRankCommand(program: Command): void {
  const command = program
    .command('rank')
    .summary('score everyone in a file of ratings')
    .description('Score everyone in a file of ratings, best first, with a true bound on the error.')
    .argument('<file>', FILE_HELP)
    .option('--top <count>', 'print only the best', parseCount)
  addReadOptions(addModelOptions(addOutputOptions(command)))
    .addHelpText('after', EXAMPLES)
    .action(run)
}
