// The seeds of TrustRank, and its two simpler rules for passing trust on.
import { quote } from '../../errors.js'
import type { Graph } from '../../graph/graph.js'
import { invalid } from '../../util/options.js'
import { byRow, pretrustVector } from '../inputs.js'
import type { Settings } from '../settings.js'
import { addScaled, sizeOf } from '../vectors.js'
import { computeResidual, ROUNDING, residualBuffer, roundingAllowance } from '../verify.js'
import type { Outcome } from './outcome.js'
import { checkRows, followMatrix } from './ratings.js'

/** As many as the lecture's example runs. */
const DEFAULT_SPLITTING_STEPS = 20

export interface Seeds {
  /** In any scale. There are none where nobody is pre-trusted. */
  weights: Float64Array | undefined
  bad: number[]
}

export function seedsOf(ids: readonly string[], { pretrust, verdicts }: Settings): Seeds {
  const pretrusted = pretrustVector(ids, pretrust)
  if (!verdicts) return { weights: pretrusted, bad: [] }
  if (pretrusted) throw invalid('Give the seeds either as pre-trust or as verdicts, not both')
  const weights = new Float64Array(ids.length)
  const bad: number[] = []
  for (const [row, verdict] of byRow(ids, verdicts, 'vetted id')) {
    if (verdict === 'good') weights[row] = 1
    else if (verdict === 'bad') bad.push(row)
    else throw invalid(`The verdict on ${quote(ids[row])} must be "good" or "bad", not ${quote(verdict)}`)
  }
  if (!weights.includes(1)) throw invalid('No verdict is "good", so there is no seed to start from')
  return { weights, bad }
}

/** These rules end after a fixed number of steps, so their bound is rounding alone. */
type Spread = Pick<Outcome, 'scores' | 'iterations'> & { errorBound: number }

/** Trust fades by the damping at each step, and the best path counts. */
function dampen(graph: Graph, seeds: Float64Array, vetted: Uint8Array, settings: Settings): Spread {
  checkRows(graph)
  const { offsets, targets, values } = graph
  const scores = seeds.slice()
  let frontier = new Map([...seeds.entries()].filter(([, trust]) => trust > 0))
  let iterations = 0
  for (; frontier.size > 0 && iterations !== settings.iterations; iterations++) {
    const next = new Map<number, number>()
    for (const [row, trust] of frontier) {
      const passed = trust * settings.damping
      for (let k = offsets[row]; k < offsets[row + 1]; k++) {
        if (values[k] <= 0 || vetted[targets[k]] || passed <= scores[targets[k]]) continue
        scores[targets[k]] = passed
        next.set(targets[k], passed)
      }
    }
    frontier = next
  }
  return { scores, iterations, errorBound: (ROUNDING + iterations * Number.EPSILON) * sizeOf(scores) }
}

/** Each id splits its trust among those whom it rates, and adds up what it gets. */
function split(graph: Graph, seeds: Float64Array, vetted: Uint8Array, settings: Settings): Spread {
  const { damping, iterations = DEFAULT_SPLITTING_STEPS } = settings
  const { matrix } = followMatrix(graph, { damping, mu: 0, keepsSelf: false })
  const scores = seeds.slice()
  const change = residualBuffer(scores.length)
  let errorBound = ROUNDING * sizeOf(seeds)
  for (let step = 0; step < iterations; step++) {
    computeResidual(matrix, seeds, scores, change)
    for (let row = 0; row < scores.length; row++) if (vetted[row]) change[row] = 0
    addScaled(scores, change, 1)
    errorBound += roundingAllowance(matrix, sizeOf(seeds) + sizeOf(scores))
  }
  return { scores, iterations, errorBound }
}

/** A good seed holds trust 1 and a bad one 0. Both rules end after so many steps, so their only error is rounding. */
export function spreadTrust(graph: Graph, settings: Settings): Outcome {
  const { weights, bad } = seedsOf(graph.ids, settings)
  if (!weights) throw invalid(`The rule ${settings.rule} needs seeds: give pre-trust or verdicts`)
  const largest = weights.reduce((most, weight) => Math.max(most, weight), 0)
  const seeds = weights.map((weight) => weight / largest)
  const vetted = Uint8Array.from(seeds, (trust) => (trust > 0 ? 1 : 0))
  for (const row of bad) vetted[row] = 1
  const spread = (settings.rule === 'dampening' ? dampen : split)(graph, seeds, vetted, settings)
  return { ...spread, converged: spread.errorBound <= settings.tolerance }
}
