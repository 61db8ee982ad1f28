import { quote, TrustmeshError } from '../../errors.js'
import { toPretrustWeights } from '../../graph/rating.js'
import { toTopic } from '../../graph/subject.js'
import type { Scores } from '../../protocol/solver/scores.js'
import { type LocalView, localView } from '../../rank/local-view/local-view.js'
import type { Score } from '../../rank/result.js'
import type { RawVector, Standpoint } from '../../rank/search/sources.js'
import { respellHubs } from '../../records/peer-spelling.js'
import type { Pin } from '../../store/pins.js'
import type { EngineParts } from '../engine-parts.js'
import type { ViewOptions } from '../options.js'
import { StatementFetcher } from './statement-fetcher.js'
import { vectorOf } from './vectors.js'

/** What passes along a chain this long is 3e-5 of what entered it. */
export const DEFAULT_PIN_RADIUS = 64
/** So many of the boundary's heaviest authors are fetched whether or not anyone is pinned. */
const COVER = 512
const MAX_REMEMBERED = 4

/** A solved local view. It is read like any other, but its values are raw. */
export class LocalScores {
  readonly total: number
  readonly errorBound: number
  private byId: Map<string, Score> | undefined

  /** @param personal The personal view that it rests on. */
  constructor(
    readonly view: LocalView,
    readonly personal: Scores,
  ) {
    this.total = view.scores.length
    this.errorBound = view.errorBound
  }

  scoreOf(id: string): Score {
    this.byId ??= new Map(this.view.scores.map((score) => [score.id, score]))
    return { id, score: 0, distrust: 0, standing: 0, ...this.byId.get(id) }
  }

  list(top = this.total, offset = 0): Score[] {
    return this.view.scores.slice(offset, offset + top).map((score) => ({ ...score }))
  }
}

/** Solves local views on demand, and remembers the last few until something that they rest on changes. */
export class LocalViews {
  private readonly remembered = new Map<string, { inputs: unknown[]; scores: LocalScores }>()

  constructor(private readonly engine: EngineParts) {}

  /** What overrules a subject's value in the local view, if anything does. */
  pinOf(topic: string, subject: string): Pin | undefined {
    const { marks, ratings, driver } = this.engine
    const states = driver.protocol.keyStates
    const pin = marks.pinsInForce(topic).find((candidate) => candidate.subject === subject)
    const rating = [...ratings.of(topic).values()].find(
      ({ subject: id, value }) =>
        value < 0 && (id === subject || (states.all.has(id) && states.heirsOf(id).includes(subject))),
    )
    if (pin?.cap === false || rating === undefined) return pin
    return { subject, value: 0, cap: false, time: rating.time }
  }

  async solve(options: ViewOptions): Promise<LocalScores> {
    const { views, settings, marks } = this.engine
    const { radius, pinRadius = DEFAULT_PIN_RADIUS, boundary, boundaryTopic, signal } = options
    const topic = toTopic(options.topic)
    if (boundary !== undefined && typeof boundary !== 'string') {
      throw new TrustmeshError('INVALID_INPUT', `The boundary must be a name, not ${quote(boundary)}`)
    }
    if (options.pretrust !== undefined && boundary !== 'global' && boundary !== 'sample') {
      throw new TrustmeshError('INVALID_INPUT', 'In the local view, pre-trust needs the boundary global or sample')
    }
    const other = boundaryTopic === undefined ? undefined : await this.solveOther(topic, options)
    const personal = await views.current(topic, 'personal', signal)
    const global = other ? undefined : await this.globalFor(topic, options)

    const key = JSON.stringify([topic, radius, pinRadius, boundary, boundaryTopic])
    const inputs = [personal, global?.vector, other, marks.storedPins.version, this.engine.driver.protocol.keyStates]
    const last = this.remembered.get(key)
    if (last?.inputs.every((input, k) => input === inputs[k])) return last.scores

    const [pins, caps] = [new Map<string, number>(), new Map<string, number>()]
    for (const { subject, value, cap } of marks.pinsInForce(topic)) (cap ? caps : pins).set(subject, value)
    const own = vectorOf(personal)
    const given: RawVector | undefined = other?.view.vector
    const reached = [own.trust, pins, ...[given, global?.vector].flatMap((vector) => vector?.trust ?? [])]
    const fetcher = new StatementFetcher(this.engine, topic, { reached, signal })
    const { id: self, tolerance, prior, standing, fadeDays } = settings
    const problem = { self, personal: own, global, boundary: given ?? boundary, radius, pinRadius, pins, caps }
    const scores = new LocalScores(
      await fetcher.run(
        localView(fetcher, { ...problem, cover: COVER, tolerance, prior, standing, fadeDays, now: Date.now() }),
      ),
      personal,
    )

    this.remembered.delete(key)
    this.remembered.set(key, { inputs, scores })
    if (this.remembered.size > MAX_REMEMBERED) this.remembered.delete(this.remembered.keys().next().value as string)
    return scores
  }

  private solveOther(topic: string, { boundaryTopic, ...options }: ViewOptions): Promise<LocalScores> {
    if (toTopic(boundaryTopic) === topic) {
      throw new TrustmeshError('INVALID_INPUT', `The topic ${quote(topic)} cannot be its own boundary`)
    }
    return this.solve({ ...options, topic: boundaryTopic })
  }

  private async globalFor(topic: string, { boundary, pretrust, signal }: ViewOptions): Promise<Standpoint | undefined> {
    const { views, settings } = this.engine
    const start = pretrust === undefined ? settings.pretrust : toPretrustWeights(respellHubs(pretrust))
    if (start.size === 0 || (boundary !== 'global' && boundary !== 'sample')) return undefined
    const scores: Scores = await (pretrust
      ? views.compose(topic, start, signal)
      : views.current(topic, 'global', signal))
    return { start: views.startOf(start), vector: vectorOf(scores) }
  }
}
