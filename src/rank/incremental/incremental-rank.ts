import { quote } from '../../errors.js'
import { checkEdgeList } from '../../graph/builder.js'
import type { Graph } from '../../graph/graph.js'
import { IdTable } from '../../graph/ids.js'
import { type Edge, toPretrustWeights, toRatingValue } from '../../graph/rating.js'
import { compareSubjects, toSubject } from '../../graph/subject.js'
import { checkCount, checkOption, checkOptionNames, invalid, numberWhere } from '../../util/options.js'
import { toGraph } from '../inputs.js'
import { checkRows } from '../models/ratings.js'
import type { RankOptions } from '../options.js'
import { DEFAULT_DAMPING, type Result, type Score } from '../result.js'
import { toSettings } from '../settings.js'
import { Arena, type Row } from './arena.js'
import { Flow } from './flow.js'
import { Lists } from './lists.js'
import { precisionFor, Standings } from './standing.js'
import { rowOfRatings } from './statement.js'

/** The options of `IncrementalRank`. */
export interface IncrementalRankOptions extends Pick<RankOptions, 'pretrust' | 'prior'> {
  /**
   * The chance of following a rating, from 0 to below 1.
   * @default 0.85
   */
  damping?: number
  /**
   * The `errorBound` to keep. The tighter it is, the further each change must be followed.
   * @default 1e-4
   */
  tolerance?: number
}

const DEFAULT_TOLERANCE = 1e-4
/** The bound is on the sum of all errors. This keeps each small score near its own exact value too. */
const SCORE_PRECISION = 0.01
const DAMPING = numberWhere('a number from 0 to below 1', (value) => value >= 0 && value < 1)

/**
 * The EigenTrust scores of ratings that keep changing. It gives what `rank` would, within its bound, but follows each
 * change only as far as it matters. The work is done when a result is next read.
 *
 * @example
 * ```js
 * import { IncrementalRank } from 'trustmesh/rank'
 *
 * const ranking = new IncrementalRank([{ from: 'alice', to: 'bob' }], { pretrust: ['alice'] })
 * ranking.update([{ from: 'bob', to: 'carol', value: -1 }])
 * console.log(ranking.score('carol').standing < 0) // true
 * ```
 */
export class IncrementalRank {
  private readonly numbers = new IdTable()
  private readonly ids: string[] = []
  /** Each author's ratings as they were given. */
  private readonly ratings = new Lists(true)
  private readonly arena: Arena
  private readonly flow: Flow
  private readonly standings: Standings
  private readonly tolerance: number
  private readonly startsEverywhere: boolean
  /** The one id that the view starts from, if there is just one. */
  private readonly self: number | undefined

  /** @throws TrustmeshError with the code `INVALID_INPUT` for a wrong rating or option. */
  constructor(ratings: Graph | Iterable<Edge> = [], options: IncrementalRankOptions = {}) {
    checkOptionNames<IncrementalRankOptions>(options, { pretrust: true, prior: true, damping: true, tolerance: true })
    checkOption('damping', options.damping, DAMPING)
    const { pretrust = [], prior } = toSettings(options)
    const weights = [...toPretrustWeights(pretrust)]
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE
    this.arena = new Arena(options.damping ?? DEFAULT_DAMPING)
    this.load(toGraph(ratings))
    this.flow = new Flow(this.arena)
    this.standings = new Standings(this.arena, prior)
    this.startsEverywhere = weights.length === 0
    if (this.startsEverywhere) for (let subject = 0; subject < this.ids.length; subject++) this.setStart(subject, 1)
    for (const [id, weight] of weights) this.setStart(this.intern(id), weight)
    const starts = weights.filter(([, weight]) => weight > 0)
    this.self = starts.length === 1 ? this.intern(starts[0][0]) : undefined
    this.setBans()
  }

  /** An upper bound on the sum, over all ids, of the difference between `score` and its exact value, rounding included. */
  get errorBound(): number {
    this.settleScores()
    return this.flow.errorBound
  }

