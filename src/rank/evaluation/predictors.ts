import { applyHalfLife } from '../half-life.js'
import { defaultPrior, standingOf } from '../standing.js'
import { solveSystem } from '../system.js'

/** A rating between two numbered subjects. */
export interface PastRating {
  from: number
  to: number
  value: number
  time: number
}

export const PREDICTORS = ['score', 'standing', 'meanRating', 'betaEstimate'] as const
export type Predictor = (typeof PREDICTORS)[number]

export interface PredictorSettings {
  damping: number
  prior?: number
  halfLifeMs?: number
}

const MAX_RESIDUAL = 1e-12

/** Each author's ratings, faded if there is a half-life, and then added up by subject. */
function toRows(history: readonly PastRating[], size: number, halfLifeMs?: number): Map<number, number>[] {
  const byAuthor = Array.from({ length: size }, (): PastRating[] => [])
  for (const rating of history) byAuthor[rating.from].push(rating)
  return byAuthor.map((ratings) => {
    const row = new Map<number, number>()
    for (const { to, value } of halfLifeMs === undefined ? ratings : applyHalfLife(ratings, halfLifeMs)) {
      row.set(to, (row.get(to) ?? 0) + value)
    }
    return row
  })
}

function forEachShare(row: Map<number, number>, sign: 1 | -1, visit: (subject: number, share: number) => void): void {
  let total = 0
  for (const value of row.values()) total += Math.max(sign * value, 0)
  for (const [subject, value] of row) if (sign * value > 0) visit(subject, (sign * value) / total)
}

/** Every predictor's opinion of every subject, from the ratings in `history` and the hubs' weights in `start`. */
export function runPredictors(
  history: readonly PastRating[],
  start: Float64Array,
  { damping, prior, halfLifeMs }: PredictorSettings,
): Record<Predictor, Float64Array> {
  const size = start.length
  const rows = toRows(history, size, halfLifeMs)
  const offsets = new Uint32Array(size + 1)
  const targets = new Uint32Array(history.length)
  const weights = new Float64Array(history.length)
  let length = 0
  rows.forEach((row, author) => {
    forEachShare(row, 1, (subject, share) => {
      targets[length] = subject
      weights[length++] = damping * share
    })
    offsets[author + 1] = length
  })
  const system = { offsets, targets: targets.subarray(0, length), weights: weights.subarray(0, length) }
  const raw = solveSystem(system, start, { maxResidual: MAX_RESIDUAL }).vector
  const total = raw.reduce((sum, value) => sum + value, 0)
  const score = raw.map((value) => (value > 0 ? value / total : 0))
  const distrust = new Float64Array(size)
  rows.forEach((row, author) => {
    forEachShare(row, -1, (subject, share) => {
      distrust[subject] += score[author] * share
    })
  })
  const chosenPrior = prior ?? defaultPrior(score.filter((value) => value > 0).length)

  const [received, praised, sums] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)]
  for (const { to, value } of history) {
    received[to]++
    sums[to] += value
    if (value > 0) praised[to]++
  }
  return {
    score,
    standing: score.map((value, subject) => standingOf(value, distrust[subject], chosenPrior)),
    meanRating: sums.map((sum, subject) => sum / Math.max(received[subject], 1)),
    betaEstimate: praised.map((count, subject) => (count + 1) / (received[subject] + 2)),
  }
}
