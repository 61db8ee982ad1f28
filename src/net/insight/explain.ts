import type { Scores } from '../../exchange/solver/scores.js'
import { toPretrustWeights } from '../../graph/rating.js'
import { toTopic } from '../../graph/subject.js'
import { type Explanation, explain, explainByRater, type RawVector } from '../../rank/insight/index.js'
import type { Runtime } from '../runtime.js'
import { Gatherer } from './gatherer.js'
import type { LocalScores } from './local-views.js'
import type { ExplainOptions } from './types.js'
import { vectorOf } from './vectors.js'

/** A full peer holds the statements already, so it can afford to read more of them. */
const MAX_STATEMENTS = { light: 256, full: 1024 }

/** Explains a score in the personal view, or else in the global one. */
export async function explainScore(
  runtime: Runtime,
  subject: string,
  scores: Scores,
  isPersonal: boolean,
  options: ExplainOptions,
): Promise<Explanation> {
  const { settings, host, ratings } = runtime
  const topic = toTopic(options.topic)
  const hubs = options.pretrust === undefined ? settings.pretrust : toPretrustWeights(options.pretrust)
  const start = isPersonal ? new Map([[settings.id, 1]]) : hubs
  const trustees = [...ratings.of(topic).values()].filter(({ value }) => value > 0).map((rating) => rating.subject)
  const starts = isPersonal ? trustees : [...hubs.keys()]
  // Of each one's vector, only the entry for the subject is needed.
  const { trust, distrust } = await host.valuesOf(topic, { subject, starts })
  const entryAt = (k: number): RawVector => ({
    trust: new Map([[subject, trust[k]]]),
    distrust: new Map([[subject, distrust[k]]]),
    errorBound: 1,
  })
  const vectors = new Map(starts.map((id, k) => [id, entryAt(k)]))
  const vector = vectorOf(scores)
  const gatherer = new Gatherer(runtime, topic, { reached: [vector.trust], vectors, signal: options.signal })
  const self = isPersonal ? settings.id : undefined
  const limits = { paths: options.paths, maxStatements: MAX_STATEMENTS[settings.mode] }
  return gatherer.run(explain(gatherer, subject, { start, vector }, { self, ...limits }))
}

/** Mass enters the local view from all round its boundary, so it has no first step and no paths. */
export async function explainLocalScore(
  runtime: Runtime,
  subject: string,
  scores: LocalScores,
  { topic, signal }: ExplainOptions,
): Promise<Explanation> {
  const { id, mode } = runtime.settings
  const { vector } = scores.view
  const gatherer = new Gatherer(runtime, toTopic(topic), { reached: [vector.trust], signal })
  const standpoint = { start: new Map([[id, 1]]), vector }
  const raters = await gatherer.run(
    explainByRater(gatherer, subject, standpoint, { maxStatements: MAX_STATEMENTS[mode] }),
  )
  const { score, distrust } = scores.scoreOf(subject)
  const through = { contributions: [], unattributed: { trust: score, distrust } }
  return { subject, score, distrust, through, raters, paths: { trust: [], distrust: [] } }
}
