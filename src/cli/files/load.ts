// Reads what the flags name. Commands import this only when they run, so that `--help` stays quick.
import type { Command } from 'commander'
import { TrustmeshError } from '../../errors.js'
import { type FileEdge, readBlocks, readEdges, readGraph, readValues, readVerdicts } from '../../formats/index.js'
import { nameOf } from '../../formats/scan.js'
import { buildGraph } from '../../graph/builder.js'
import type { Graph } from '../../graph/graph.js'
import type { Pretrust } from '../../graph/rating.js'
import { buildDatedGraph } from '../../graph/times.js'
import { applyHalfLife } from '../../rank/half-life.js'
import type { RankOptions } from '../../rank/options.js'
import { toSettings } from '../../rank/settings.js'
import { readOptionsOf, sideFileOptionsOf } from '../options/index.js'
import { warn } from '../output/index.js'
import type { ModelFlags } from './model-options.js'

export async function loadPretrust(flags: ModelFlags): Promise<Pretrust | undefined> {
  if (flags.pretrustFile === undefined) return flags.pretrust
  const weights = await readValues(flags.pretrustFile, { ...sideFileOptionsOf(flags), defaultValue: 1 })
  // Falling back on everyone would quietly give up the defence against fake identities.
  if (weights.size === 0)
    throw new TrustmeshError('INVALID_FILE', `${nameOf(flags.pretrustFile)}: It lists no ids to pre-trust`)
  return weights
}

export async function loadRankOptions(flags: ModelFlags, command: Command): Promise<RankOptions> {
  const { solver, damping, tolerance, iterations, maxIterations, raw, top, prior, mu, rule, seed } = flags
  const side = sideFileOptionsOf(flags)
  const implied = flags.boundaryFile ? 'dirichlet' : flags.verdicts || rule ? 'trustrank' : undefined
  const options: RankOptions = {
    ...{ solver, damping, tolerance, iterations, maxIterations, raw, top, prior, mu, rule, seed },
    standing: flags.standing,
    fadeDays: flags.fade,
    algorithm: flags.algorithm ?? implied,
    pretrust: await loadPretrust(flags),
    boundary: flags.boundaryFile === undefined ? undefined : await readValues(flags.boundaryFile, side),
    verdicts: flags.verdicts === undefined ? undefined : await readVerdicts(flags.verdicts, side),
    start: flags.start === undefined ? undefined : await readValues(flags.start, side),
    blocks: flags.blocks === undefined ? flags.blockCount : await readBlocks(flags.blocks, side),
  }
  try {
    // Flags that cannot go together are wrong usage, and are better found before a long read.
    toSettings(options)
  } catch (error) {
    if (!(error instanceof TrustmeshError)) throw error
    command.error(`error: ${error.message}`)
  }
  return options
}

function withHalfLife(file: string, edges: FileEdge[], halfLifeMs: number | undefined): FileEdge[] {
  if (halfLifeMs === undefined) return edges
  const byAuthor = new Map<string, Required<FileEdge>[]>()
  for (const edge of edges) {
    if (edge.time === undefined) {
      throw new TrustmeshError(
        'INVALID_FILE',
        `${nameOf(file)}, line ${edge.line}: The rating has no time, which --half-life needs`,
      )
    }
    if (!byAuthor.has(edge.from)) byAuthor.set(edge.from, [])
    byAuthor.get(edge.from)?.push(edge as Required<FileEdge>)
  }
  return [...byAuthor.values()].flatMap((ratings) => applyHalfLife(ratings, halfLifeMs))
}

export async function loadGraph(file: string, flags: ModelFlags): Promise<Graph> {
  const options = readOptionsOf(flags)
  const build = flags.fade === undefined ? buildGraph : buildDatedGraph
  const graph =
    (flags.halfLife ?? flags.fade) === undefined
      ? await readGraph(file, options)
      : build(withHalfLife(file, await readEdges(file, options), flags.halfLife))
  if (graph.ids.length === 0) warn(`${nameOf(file)} has no ratings.`)
  return graph
}
