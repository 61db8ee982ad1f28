import { TrustmeshError } from '../../errors.js'
import { compareSubjects, toTopic } from '../../graph/subject.js'
import type { Score } from '../../rank/result.js'
import type { RatingList, Search } from '../../rank/search/sources.js'
import { sharesOf } from '../../rank/shares.js'
import type { EngineParts } from '../engine-parts.js'
import type { GraphOptions } from '../options.js'
import type { GraphEdge, TrustGraph } from '../results.js'
import { StatementFetcher } from './statement-fetcher.js'

const DEFAULT_TOP = 100
const MAX_TOP = 500

function edgesOf(
  from: string,
  { subjects, values, counted = values }: RatingList,
  among: ReadonlyMap<string, unknown>,
): GraphEdge[] {
  const all = Array.from(subjects, (to, k) => ({ from, to, value: values[k] })).filter(({ to }) => to !== from)
  return ([1, -1] as const).flatMap((sign) => {
    const signed = all.filter(({ value }) => sign * value > 0)
    const shareOf = sharesOf(
      counted.filter((_, k) => subjects[k] !== from),
      sign,
    )
    return signed.filter(({ to }) => among.has(to)).map((edge) => ({ ...edge, share: shareOf(edge.value) }))
  })
}

/** The part of a view around this peer, with the edges that its statements give. */
export async function trustGraph(engine: EngineParts, scores: Score[], options: GraphOptions): Promise<TrustGraph> {
  const { top = DEFAULT_TOP, signal } = options
  if (top > MAX_TOP) throw new TrustmeshError('LIMIT_EXCEEDED', `A graph has at most ${MAX_TOP} subjects, not ${top}`)
  const self = engine.settings.id
  const weightOf = ({ score, distrust }: Score): number => Math.abs(score) + distrust
  const nodes = [
    scores.find(({ id }) => id === self) ?? { id: self, score: 0, distrust: 0, standing: 0 },
    ...scores
      .filter(({ id }) => id !== self)
      .sort((a, b) => weightOf(b) - weightOf(a) || compareSubjects(a.id, b.id))
      .slice(0, top),
  ]
  const mass = new Map(nodes.map(({ id, score }) => [id, score]))
  const fetcher = new StatementFetcher(engine, toTopic(options.topic), { reached: [mass], signal })
  const authors = [...mass.keys()].filter((id) => fetcher.canRate(id))

  function* search(): Search<TrustGraph> {
    if (options.fetch) yield { statements: authors.filter((author) => author !== self) }
    const lists = authors.map((author) => ({ author, list: fetcher.ratingsOf(author) }))
    return {
      nodes,
      edges: lists.flatMap(({ author, list }) => (list ? edgesOf(author, list, mass) : [])),
      missing: lists.filter(({ list }) => !list).map(({ author }) => author),
    }
  }
  return fetcher.run(search())
}
