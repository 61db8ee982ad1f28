import { checkRange } from '../../util/options.js'
import { sharesOf } from '../shares.js'
import { checkDamping } from './options.js'
import type { Model, RatingList, Search, Sources } from './sources.js'
import { heaviest, type Sparse } from './sparse.js'

/** What an author passes on for each unit of its mass. */
export interface Row {
  /** Its row of `W`: damping is in it. */
  readonly trust: Sparse
  /** Its row of `N`, which sums to 1 or is empty. */
  readonly distrust: Sparse
}

const EMPTY_ROW: Row = { trust: new Map(), distrust: new Map() }

export function checkModel({ damping, mu = 0 }: Model): Required<Model> {
  return { damping: checkDamping(damping), mu: checkRange(mu, 'Mu', 0) }
}

function rowOf(author: string, list: RatingList, sign: 1 | -1, passedOn: (count: number) => number): Sparse {
  const { subjects, values, counted = values } = list
  const kept = Array.from(subjects, (_, k) => k).filter((k) => sign * values[k] > 0 && subjects[k] !== author)
  const shareOf = sharesOf(
    kept.map((k) => counted[k]),
    sign,
  )
  const scale = passedOn(kept.length)
  return new Map(kept.map((k) => [subjects[k], shareOf(values[k]) * scale]))
}

export function trustOf(author: string, list: RatingList, { damping, mu }: Required<Model>): Sparse {
  return rowOf(author, list, 1, (count) => damping * (count / (count + mu)))
}

/** The lists that one search has asked for. Each is read once, so a later change cannot make the search disagree with itself. */
export class Rows {
  readonly model: Required<Model>
  readonly lists = new Map<string, RatingList>()
  private readonly sources: Sources
  private readonly rows = new Map<string, Row>()
  private readonly asked = new Set<string>()

  constructor(sources: Sources) {
    this.model = checkModel(sources.model)
    this.sources = sources
  }

  get askedCount(): number {
    return this.asked.size
  }

  /** An unknown row reads as empty; `isUnknown` tells the two apart. */
  of(author: string): Row {
    return this.rows.get(author) ?? EMPTY_ROW
  }

  isUnknown(id: string): boolean {
    return !this.rows.has(id) && this.sources.canRate(id)
  }

  canAsk(id: string): boolean {
    return !this.asked.has(id) && this.sources.canRate(id)
  }

  /** Asks, in one round, for those not yet asked for, and returns them. */
  *fetch(ids: Iterable<string>): Search<string[]> {
    const statements = [...new Set(ids)].filter((id) => this.canAsk(id))
    if (statements.length > 0) yield { statements }
    for (const author of statements) {
      this.asked.add(author)
      const list = this.sources.ratingsOf(author)
      if (!list) continue
      this.lists.set(author, list)
      this.rows.set(author, {
        trust: trustOf(author, list, this.model),
        distrust: rowOf(author, list, -1, () => 1),
      })
    }
    return statements
  }

  /** The `count` heaviest of those that can still be asked for. */
  wanted(ids: Iterable<string>, weightOf: (id: string) => number, count: number): string[] {
    const open = [...new Set(ids)].filter((id) => this.canAsk(id))
    return heaviest(open, weightOf, count)
  }
}

export function* findRaters(subjects: readonly string[], isSecret = false): Search<string[]> {
  return subjects.length === 0 ? [] : [...new Set(yield { raters: subjects, isSecret })]
}
