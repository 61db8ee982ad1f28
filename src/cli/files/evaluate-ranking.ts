import type { Command } from 'commander'
import { quote, TrustmeshError } from '../../errors.js'
import { readValues, readVerdicts } from '../../formats/index.js'
import {
  amplification,
  auc,
  kendallDistance,
  l1Distance,
  pairwiseOrderedness,
  precision,
  rankBuckets,
  recall,
} from '../../rank/evaluation/index.js'
import { rank } from '../../rank/rank.js'
import { outputFormatOf, readOptionsOf, sideFileOptionsOf } from '../options/index.js'
import { printFields, printJson, printRows, printText, warn } from '../output/index.js'
import type { EvaluateFlags } from './evaluate-flags.js'
import { loadGraph, loadRankOptions } from './load.js'

type Scores = ReadonlyMap<string, number>
type Labels = ReadonlyMap<string, boolean>
/** Null where a measure is undefined for these inputs, as is precision when nothing passes the threshold. */
type Measures = Record<string, number | null>

/** The scores, and the numbers that `--by` chooses. */
async function loadRanking(
  file: string,
  flags: EvaluateFlags,
  command: Command,
): Promise<{ scores: Scores; judged: Scores }> {
  if (flags.scores) {
    if (flags.by === 'standing')
      command.error('error: with --scores, choose the field with --value-column instead of --by')
    const scores = await readValues(file, readOptionsOf(flags))
    return { scores, judged: scores }
  }
  const options = await loadRankOptions(flags, command)
  const result = rank(await loadGraph(file, flags), options)
  for (const warning of result.warnings) warn(warning)
  const column = (field: 'score' | 'standing'): Scores =>
    new Map(result.scores.map((entry) => [entry.id, entry[field]]))
  const scores = column('score')
  return { scores, judged: flags.by === 'standing' ? column('standing') : scores }
}

async function loadLabels(file: string, flags: EvaluateFlags): Promise<Labels> {
  const verdicts = await readVerdicts(file, sideFileOptionsOf(flags))
  return new Map(Array.from(verdicts, ([id, verdict]) => [id, verdict === 'good']))
}

function measureLabels(judged: Scores, labels: Labels, flags: EvaluateFlags): Measures {
  const unknown = [...labels.keys()].filter((id) => !judged.has(id))
  if (unknown.length === labels.size)
    throw new TrustmeshError('INVALID_INPUT', 'None of the labelled ids is in the ranking')
  if (unknown.length > 0)
    warn(`Labelled ids that are not in the ranking count as 0: ${unknown.length}, such as ${quote(unknown[0])}.`)
  const mean = [...judged.values()].reduce((sum, score) => sum + score, 0) / judged.size
  const threshold = flags.threshold ?? (flags.by === 'standing' ? 0 : mean)
  const good = [...labels.values()].filter(Boolean).length
  return {
    good,
    bad: labels.size - good,
    pairwiseOrderedness: pairwiseOrderedness(judged, labels),
    auc: auc(judged, labels),
    threshold,
    precision: precision(judged, labels, threshold),
    recall: recall(judged, labels, threshold),
  }
}

function measureChange(scores: Scores, before: Scores, { group }: EvaluateFlags): Measures {
  const distances = { l1Distance: l1Distance(scores, before), kendallDistance: kendallDistance(scores, before) }
  if (!group) return distances
  const unknown = [...group.keys()].find((id) => !scores.has(id) && !before.has(id))
  if (unknown !== undefined)
    throw new TrustmeshError('INVALID_INPUT', `${quote(unknown)} of --group is in neither ranking`)
  return { ...distances, amplification: amplification(before, scores, group.keys()) }
}

function describeBuckets(buckets: readonly string[][], labels: Labels | undefined): Record<string, number>[] {
  return buckets.map((ids, index) => {
    const labelled = (isGood: boolean): number => ids.filter((id) => labels?.get(id) === isGood).length
    return { bucket: index + 1, size: ids.length, ...(labels && { good: labelled(true), bad: labelled(false) }) }
  })
}

export async function runMeasures(file: string, flags: EvaluateFlags, command: Command): Promise<void> {
  const labels = flags.labels === undefined ? undefined : await loadLabels(flags.labels, flags)
  const before = flags.against === undefined ? undefined : await readValues(flags.against, sideFileOptionsOf(flags))
  const { scores, judged } = await loadRanking(file, flags, command)
  const measures = {
    subjects: scores.size,
    ...(labels && measureLabels(judged, labels, flags)),
    ...(before && measureChange(scores, before, flags)),
  }
  const buckets =
    flags.buckets === undefined
      ? undefined
      : describeBuckets(rankBuckets(scores, { count: flags.buckets, sizedLike: before }), labels)
  const format = outputFormatOf(flags)
  if (format === 'json') return printJson({ ...measures, buckets })
  // A CSV file holds one table.
  if (format === 'table' || !buckets) printFields(measures, format)
  if (!buckets) return
  if (format === 'table') printText('\n')
  printRows('buckets', buckets, Object.keys(buckets[0]), format)
}
