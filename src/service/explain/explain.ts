import { toPretrustWeights } from '../../graph/rating.js'
import { toTopic } from '../../graph/subject.js'
import type { Scores } from '../../protocol/solver/scores.js'
import { type Explanation, explain, explainByRater } from '../../rank/explain/explain.js'
import type { RawVector } from '../../rank/search/sources.js'
import { respellHubs } from '../../records/peer-spelling.js'
import type { EngineParts } from '../engine-parts.js'
import type { ExplainOptions } from '../options.js'
import type { ScoreExplanation } from '../results.js'
import type { LocalScores } from '../views/local-views.js'
import { StatementFetcher, trusteesOf } from '../views/statement-fetcher.js'
import { vectorOf } from '../views/vectors.js'

type Explained = Explanation & Pick<ScoreExplanation, 'evidence'>

/** How many statements an explanation reads. */
const MAX_STATEMENTS = 1024

/** Explains a score in the personal view, or else in the global one. */
export async function explainScore(
  engine: EngineParts,
  subject: string,
  scores: Scores,
  isPersonal: boolean,
  options: ExplainOptions,
): Promise<Explained> {
  const { settings, host, views } = engine
  const topic = toTopic(options.topic)
  const named = options.pretrust === undefined ? settings.pretrust : toPretrustWeights(respellHubs(options.pretrust))
  const hubs = views.startOf(named)
  const start = isPersonal ? new Map([[settings.id, 1]]) : hubs
  const starts = isPersonal ? trusteesOf(engine, topic) : [...hubs.keys()]
  // Of each one's vector, only the entry for the subject is needed.
  const { trust, distrust } = await host.valuesOf(topic, { subject, starts })
  const entryAt = (k: number): RawVector => ({
    trust: new Map([[subject, trust[k]]]),
    distrust: new Map([[subject, distrust[k]]]),
    errorBound: 1,
  })
  const vectors = new Map(starts.map((id, k) => [id, entryAt(k)]))
  const vector = vectorOf(scores)
  const fetcher = new StatementFetcher(engine, topic, { reached: [vector.trust], vectors, signal: options.signal })
  const self = isPersonal ? settings.id : undefined
  const limits = { paths: options.paths, maxStatements: MAX_STATEMENTS }
  // It is asked for before anything is fetched, so that it rests on the same records as the scores.
  const evidence =
    settings.standing === 'shares' ? undefined : await host.evidenceOf(topic, { subject, weights: start })
  const explanation = await fetcher.run(explain(fetcher, subject, { start, vector }, { self, ...limits }))
  return { ...explanation, ...(evidence && { evidence }) }
}

/** Mass enters the local view from all round its boundary, so it has no first step and no paths. */
export async function explainLocalScore(
  engine: EngineParts,
  subject: string,
  scores: LocalScores,
  { topic, signal }: ExplainOptions,
): Promise<Explained> {
  const { id } = engine.settings
  const { vector } = scores.view
  const fetcher = new StatementFetcher(engine, toTopic(topic), { reached: [vector.trust], signal })
  const standpoint = { start: new Map([[id, 1]]), vector }
  const raters = await fetcher.run(explainByRater(fetcher, subject, standpoint, { maxStatements: MAX_STATEMENTS }))
  const { score, distrust } = scores.scoreOf(subject)
  const through = { contributions: [], unattributed: { trust: score, distrust } }
  const evidence = scores.view.evidenceOf(subject)
  return {
    subject,
    score,
    distrust,
    through,
    raters,
    paths: { trust: [], distrust: [] },
    ...(evidence && { evidence }),
  }
}
