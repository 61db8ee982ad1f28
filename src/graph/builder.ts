import { quote, TrustmeshError } from '../errors.js'
import { type Chunk, Chunks, MAX_RATINGS } from './chunks.js'
import { accumulate, type Graph } from './graph.js'
import { IdTable } from './ids.js'
import { type Edge, toRatingValue } from './rating.js'
import { sumRatings } from './rating-sum.js'
import { internAuthor } from './subject.js'

const MAX_INSERTION_SORT = 48

/**
 * Collects ratings one at a time, in 9 to 16 bytes each. The graph does not depend on their order: its ids are sorted
 * (whole numbers first, by size), and so is each row. So an index from `intern` is for `add` alone.
 *
 * @example
 * ```js
 * import { GraphBuilder } from 'trustmesh/rank'
 *
 * const builder = new GraphBuilder()
 * builder.addEdge({ from: 'bob', to: 'alice', value: 2 })
 * console.log(builder.build().ids.join()) // alice,bob
 * ```
 */
export class GraphBuilder {
  /** After `build`: how many rows were added to an earlier row for the same pair. */
  repeats = 0
  private ids = new IdTable()
  private chunks = new Chunks()
  private chunk = this.chunks.add()
  private used = 0

  /** Checks an id and returns its index. The id is in the graph from now on, even with no rating. */
  intern(id: string): number {
    return this.ids.intern(id)
  }

  /** A faster `intern(String(number))`, for a reader that has seen plain digits with no leading zero. */
  internNumber(number: number): number {
    return this.ids.internNumber(number)
  }

  /** Adds a rating between two indexes from `intern`. */
  add(from: number, to: number, value = 1): void {
    const { size } = this.ids
    if (from >>> 0 !== from || to >>> 0 !== to || from >= size || to >= size) {
      throw new TrustmeshError('INVALID_INPUT', `${quote(from)} and ${quote(to)} must both be indexes from intern()`)
    }
    if (this.used === this.chunk.values.length) {
      this.chunk = this.chunks.add()
      this.used = 0
    }
    const chunk = this.chunk
    if (typeof value !== 'number' || (value << 24) >> 24 !== value) {
      toRatingValue(value)
      if (chunk.values instanceof Int8Array) this.chunks.widen(chunk)
    }
    const row = this.used++
    chunk.pairs[2 * row] = from
    chunk.pairs[2 * row + 1] = to
    chunk.values[row] = value
  }

  /** Checks a rating and adds it. */
  addEdge(edge: Edge): void {
    if (typeof edge !== 'object' || edge === null) {
      throw new TrustmeshError('INVALID_INPUT', `A rating must be an object with "from" and "to", not ${quote(edge)}`)
    }
    this.add(internAuthor(this, edge.from), this.intern(edge.to), edge.value)
  }

  /** Returns the graph and leaves the builder empty. */
  build(): Graph {
    const { ids, places } = this.ids.sorted()
    const chunks = this.chunks
    const count = chunks.capacity - this.chunk.values.length + this.used
    this.chunk.pairs = this.chunk.pairs.subarray(0, 2 * this.used)
    this.ids = new IdTable()
    this.chunks = new Chunks()
    this.chunk = this.chunks.add()
    this.used = 0

    const offsets = new Uint32Array(ids.length + 1)
    for (const { pairs } of chunks.all) renumberAndCount(pairs, places, offsets)
    accumulate(offsets)
    const graph = { ids, offsets, targets: new Uint32Array(count), values: new Float64Array(count) }
    const next = offsets.slice()
    for (const chunk of chunks.all.splice(0)) scatter(chunk, next, graph)
    chunks.release()
    const kept = mergeRepeats(graph)
    this.repeats = count - kept
    return { ids, offsets, targets: graph.targets.subarray(0, kept), values: graph.values.subarray(0, kept) }
  }
}

