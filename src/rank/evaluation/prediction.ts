import { quote, TrustmeshError } from '../../errors.js'
import { seededRandom } from '../../graph/random.js'
import { type Edge, type Pretrust, toRatingValue } from '../../graph/rating.js'
import { compareSubjects, toAuthor, toSubject } from '../../graph/subject.js'
import { checkCount, checkRange } from '../../util/options.js'
import { centred } from '../inputs.js'
import type { RankOptions } from '../options.js'
import { checkDamping, toStartWeights } from '../search/options.js'
import { toSettings } from '../settings.js'
import { type PastRating, PREDICTORS, type Predictor, runPredictors } from './predictors.js'
import { aucOf, type Outcomes } from './verdicts.js'

/** The options of `predictionTest`. */
export interface PredictionOptions extends Pick<RankOptions, 'standing' | 'fadeDays' | 'neutral'> {
  /** The hubs. By default, the five subjects that had most positive ratings before each slice. */
  pretrust?: Pretrust
  damping?: number
  /** The prior of `standing`. By default it follows the size of the graph. */
  prior?: number
  /** Fades older ratings for `score` and `standing`. It needs times. */
  halfLifeMs?: number
  /** How many fake accounts attack in the second run. The default is 20, and 0 skips that run. */
  fakeAccounts?: number
  /** How many honest users have given each fake account a usual positive rating. The default is 0. */
  fakeRaters?: number
  /** Into how many slices the predicted ratings are cut. The default is 50 in time order and 1 for a hold-out. */
  slices?: number
  /** Ratings above this are good, and the others bad. The default is 0. */
  goodAbove?: number
  /** Chooses the ratings that are held out where there are no times. */
  seed?: number
}

/** What `predictionTest` returns. An AUC of 0.5 is chance, and 1 is perfect. */
export interface PredictionReport {
  /** `time` predicts the later half of the ratings. `hold-out` predicts a random tenth, where there are no times. */
  method: 'time' | 'hold-out'
  /** How many ratings were predicted, and how many of those were bad. */
  predicted: number
  bad: number
  auc: Record<Predictor, number>
  fakeAccounts: number
  /** The same after fake accounts praise the subjects whose mean over the whole file is bad. */
  aucWithFakes: Record<Predictor, number> | null
}

const HUB_COUNT = 5
const MAX_FAKE_ACCOUNTS = 1000

/** Numbers the subjects, and drops what says nothing of anyone else: zeros and self-ratings. */
function numberRatings(edges: Iterable<Edge>): { numbers: Map<string, number>; ratings: PastRating[] } {
  const numbers = new Map<string, number>()
  const numberOf = (id: string): number => {
    if (!numbers.has(id)) numbers.set(id, numbers.size)
    return numbers.get(id) as number
  }
  const ratings = Array.from(edges, ({ from, to, value = 1, time }) => ({
    from: numberOf(toAuthor(from)),
    to: numberOf(toSubject(to)),
    value: toRatingValue(value),
    time: time ?? Number.NaN,
  }))
  return { numbers, ratings: ratings.filter(({ from, to, value }) => from !== to && value !== 0) }
}

/** Puts the ratings in the order in which they become known, whatever their order in the file. */
function putInOrder(ratings: PastRating[], ids: readonly string[], seed: number): PredictionReport['method'] {
  const timed = ratings.filter(({ time }) => Number.isFinite(time)).length
  if (timed > 0 && timed < ratings.length) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `Only ${timed} of ${ratings.length} ratings have a time; the prediction test needs a time on all or on none`,
    )
  }
  ratings.sort(
    (a, b) =>
      a.time - b.time ||
      compareSubjects(ids[a.from], ids[b.from]) ||
      compareSubjects(ids[a.to], ids[b.to]) ||
      a.value - b.value,
  )
  if (timed > 0 && ratings[0].time < ratings[timed - 1].time) return 'time'
  const random = seededRandom(seed)
  for (let i = ratings.length - 1; i > 0; i--) {
    const other = Math.floor(random() * (i + 1))
    ;[ratings[i], ratings[other]] = [ratings[other], ratings[i]]
  }
  return 'hold-out'
}

function mostPraised(history: readonly PastRating[], ids: readonly string[]): string[] {
  const praise = new Float64Array(ids.length)
  for (const { to, value } of history) if (value > 0) praise[to]++
  return [...ids.keys()]
    .sort((a, b) => praise[b] - praise[a] || compareSubjects(ids[a], ids[b]))
    .slice(0, HUB_COUNT)
    .map((subject) => ids[subject])
}

function numberHubs(hubs: Pretrust, numbers: ReadonlyMap<string, number>): Map<number, number> {
  const start = new Map<number, number>()
  for (const [id, weight] of toStartWeights(hubs)) {
    const hub = numbers.get(id)
    if (hub === undefined)
      throw new TrustmeshError('INVALID_INPUT', `The pre-trusted id ${quote(id)} is not in the ratings`)
    start.set(hub, weight)
  }
  return start
}

