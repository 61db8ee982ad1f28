import { quote, TrustmeshError } from '../errors.js'
import { lessNeutral } from '../graph/rating.js'
import type { ReadOptions, Source } from './options.js'
import { fault } from './row.js'
import { nameOf } from './scan.js'

/** The usual scales of stars, and how many different values it takes to look like one. */
const STAR_SCALES = [
  { top: 5, minDistinct: 3 },
  { top: 10, minDistinct: 6 },
]
const MAX_HALF_STARS = 20

/** Turns a file's values into ratings, and notices where they look like stars, of which even one would count as trust. */
export class RatingScale {
  private readonly neutral: number | undefined
  /** Bit `i` is set once a value of `i` half stars has been seen. It is -1 after any other value. */
  private seen = 0

  constructor(private readonly options: ReadOptions) {
    const { neutral } = options
    if (neutral !== undefined && !Number.isFinite(neutral)) {
      throw new TrustmeshError('INVALID_INPUT', `The option neutral must be a finite number, not ${quote(neutral)}`)
    }
    this.neutral = neutral
  }

  /** The rating that a row's value stands for. */
  ratingOf(value: number | undefined): number {
    if (this.neutral !== undefined && this.neutral !== 0) {
      if (value === undefined) throw fault('The row has no value to subtract --neutral from')
      return lessNeutral(value, this.neutral)
    }
    if (value === undefined) return 1
    const halves = 2 * value
    this.seen |= (halves & 31) === halves && halves <= MAX_HALF_STARS ? 1 << halves : -1
    return value
  }

  /** Call this once the whole file has been read. */
  noticeStars(source: Source): void {
    if (this.neutral !== undefined || this.seen <= 0) return
    const values = Array.from({ length: MAX_HALF_STARS + 1 }, (_, halves) => halves / 2).filter(
      (value) => this.seen & (1 << (2 * value)),
    )
    const scale = STAR_SCALES.find(({ top, minDistinct }) => values.at(-1) === top && values.length >= minDistinct)
    if (scale === undefined || !values.some((value) => value > 0 && value < scale.top / 2)) return
    this.options.onNotice?.(
      `${nameOf(source)}: The values look like stars out of ${scale.top}, and even the lowest counts as trust. ` +
        `If low ones are complaints, add --neutral ${(scale.top + 1) / 2}. If not, --neutral 0 hides this notice.`,
    )
  }
}
