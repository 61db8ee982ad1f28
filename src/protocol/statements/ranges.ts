// Range-based set reconciliation. Two peers compare fingerprints of ranges of their wanted authors, split those that
// differ, and list those that are small. Equal sets cost one round, and each difference a few hundred bytes.
import { positionOf, type Statement } from '../../records/statement.js'
import { MAX_RANGE_DEPTH, MAX_SPLIT_RANGES, RANGE_PARTS, type Ranges } from '../wire/messages.js'

/** Listing so many costs about as much as splitting once more. */
const SMALL_RANGE = 3
/** A fingerprint is two sums of 24 bits. */
const LANE = 2 ** 24

export type Authors = ReadonlyMap<string, Statement | undefined>
type Round = Pick<Ranges, 'salt' | 'depth' | 'split' | 'counts' | 'fingerprints' | 'listed'>

export interface Comparison {
  /** Undefined once the comparison is over for both. */
  readonly reply: Round | undefined
  /** This peer's authors in the ranges that `reply` lists. */
  readonly toList: string[]
  /** This peer's authors in the ranges that the other has listed, or has nothing in. It lacks those that it left out. */
  readonly inListed: string[]
}

/** The finalizer of MurmurHash3. */
function mix(value: number): number {
  let hash = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return hash ^ (hash >>> 16)
}

function rangeOf(position: number, depth: number): number {
  return depth === 0 ? 0 : position >>> (32 - 4 * depth)
}

/** The counts and fingerprints of the 16 parts of each of some ranges. */
function summarise(
  authors: Authors,
  salt: number,
  depth: number,
  ranges: readonly number[],
): Pick<Round, 'counts' | 'fingerprints'> {
  const places = new Map(ranges.map((range, place) => [range, place]))
  const [counts, low, high] = [0, 1, 2].map(() => new Uint32Array(RANGE_PARTS * ranges.length))
  if (ranges.length > 0) {
    authors.forEach((record, author) => {
      const position = record ? record.position : positionOf(author)
      const place = depth === 0 ? 0 : places.get(rangeOf(position, depth))
      if (place === undefined) return
      const part = RANGE_PARTS * place + (rangeOf(position, depth + 1) % RANGE_PARTS)
      const [digest, sequence] = record ? [record.digest, record.sequence | 0] : [0, 0]
      const first = mix(mix(position ^ salt) ^ digest)
      counts[part]++
      low[part] += first
      high[part] += mix(mix(first ^ sequence) ^ position)
    })
  }
  return {
    counts: [...counts],
    fingerprints: Array.from(low, (sum, part) => (sum % LANE) + LANE * (high[part] % LANE)),
  }
}

export function firstRound(authors: Authors, salt: number): Round {
  return { salt, depth: 0, split: [0], ...summarise(authors, salt, 0, [0]), listed: [] }
}

export function isLastRound({ split, listed }: Round): boolean {
  return split.length === 0 && listed.length === 0
}

export function compareRound(authors: Authors, theirs: Round): Comparison {
  if (isLastRound(theirs)) return { reply: undefined, toList: [], inListed: [] }
  const { salt } = theirs
  const depth = theirs.depth + 1
  const ours = summarise(authors, salt, theirs.depth, theirs.split)
  const [split, listed, empty]: number[][] = [[], [], []]
  ours.counts.forEach((count, part) => {
    const theirCount = theirs.counts[part]
    if (count === theirCount && ours.fingerprints[part] === theirs.fingerprints[part]) return
    const range = RANGE_PARTS * theirs.split[Math.floor(part / RANGE_PARTS)] + (part % RANGE_PARTS)
    // Only authors that both want matter, so where the sets are far apart the smaller one is listed.
    const isSmall = count <= SMALL_RANGE || 2 * count < theirCount
    if (theirCount === 0) empty.push(range)
    else if (isSmall || depth === MAX_RANGE_DEPTH || split.length === MAX_SPLIT_RANGES) listed.push(range)
    else split.push(range)
  })
  const [toList, inListed]: string[][] = [[], []]
  const [ourListed, theirListed, theirEmpty] = [listed, theirs.listed, empty].map((ranges) => new Set(ranges))
  if (ourListed.size + theirListed.size + theirEmpty.size > 0) {
    authors.forEach((record, author) => {
      const position = record ? record.position : positionOf(author)
      const range = rangeOf(position, depth)
      if (ourListed.has(range)) toList.push(author)
      else if (theirEmpty.has(range) || theirListed.has(rangeOf(position, theirs.depth))) inListed.push(author)
    })
  }
  return { reply: { salt, depth, split, ...summarise(authors, salt, depth, split), listed }, toList, inListed }
}
