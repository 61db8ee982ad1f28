import { type Page, Row } from './row.js'

/** Until it has so many places, a list keeps its rows as they are. */
const MIN_SIZE_TO_PACK = 16_384

/**
 * A row, or none, for each subject number. A long list keeps only the numbers of a plain row, which take a quarter of the
 * room of its object and give the collector no work. It then makes a new object each time.
 */
export class RowList {
  /** A packed row has its page here. */
  private readonly items: (Row | Page | undefined)[] = []
  /** For each packed row, its four places and its median rating. */
  private places = new Uint32Array(0)
  private medians = new Float64Array(0)

  /** @param areShared Other lists have the same objects, so packing would save nothing. */
  constructor(private readonly areShared: boolean) {}

  get size(): number {
    return this.items.length
  }

  has(number: number): boolean {
    return number < this.items.length && this.items[number] !== undefined
  }

  get(number: number): Row | undefined {
    const item = number < this.items.length ? this.items[number] : undefined
    if (item === undefined || item instanceof Row) return item
    const { places } = this
    const at = 4 * number
    return new Row(item, places[at], places[at + 1], places[at + 2], places[at + 3], this.medians[number])
  }

  set(number: number, row: Row | undefined): void {
    const { items } = this
    while (items.length <= number) items.push(undefined)
    const isPacked = row?.isPlain && !this.areShared && items.length >= MIN_SIZE_TO_PACK
    items[number] = isPacked ? row.page : row
    if (!isPacked) return
    if (this.medians.length <= number) {
      const { places, medians } = this
      this.places = new Uint32Array(8 * items.length)
      this.medians = new Float64Array(2 * items.length)
      this.places.set(places)
      this.medians.set(medians)
    }
    this.places[4 * number] = row.trustAt
    this.places[4 * number + 1] = row.distrustAt
    this.places[4 * number + 2] = row.endsAt
    this.places[4 * number + 3] = row.end
    this.medians[number] = row.medianRating as number
  }
}
