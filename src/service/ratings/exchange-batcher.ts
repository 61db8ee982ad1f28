import { quote, TrustmeshError } from '../../errors.js'
import { addRatings } from '../../graph/rating-sum.js'
import type { ExchangeOutcome } from '../options.js'
import type { OwnRatings } from './own-ratings.js'

/** Each batch costs a synced write and a signed statement, and a crash loses what waits. A guess at the balance. */
const BATCH_MS = 1000
/** Room for a count of bytes, and far from the sums that would overflow. */
const MAX_WEIGHT = 1e15

/** What an exchange adds to a rating. */
export function toExchangeValue(outcome: ExchangeOutcome, weight = 1): number {
  if (outcome !== 'good' && outcome !== 'bad') {
    throw new TrustmeshError('INVALID_INPUT', `An exchange must be good or bad, not ${quote(outcome)}`)
  }
  if (typeof weight !== 'number' || !(weight >= 0 && weight <= MAX_WEIGHT)) {
    throw new TrustmeshError('INVALID_INPUT', `The weight of an exchange must be from 0 to 1e15, not ${quote(weight)}`)
  }
  return outcome === 'good' ? weight : -weight
}

/** Adds up exchanges in memory, and adds the sums to this peer's ratings in batches. */
export class ExchangeBatcher {
  /** By topic, then subject. */
  private readonly sums = new Map<string, Map<string, number>>()
  private readonly writes = new Set<Promise<void>>()
  private timer: NodeJS.Timeout | undefined

  constructor(
    private readonly ratings: OwnRatings,
    private readonly onError: (error: Error) => void,
  ) {}

  add(topic: string, subject: string, value: number): void {
    let sums = this.sums.get(topic)
    if (sums === undefined) {
      sums = new Map()
      this.sums.set(topic, sums)
    }
    sums.set(subject, addRatings(sums.get(subject), value))
    this.timer ??= setTimeout(() => this.submit(), BATCH_MS)
  }

  /** Queues what waits, ahead of any change to the ratings that is asked for later. */
  submit(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    for (const [topic, sums] of this.sums) {
      const write = this.ratings.addWhatFits(topic, sums)
      this.writes.add(write)
      void write.catch(this.onError).then(() => this.writes.delete(write))
    }
    this.sums.clear()
  }

  /** Resolves once all that was added so far is on disk. */
  async flush(): Promise<void> {
    this.submit()
    for (const result of await Promise.allSettled(this.writes)) if (result.status === 'rejected') throw result.reason
  }
}