  /**
   * Each rating replaces any earlier one of its pair, and a value of 0 removes it. An id stays once it has been seen.
   * @throws TrustmeshError with the code `INVALID_INPUT` for a wrong rating, and then changes nothing.
   */
  update(ratings: Iterable<Edge>): void {
    checkEdgeList(ratings)
    const checked = Array.from(ratings, (edge) => {
      if (typeof edge !== 'object' || edge === null)
        throw invalid(`A rating must be an object with "from" and "to", not ${quote(edge)}`)
      const { from, to, value = 1 } = edge
      return { from: toSubject(from), to: toSubject(to), value: toRatingValue(value) }
    })
    const numbered = checked.map(({ from, to, value }) => [this.intern(from), this.intern(to), value])
    const authors = new Set<number>()
    for (const [author, subject, value] of numbered) {
      if (author === subject) continue
      this.ratings.remove(author, subject)
      if (value !== 0) this.ratings.add(author, subject, value)
      authors.add(author)
    }
    for (const author of authors) this.arena.set(author, this.rowOf(author))
    if (this.self !== undefined && authors.has(this.self)) this.setBans()
  }

  /** One id's score, distrust and standing. All are 0 for an id that is not known. */
  score(id: string): Score {
    const name = toSubject(id)
    const subject = this.numbers.find(name)
    if (subject === undefined) return { id: name, score: 0, distrust: 0, standing: 0 }
    this.settleScores()
    this.standings.settle()
    return this.scoreAt(subject, this.flow.distrustOf(subject))
  }

  /** The best `top` scores, or all of them. It reads every id, so `score` is quicker for a few. */
  scores({ top = this.ids.length }: { top?: number } = {}): Result {
    checkCount(top, 'The option top', 0)
    const { errorBound, flow, ids } = this
    this.standings.settle()
    const values = new Float64Array(ids.length).map((_, subject) => flow.scoreOf(subject))
    const least = top < ids.length ? values.toSorted()[ids.length - top] : 0
    const best: number[] = []
    for (let subject = 0; subject < ids.length; subject++) if (values[subject] >= least) best.push(subject)
    best.sort((a, b) => values[b] - values[a] || compareSubjects(ids[a], ids[b]))
    const distrusts = flow.distrusts()
    const scores = best.slice(0, top).map((subject) => this.scoreAt(subject, distrusts[subject]))
    return { scores, errorBound, converged: errorBound <= this.tolerance }
  }

  private scoreAt(subject: number, distrust: number): Score {
    const standing = this.standings.standingOf(subject)
    return { id: this.ids[subject], score: this.flow.scoreOf(subject), distrust, standing }
  }

  private settleScores(): void {
    this.flow.settle({ precision: precisionFor(this.arena, SCORE_PRECISION), tolerance: this.tolerance })
  }

  private load(graph: Graph): void {
    const { ids, offsets, targets, values } = graph
    const { ratings, arena } = this
    checkRows(graph)
    for (const id of ids) {
      if (this.numbers.intern(id) !== this.ids.length) throw invalid(`The id ${quote(id)} is in the graph twice`)
      this.ids.push(id)
    }
    ratings.grow(ids.length)
    ratings.reserve(targets.length)
    arena.grow(ids.length)
    arena.ends.reserve(targets.length)
    const lastAuthors = new Int32Array(ids.length).fill(-1)
    arena.load(() => {
      for (let author = 0; author < ids.length; author++) {
        ratings.makeRoom(author, offsets[author + 1] - offsets[author])
        for (let k = offsets[author]; k < offsets[author + 1]; k++) {
          const subject = targets[k]
          if (lastAuthors[subject] === author)
            throw invalid(`The rating of ${quote(ids[subject])} by ${quote(ids[author])} is in the graph twice`)
          lastAuthors[subject] = author
          if (subject !== author && values[k] !== 0) ratings.add(author, subject, values[k])
        }
        if (ratings.lengths[author] > 0) arena.set(author, this.rowOf(author))
      }
    })
  }

  private intern(id: string): number {
    const subject = this.numbers.intern(id)
    if (subject < this.ids.length) return subject
    this.ids.push(id)
    this.ratings.grow(this.ids.length)
    this.arena.grow(this.ids.length)
    if (this.startsEverywhere) this.setStart(subject, 1)
    return subject
  }

  private setStart(subject: number, mass: number): void {
    this.flow.setStart(subject, mass)
    this.standings.setStart(subject, mass)
  }

  private ratingsOf(author: number): [subjects: Uint32Array, values: Float64Array] {
    const { starts, lengths, subjects, values } = this.ratings
    const end = starts[author] + lengths[author]
    return [subjects.subarray(starts[author], end), values.subarray(starts[author], end)]
  }

  private rowOf(author: number): Row {
    return rowOfRatings(...this.ratingsOf(author), this.arena.damping)
  }

  private setBans(): void {
    if (this.self === undefined) return
    const [subjects, values] = this.ratingsOf(this.self)
    const banned = subjects.filter((_, k) => values[k] < 0)
    this.standings.setBans(this.self, banned)
  }
}
