import { GraphBuilder } from '../../graph/builder.js'
import type { Graph } from '../../graph/graph.js'
import { withLatestTimes } from '../../graph/times.js'
import { applyHalfLife } from '../half-life.js'
import type { RankOptions } from '../options.js'
import { rank } from '../rank.js'

/** A rating between two numbered subjects. */
export interface PastRating {
  from: number
  to: number
  value: number
  time: number
}

export const PREDICTORS = ['score', 'standing', 'meanRating', 'betaEstimate'] as const
export type Predictor = (typeof PREDICTORS)[number]

export interface PredictorSettings extends Pick<RankOptions, 'damping' | 'prior' | 'standing' | 'fadeDays'> {
  halfLifeMs?: number
}

const TOLERANCE = 1e-11

/** Its ids are the subjects' numbers. Ratings fade before those of one pair are added up. */
function toGraph(history: readonly PastRating[], size: number, halfLifeMs?: number): Graph {
  const builder = new GraphBuilder()
  const indexes = Array.from({ length: size }, (_, subject) => builder.internNumber(subject))
  const byAuthor = indexes.map((): PastRating[] => [])
  for (const rating of history) byAuthor[rating.from].push(rating)
  for (const ratings of byAuthor) {
    for (const { from, to, value } of halfLifeMs === undefined ? ratings : applyHalfLife(ratings, halfLifeMs)) {
      builder.add(indexes[from], indexes[to], value)
    }
  }
  return builder.build()
}

/** Every predictor's opinion of each of `size` subjects, from the ratings in `history`. */
export function runPredictors(
  history: readonly PastRating[],
  size: number,
  hubs: ReadonlyMap<number, number>,
  { halfLifeMs, ...model }: PredictorSettings,
): Record<Predictor, Float64Array> {
  const pretrust = new Map(Array.from(hubs, ([hub, weight]) => [String(hub), weight]))
  const graph = toGraph(history, size, halfLifeMs)
  // Whole numbers sort by size, so each subject's row is its number.
  const dated = model.fadeDays === undefined ? graph : withLatestTimes(graph, history)
  const { scores } = rank(dated, { ...model, pretrust, tolerance: TOLERANCE })
  const [score, standing] = [new Float64Array(size), new Float64Array(size)]
  for (const entry of scores) {
    score[Number(entry.id)] = entry.score
    standing[Number(entry.id)] = entry.standing
  }
  const [received, praised, sums] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)]
  for (const { to, value } of history) {
    received[to]++
    sums[to] += value
    if (value > 0) praised[to]++
  }
  return {
    score,
    standing,
    meanRating: sums.map((sum, subject) => sum / Math.max(received[subject], 1)),
    betaEstimate: praised.map((count, subject) => (count + 1) / (received[subject] + 2)),
  }
}
