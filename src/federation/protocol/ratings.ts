import { quote, TrustmeshError } from '../../errors.js'
import { accumulate, type Rows } from '../../graph/graph.js'
import { addRatings } from '../../graph/rating-sum.js'
import { eachName, NameTable } from './names.js'

/** Ratings in bulk: the packed names of each author and subject in turn, and the values. */
export interface Batch {
  readonly names: Uint8Array
  readonly values: Float64Array
}

/** A batch with ids for names. A value of NaN removes a rating. */
export interface Numbered {
  readonly pairs: Uint32Array
  readonly values: Float64Array | Int8Array
}

export interface Merged {
  readonly rows: Rows
  /** The ratings that are new or have another value. */
  readonly changed: number
  /** The rows that were added to an earlier one for the same pair. */
  readonly repeats: number
}

/** The most ratings that a member holds. Their values then fill 4 GiB, the largest array on Node 20. */
const MAX_RATINGS = 2 ** 29
const BATCH_ROWS = 65_536

/** The ratings that a member holds. Single changes wait in a map, since the rows can only be rebuilt as a whole. */
export class RatingTable {
  readonly names = new NameTable()
  private base: Rows = { offsets: new Uint32Array(1), targets: new Uint32Array(0), values: new Float64Array(0) }
  private readonly edits = new Map<number, Map<number, number>>()

  /** The count as of the last call of `rows`. */
  get size(): number {
    return this.base.targets.length
  }

  /** A row for each id that was known when they were built. */
  rows(): Rows {
    if (this.edits.size === 0) return this.base
    const edits = [...this.edits].flatMap(([author, row]) => [...row].map((edit) => [author, ...edit]))
    const pairs = Uint32Array.from(edits.flatMap((edit) => edit.slice(0, 2)))
    this.base = this.combine([{ pairs, values: Float64Array.from(edits, (edit) => edit[2]) }]).rows
    this.edits.clear()
    return this.base
  }

  get(author: string, subject: string): number | undefined {
    const { offsets, targets, values } = this.base
    const from = this.names.find(author)
    const to = this.names.find(subject)
    const edited = this.edits.get(from)?.get(to)
    if (edited !== undefined) return Number.isNaN(edited) ? undefined : edited
    if (from < 0 || from + 1 >= offsets.length) return undefined
    const place = targets.subarray(offsets[from], offsets[from + 1]).indexOf(to)
    return place < 0 ? undefined : values[offsets[from] + place]
  }

  /** With no value, removes the rating. */
  set(author: string, subject: string, value: number | undefined): void {
    const from = this.names.internText(author)
    const row = this.edits.get(from) ?? new Map<number, number>()
    this.edits.set(from, row.set(this.names.internText(subject), value ?? Number.NaN))
  }

  number({ names, values }: Batch): Numbered {
    const pairs = new Uint32Array(2 * values.length)
    eachName(names, (start, end, index) => {
      pairs[index] = this.names.intern(names, start, end)
    })
    return { pairs, values: values.every((value) => (value << 24) >> 24 === value) ? new Int8Array(values) : values }
  }

  /** What the table would be with these ratings in place of any for the same pairs. It empties `batches`. */
  merge(batches: Numbered[]): Merged {
    this.rows()
    return this.combine(batches)
  }

  /** Takes the rows of a merge, where nothing has been set since. */
  adopt(rows: Rows): void {
    this.base = rows
  }

  /** The rows without those of some authors. */
  without(isDropped: (author: number) => boolean): Rows {
    const { offsets, targets, values } = this.rows()
    const kept = new Uint32Array(offsets.length)
    const isKept = new Uint8Array(targets.length)
    for (let row = 0; row + 1 < offsets.length; row++) {
      if (offsets[row] === offsets[row + 1] || isDropped(row)) continue
      kept[row + 1] = offsets[row + 1] - offsets[row]
      isKept.fill(1, offsets[row], offsets[row + 1])
    }
    accumulate(kept)
    return { offsets: kept, targets: targets.filter((_, k) => isKept[k]), values: values.filter((_, k) => isKept[k]) }
  }