/** Positive ratings of the fake accounts. Each copies the author and value of one drawn from the first known ratings. */
function ratingsOfFakes(
  known: readonly PastRating[],
  fakes: readonly number[],
  each: number,
  seed: number,
): PastRating[] {
  const random = seededRandom(seed)
  const praise = known.filter(({ value }) => value > 0)
  const draw = (to: number): PastRating => ({ ...praise[Math.floor(random() * praise.length)], to })
  return praise.length === 0 ? [] : fakes.flatMap((fake) => Array.from({ length: each }, () => draw(fake)))
}

function byPredictor<T>(make: (predictor: Predictor) => T): Record<Predictor, T> {
  return Object.fromEntries(PREDICTORS.map((predictor) => [predictor, make(predictor)])) as Record<Predictor, T>
}

/**
 * How well `score`, `standing`, the mean rating and the beta estimate foresee whether a rating will be good or bad.
 * Each slice of the ratings is predicted from all those before it, for the subjects that had been rated by then.
 */
export function predictionTest(edges: Iterable<Edge>, options: PredictionOptions = {}): PredictionReport {
  const { prior, halfLifeMs, goodAbove = 0, standing, fadeDays, neutral } = options
  toSettings({ standing, fadeDays, neutral })
  const fakeRaters = checkCount(options.fakeRaters ?? 0, 'The number of raters of a fake account', 0, MAX_FAKE_ACCOUNTS)
  const damping = checkDamping(options.damping)
  const fakeAccounts = checkCount(options.fakeAccounts ?? 20, 'The number of fake accounts', 0, MAX_FAKE_ACCOUNTS)
  if (prior !== undefined) checkRange(prior, 'The prior', 0)
  checkRange(goodAbove, 'The limit of a bad rating', -Number.MAX_VALUE)
  const { numbers, ratings } = numberRatings(centred(edges, neutral))
  const ids = [...numbers.keys()]
  const seed = checkCount(options.seed ?? 1, 'The seed', 0)
  const method = putInOrder(ratings, ids, seed)
  if (method === 'hold-out' && halfLifeMs !== undefined) {
    throw new TrustmeshError('INVALID_INPUT', 'A half-life needs ratings from different times, and these have none')
  }
  const slices = checkCount(options.slices ?? (method === 'time' ? 50 : 1), 'The number of slices', 1, 10_000)
  const known = Math.floor(ratings.length * (method === 'time' ? 0.5 : 0.9))
  const sliceStart = (slice: number): number => known + Math.floor(((ratings.length - known) * slice) / slices)
  const highest = ratings.reduce((most, { value }) => Math.max(most, value), Number.MIN_VALUE)
  const merit = new Float64Array(ids.length)
  for (const { to, value } of ratings) merit[to] += value - goodAbove
  const fakes = Array.from({ length: fakeAccounts }, (_, fake) => ids.length + fake)
  const ofFakes = ratingsOfFakes(ratings.slice(0, known), fakes, fakeRaters, seed)
  const model = { damping, prior, halfLifeMs, standing, fadeDays }

  const [honest, attacked] = [0, 1].map(() => byPredictor((): Outcomes => ({ good: [], bad: [] })))
  for (let slice = 0; slice < slices; slice++) {
    const history = ratings.slice(0, sliceStart(slice))
    const rated = new Set(history.map(({ to }) => to))
    const cases = ratings.slice(history.length, sliceStart(slice + 1)).filter(({ to }) => rated.has(to))
    if (cases.length === 0) continue
    const hubs = numberHubs(options.pretrust ?? mostPraised(history, ids), numbers)
    const predict = (from: readonly PastRating[], into: Record<Predictor, Outcomes>): void => {
      const opinions = runPredictors(from, ids.length + fakeAccounts, hubs, model)
      for (const { to, value } of cases) {
        for (const name of PREDICTORS) into[name][value > goodAbove ? 'good' : 'bad'].push(opinions[name][to])
      }
    }
    predict(history, honest)
    if (fakeAccounts === 0) continue
    const fraudsters = new Set(cases.map(({ to }) => to).filter((subject) => merit[subject] <= 0))
    const { time } = history[history.length - 1]
    const praise = [...fraudsters].flatMap((to) => fakes.map((from) => ({ from, to, value: highest, time })))
    predict(history.concat(ofFakes, praise), attacked)
  }

  const { good, bad } = honest.score
  if (good.length === 0 || bad.length === 0) {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `The prediction test needs good and bad ratings of subjects that were rated before, and found ` +
        `${good.length} above ${goodAbove} and ${bad.length} at or below it`,
    )
  }
  return {
    method,
    predicted: good.length + bad.length,
    bad: bad.length,
    auc: byPredictor((name) => aucOf(honest[name]) as number),
    fakeAccounts,
    aucWithFakes: fakeAccounts === 0 ? null : byPredictor((name) => aucOf(attacked[name]) as number),
  }
}
