import { areEqual } from '#platform/util/bytes'
import { sumOf } from '../../records/arrays.js'
import { MAX_ERROR } from '../../records/check.js'
import { type Column, type Floats, MAX_ENDS } from '../../records/record.js'
import { Composition } from './compose.js'
import type { Draft, SolverSettings } from './job.js'
import type { RecordTable } from './record-table.js'
import type { Row } from './row.js'
import type { Flow, Subgraph } from './subgraph.js'

/**
 * How far a published fragment may be from the present one. A settled fragment's bound exceeds what it inherits by at
 * most two thresholds, while its entries exceed what they inherit by 1 - c. So the bound of a view's scores is at most
 * `4 × threshold / (1 - c)`. A tenth of the tolerance is left for rounding.
 */
export function thresholdOf({ tolerance, damping }: SolverSettings): number {
  return (0.9 * tolerance * (1 - damping)) / 4
}

/** Scaling by this before rounding to float32 makes the rounding go down, so that sums stay within their limits. */
const FLOAT32_DOWN = 1 - 2 ** -23
const FLOAT32_ERROR = 2 ** -22
/** Favours published subjects, so that two near the cut do not swap back and forth. */
const INCUMBENT_BONUS = 1.25

type Entries = ReturnType<Row['column']>

/** The subjects that the fragment lists, ascending: its ends, and its largest entries. */
function chooseSubjects(sum: Composition, ends: Map<number, number>, limit: number, published?: Row): Uint32Array {
  const { trust, distrust } = sum
  const present = new Uint32Array(trust.length)
  for (const end of ends.keys()) present[end] = 1
  let count = 0
  // The list grows behind the marks that are still to be read.
  for (let subject = 0; subject < trust.length; subject++) {
    if (trust[subject] > 0 || distrust[subject] > 0 || present[subject] === 1) present[count++] = subject
  }
  if (count <= limit) return present.slice(0, count)
  const weights = trust.map((value, subject) => value + distrust[subject])
  for (const subject of published?.column('trust').subjects ?? []) weights[subject] *= INCUMBENT_BONUS
  for (const subject of ends.keys()) weights[subject] = Number.POSITIVE_INFINITY
  const least = weights.slice().sort()[weights.length - limit]
  let ties = limit - weights.reduce((above, weight) => (weight > least ? above + 1 : above), 0)
  return present
    .subarray(0, count)
    .filter((subject) => weights[subject] > least || (weights[subject] === least && ties-- > 0))
}

function sumAt(vector: Float64Array, subjects: Uint32Array): number {
  let sum = 0
  for (let k = 0; k < subjects.length; k++) sum += vector[subjects[k]]
  return sum
}

/** The L1 distance between a vector that sums to `total` and published entries. */
function distance(vector: Float64Array, total: number, { subjects, values }: Entries): number {
  let sum = total
  for (let k = 0; k < subjects.length; k++) sum += Math.abs(vector[subjects[k]] - values[k]) - vector[subjects[k]]
  return sum
}

function endsDistance(ends: Map<number, number>, total: number, published: Entries): number {
  return published.subjects.reduce((sum, end, k) => {
    const mass = ends.get(end) ?? 0
    return sum + Math.abs(mass - published.values[k]) - mass
  }, total)
}

/** The values of a vector at some subjects, scaled. */
function pack(vector: Float64Array, subjects: Uint32Array, scale: number, wide: boolean): Floats {
  const packed = wide ? new Float64Array(subjects.length) : new Float32Array(subjects.length)
  for (let k = 0; k < subjects.length; k++) packed[k] = scale * vector[subjects[k]]
  return packed
}

function columnOf(vector: Float64Array, subjects: Uint32Array, scale: number, wide: boolean): Column {
  const found: number[] = []
  for (let k = 0; k < subjects.length; k++) if (vector[subjects[k]] > 0) found.push(k)
  const positions = new Uint32Array(found)
  const listed = positions.map((position) => subjects[position])
  return { positions, values: pack(vector, listed, scale, wide) }
}