  *batches({ offsets, targets, values }: Rows): Generator<Batch> {
    for (let start = 0, row = 0; start < targets.length; start += BATCH_ROWS) {
      const end = Math.min(start + BATCH_ROWS, targets.length)
      const pairs = new Uint32Array(2 * (end - start))
      for (let k = start; k < end; k++) {
        while (offsets[row + 1] <= k) row++
        pairs[2 * (k - start)] = row
        pairs[2 * (k - start) + 1] = targets[k]
      }
      yield { names: this.names.pack(pairs), values: values.subarray(start, end) }
    }
  }

  /** Each row has room for the new ratings, which come first, and for the old. `ends` is where the new ones end. */
  private scatter(batches: Numbered[]): Rows & { ends: Uint32Array } {
    const old = this.base.offsets
    const count = batches.reduce((sum, { values }) => sum + values.length, this.size)
    if (count > MAX_RATINGS) {
      throw new TrustmeshError('LIMIT_EXCEEDED', `A member can hold at most ${MAX_RATINGS} ratings`)
    }
    const offsets = new Uint32Array(this.names.size + 1)
    for (let row = 1; row < old.length; row++) offsets[row] = old[row] - old[row - 1]
    for (const { pairs } of batches) for (let k = 0; k < pairs.length; k += 2) offsets[pairs[k] + 1]++
    accumulate(offsets)
    const rows = { offsets, targets: new Uint32Array(count), values: new Float64Array(count), ends: offsets.slice() }
    for (const { pairs, values } of batches.splice(0)) {
      for (let k = 0; k < values.length; k++) {
        const place = rows.ends[pairs[2 * k]]++
        rows.targets[place] = pairs[2 * k + 1]
        rows.values[place] = values[k]
      }
    }
    return rows
  }

  private combine(batches: Numbered[]): Merged {
    const old = this.base
    const { offsets, targets, values, ends } = this.scatter(batches)
    // For each subject of the row in hand, its place plus one.
    const places = new Uint32Array(this.names.size)
    let [kept, changed, repeats] = [0, 0, 0]
    for (let row = 0; row < places.length; row++) {
      const first = kept
      for (let k = offsets[row]; k < ends[row]; k++) {
        const place = places[targets[k]] - 1
        if (place < 0) {
          targets[kept] = targets[k]
          values[kept++] = values[k]
          places[targets[k]] = kept
          continue
        }
        repeats++
        values[place] = addRatings(values[place], values[k])
        if (Number.isFinite(values[place])) continue
        const pair = `${quote(this.names.text(targets[k]))} by ${quote(this.names.text(row))}`
        throw new TrustmeshError('INVALID_INPUT', `The ratings of ${pair} add up to more than a number can hold`)
      }
      changed += kept - first
      const [oldStart, oldEnd] = row + 1 < old.offsets.length ? [old.offsets[row], old.offsets[row + 1]] : [0, 0]
      for (let k = oldStart; k < oldEnd; k++) {
        const place = places[old.targets[k]] - 1
        if (place < 0) {
          targets[kept] = old.targets[k]
          values[kept++] = old.values[k]
        } else if (values[place] === old.values[k]) changed--
      }
      const last = kept
      kept = offsets[row] = first
      for (let k = first; k < last; k++) {
        places[targets[k]] = 0
        if (Number.isNaN(values[k])) continue
        targets[kept] = targets[k]
        values[kept++] = values[k]
      }
    }
    offsets[places.length] = kept
    const cut = kept < 0.8 * targets.length ? 'slice' : 'subarray'
    return { rows: { offsets, targets: targets[cut](0, kept), values: values[cut](0, kept) }, changed, repeats }
  }
}