function renumberAndCount(pairs: Uint32Array, places: Uint32Array, counts: Uint32Array): void {
  for (let k = 0; k < pairs.length; k += 2) {
    pairs[k] = places[pairs[k]]
    pairs[k + 1] = places[pairs[k + 1]]
    counts[pairs[k] + 1]++
  }
}

function scatter(chunk: Chunk, next: Uint32Array, { targets, values }: Graph): void {
  const { pairs, values: given } = chunk
  for (let row = 0; 2 * row < pairs.length; row++) {
    const place = next[pairs[2 * row]]++
    targets[place] = pairs[2 * row + 1]
    // Adding 0 turns -0 into 0.
    values[place] = given[row] + 0
  }
}

/** Whether a row is sorted and has no repeat, as most are in a file that a program wrote. */
function isAscending(targets: Uint32Array, start: number, end: number): boolean {
  for (let k = start + 1; k < end; k++) if (targets[k - 1] >= targets[k]) return false
  return true
}

function sortRow({ targets, values }: Graph, start: number, end: number): void {
  let sortedEnd = start + 1
  while (sortedEnd < end && targets[sortedEnd - 1] <= targets[sortedEnd]) sortedEnd++
  if (end - sortedEnd > MAX_INSERTION_SORT) {
    const keys = new Float64Array(end - start)
    for (let i = 0; i < keys.length; i++) keys[i] = targets[start + i] * MAX_RATINGS + i
    keys.sort()
    const unsorted = values.slice(start, end)
    for (let i = 0; i < keys.length; i++) {
      const target = Math.floor(keys[i] / MAX_RATINGS)
      targets[start + i] = target
      values[start + i] = unsorted[keys[i] - target * MAX_RATINGS]
    }
    return
  }
  for (let k = sortedEnd; k < end; k++) {
    const target = targets[k]
    const value = values[k]
    let place = k
    for (; place > start && targets[place - 1] > target; place--) {
      targets[place] = targets[place - 1]
      values[place] = values[place - 1]
    }
    targets[place] = target
    values[place] = value
  }
}

/** Sorts each row and adds up its repeated pairs, in place. Returns how many entries are left. */
function mergeRepeats(graph: Graph): number {
  const { ids, offsets, targets, values } = graph
  let kept = 0
  let k = 0
  for (let row = 0; row < ids.length; row++) {
    const end = offsets[row + 1]
    if (isAscending(targets, k, end)) {
      if (kept === k) kept = k = end
      for (; k < end; k++, kept++) {
        targets[kept] = targets[k]
        values[kept] = values[k]
      }
    } else sortRow(graph, k, end)
    while (k < end) {
      const target = targets[k]
      let runEnd = k + 1
      while (runEnd < end && targets[runEnd] === target) runEnd++
      const sum = runEnd - k === 1 ? values[k] : sumRatings(values.subarray(k, runEnd))
      k = runEnd
      if (!Number.isFinite(sum)) {
        const pair = `${quote(ids[target])} by ${quote(ids[row])}`
        throw new TrustmeshError('INVALID_INPUT', `The ratings of ${pair} add up to more than a number can hold`)
      }
      targets[kept] = target
      values[kept++] = sum
    }
    offsets[row + 1] = kept
  }
  return kept
}

/**
 * Puts ratings in the compact form, which saves time when they are ranked more than once. Repeated pairs are added up.
 */
export function buildGraph(edges: Iterable<Edge>): Graph {
  checkEdgeList(edges)
  const builder = new GraphBuilder()
  for (const edge of edges) builder.addEdge(edge)
  return builder.build()
}

/** Refuses what is not a list. */
export function checkEdgeList(edges: Iterable<Edge>): void {
  if (typeof edges !== 'object' || typeof edges?.[Symbol.iterator] !== 'function') {
    throw new TrustmeshError('INVALID_INPUT', `The ratings must be a list, not ${quote(edges)}`)
  }
}