function bytesOf({ buffer, byteOffset, byteLength }: Uint32Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength)
}

/** Works out this peer's fragments, and says when the published one no longer serves. */
export class Drafter {
  private listed: { numbers: Uint32Array; names: readonly string[] } = { numbers: new Uint32Array(0), names: [] }

  constructor(private readonly table: RecordTable) {}

  /** @param network The walk from this peer's trustees that stops at hubs. */
  draft({ authors, rowAt }: Subgraph, flow: Flow): Draft | undefined {
    const { table } = this
    const { damping, maxEntries } = table.settings
    const sum = new Composition(table, ...table.index.borrowVectors())
    const reached: [number, number][] = []
    sum.add(table.me, table.ownRow, 1)
    authors.forEach((author, i) => {
      if (table.hubs.has(author)) reached.push([author, flow.masses[i]])
      else sum.add(author, rowAt(i), flow.masses[i])
    })
    reached.sort((a, b) => b[1] - a[1])
    for (const [, mass] of reached.splice(Math.min(MAX_ENDS, maxEntries))) sum.unresolved += mass
    const ends = new Map(reached)

    const published = table.fragments.get(table.me)?.row
    const subjects = chooseSubjects(sum, ends, maxEntries, published)
    const trustTotal = sumOf(sum.trust)
    const endsTotal = reached.reduce((total, [, mass]) => total + mass, 0)
    // Copies of complaints about moved keys can add up to more than a fragment may claim.
    const share = (1 - endsTotal) / sumOf(sum.distrust)
    if (share < 1) for (let subject = 0; subject < sum.distrust.length; subject++) sum.distrust[subject] *= share
    const distrustTotal = sumOf(sum.distrust)
    const threshold = thresholdOf(table.settings)
    const wide = threshold < 10 * FLOAT32_ERROR
    // The solver's residual can take a sum just past its limit, and receivers would refuse that.
    const excess = Math.max(1, trustTotal + endsTotal + sum.unresolved, distrustTotal + endsTotal, endsTotal / damping)
    const inherited = sum.error + flow.residual + sum.rounding
    const unresolved = Math.max(0, trustTotal - sumAt(sum.trust, subjects) + sum.unresolved) / excess
    const error = Math.min(MAX_ERROR, inherited + (wide ? 0 : FLOAT32_ERROR) + (excess - 1) + threshold)

    let movement = 1
    if (published !== undefined) {
      const claimed = published.bounds.unresolved + published.bounds.error
      const drift =
        distance(sum.trust, trustTotal, published.column('trust')) +
        endsDistance(ends, endsTotal, published.column('ends'))
      const distrustCut = distrustTotal - sumAt(sum.distrust, subjects)
      movement = Math.max(
        // The published bound no longer holds...
        Math.min(MAX_ERROR, drift + sum.unresolved + inherited) - claimed + threshold,
        // ...or has become loose...
        claimed - (unresolved + error),
        // ...or distrust, which the bound does not cover, has moved.
        distance(sum.distrust, distrustTotal, published.column('distrust')) - distrustCut,
      )
      if (movement <= threshold) return undefined
    }

    const scale = (wide ? 1 : FLOAT32_DOWN) / excess
    const trust = pack(sum.trust, subjects, scale, wide)
    const distrust = columnOf(sum.distrust, subjects, scale, wide)
    // The sums are no longer needed, so their working space can hold the ends.
    const [endMasses] = table.index.borrowVectors()
    for (const [end, mass] of ends) endMasses[end] = mass
    const columns = { trust, distrust, ends: columnOf(endMasses, subjects, scale, wide) }
    return { content: { subjects: this.namesOf(subjects), ...columns, unresolved, error }, movement }
  }

  /** An unchanged list stays the same object, so that it is neither hashed nor sent again. */
  private namesOf(numbers: Uint32Array): readonly string[] {
    const earlier = this.listed.numbers
    if (!areEqual(bytesOf(earlier), bytesOf(numbers))) {
      this.listed = { numbers, names: this.table.index.namesOf(numbers) }
    }
    return this.listed.names
  }
}
