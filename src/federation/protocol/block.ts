import { toPretrustWeights } from '../../graph/rating.js'
import { addProduct } from '../../rank/equation.js'
import { distrustOf } from '../../rank/models/ratings.js'
import { solveSystem } from '../../rank/system.js'
import { addScaled, sizeOf, sumOf } from '../../rank/vectors.js'
import { computeResidual, residualBuffer, roundedUp, roundingAllowance } from '../../rank/verify.js'
import type { Directory } from './directory.js'
import { addFlow, type Chunk, gather, isSet, maskOf, NO_FLOW, nextFlow, type WholeFlow } from './flow.js'
import type { Report } from './generated/federation.js'
import { Inflow } from './inflow.js'
import { type Layout, layOut } from './layout.js'
import type { RatingTable } from './ratings.js'
import type { Terms } from './terms.js'

/** The most by which float32 moves a value: relatively, and where it is too small for the format. */
export const NARROW_ROUNDING = 2 ** -24
const NARROW_UNDERFLOW = 2 ** -149

export type Figures = Omit<Report, 'sequence' | 'turn' | 'busy' | 'unsolved' | 'sent' | 'held'> & {
  /** The part of `rounding` that another solve could not remove. */
  floor: number
}

export interface Step {
  /** What to multiply each member's flow by. */
  factors?: Float64Array
  maxResidual: number
  wide: boolean
}

/** The same array if it has this length, or else a copy that is padded with zeros. */
function padded(vector: Float64Array, length: number): Float64Array {
  if (vector.length === length) return vector
  const longer = new Float64Array(length)
  longer.set(vector)
  return longer
}

/** One member's part of the equation: `x = source + inflows + x W` on its own subjects. */
export class Block {
  readonly inflows: Inflow[]
  outflows: WholeFlow[]
  layout: Layout
  /** By row. It changes only together with `outflows`. */
  trust: Float64Array = new Float64Array(0)
  /** The distrust from this member's own authors, and then from all. */
  private ownDistrust: Float64Array = new Float64Array(0)
  distrust: Float64Array = new Float64Array(0)
  /** `x W - x`, the part of the residual that no inflow changes. */
  private balance: Float64Array = new Float64Array(0)
  private narrowing = 0
  private readonly pretrust = new Map<number, number>()
  /** With no pre-trust each id's source is 1, so that no member needs to know how many there are. */
  readonly unitSource: number
  /** Kept between steps, since garbage of this size would set the peak of memory. */
  private byId = new Float64Array(0)
  private sums: Float64Array = new Float64Array(0)
  private byRow: Float64Array = new Float64Array(0)

  constructor(
    private readonly terms: Terms,
    private readonly ratings: RatingTable,
    readonly directory: Directory,
    private readonly chunkSubjects: number,
  ) {
    this.inflows = terms.members.map(() => new Inflow(directory))
    this.outflows = terms.members.map(() => NO_FLOW)
    this.unitSource = terms.pretrust.size === 0 ? 1 : 0
    for (const [subject, weight] of toPretrustWeights(terms.pretrust)) {
      if (directory.ownership.of(subject) !== directory.self) continue
      this.pretrust.set(directory.place(ratings.names.internText(subject)), weight)
    }
    this.layout = layOut(ratings.rows(), directory, terms)
  }

  get size(): number {
    return this.directory.idsOf(this.directory.self).length
  }

  /** Takes up any change of the ratings. `solve` must follow before the figures mean anything. */
  refresh(): void {
    const rows = this.ratings.rows()
    if (rows !== this.layout.rows) this.layout = layOut(rows, this.directory, this.terms)
  }

  /** Solves the Dirichlet problem with the inflows as its boundary, and works out the outflows. */
  solve({ factors, maxResidual, wide }: Step): void {
    const boundary = this.source()
    this.addInflows(boundary, 'trust', factors)
    const { inner } = this.layout
    const offsets = new Uint32Array(boundary.length + 1).fill(inner.targets.length)
    offsets.set(inner.offsets)
    const { vector } = solveSystem({ ...inner, offsets }, boundary, { maxResidual, start: this.trust })
    // One more step scores a new subject that the solver passed over, and gives equal subjects equal scores.
    addProduct(boundary, vector, { offsets, targets: inner.targets, values: inner.weights })
    vector.set(boundary)
    this.trust = vector
    this.spread(wide)
  }

  /** How well the vector fits the inflows that are held now. It reads no rating. */
  measure(): Figures {
    const { matrix, gap } = this.layout
    const residual = this.source()
    const { length } = residual
    const supply = sumOf(residual)
    this.addInflows(residual, 'trust')
    const mass = sumOf(this.trust)
    const magnitude = sumOf(residual) + 2 * mass
    const floor = roundingAllowance(matrix, magnitude) + this.inflows.length * Number.EPSILON * magnitude
    this.trust = padded(this.trust, length)
    addScaled(residual, padded(this.balance, length), 1)
    this.distrust = padded(this.distrust, length).fill(0)
    this.distrust.set(this.ownDistrust)
    this.addInflows(this.distrust, 'distrust')
    let [scored, subjects] = [0, 0]
    for (let row = 0; row < length; row++) {
      if (this.trust[row] > 0) scored++
      if (this.trust[row] > 0 || this.distrust[row] > 0) subjects++
    }
    return {
      mass,
      supply,
      kept: Math.max(mass + sumOf(this.balance), 0),
      residual: roundedUp(sizeOf(residual), length),
      net: sumOf(residual),
      rounding: floor + this.narrowing,
      floor,
      gap,
      scored,
      subjects,
    }
  }

  /** The result is a shared buffer, which the next call overwrites. */
  private source(): Float64Array {
    const own = this.directory.idsOf(this.directory.self)
    this.byRow = padded(this.byRow, own.length).fill(0)
    const source = this.byRow
    for (const [row, weight] of this.pretrust) source[row] = weight
    if (this.unitSource === 0) return source
    const { rated } = this.layout
    for (let row = 0; row < own.length; row++) if (own[row] < rated.length) source[row] = rated[own[row]]
    for (const { flow, rows } of this.inflows) {
      for (const { offset, count, rated } of flow.chunks) {
        for (let i = 0; i < count; i++) if (isSet(rated, i)) source[rows[offset + i]] = 1
      }
    }
    return source
  }

  private addInflows(vector: Float64Array, side: 'trust' | 'distrust', factors?: Float64Array): void {
    for (const [member, { flow, rows }] of this.inflows.entries()) addFlow(vector, flow, side, rows, factors?.[member])
  }

  private spread(wide: boolean): void {
    const { directory, trust } = this
    const { rows, matrix, rated } = this.layout
    const own = directory.idsOf(directory.self)
    if (this.byId.length !== rated.length) {
      this.byId = new Float64Array(rated.length)
      this.sums = residualBuffer(rated.length)
    }
    const { byId, sums } = this
    for (let row = 0; row < own.length; row++) if (own[row] < byId.length) byId[own[row]] = trust[row]
    // With the vector as its own source, the residual is just what flows to each subject.
    computeResidual(matrix, byId, byId, sums)
    const distrust = distrustOf(rows, byId, matrix.keepsSelf)
    this.balance = padded(this.balance, own.length)
    this.ownDistrust = padded(this.ownDistrust, own.length)
    for (let row = 0; row < own.length; row++) {
      const isInMatrix = own[row] < byId.length
      this.balance[row] = (isInMatrix ? sums[own[row]] : 0) - trust[row]
      this.ownDistrust[row] = isInMatrix ? distrust[own[row]] : 0
    }
    this.outflows = this.outflows.map((last, member) => {
      if (member === directory.self) return last
      const all = directory.idsOf(member)
      const chunks: Chunk[] = []
      for (let offset = 0; offset === 0 || offset < all.length; offset += this.chunkSubjects) {
        const ids = all.subarray(offset, offset + this.chunkSubjects)
        const sides = { trust: gather(sums, ids, wide), distrust: gather(distrust, ids, wide) }
        chunks.push({ offset, count: ids.length, rated: maskOf(rated, ids), ...sides })
      }
      return nextFlow(last, chunks, this.unitSource)
    })
    // The trust sent is less than the mass, and so is the distrust.
    this.narrowing = wide ? 0 : NARROW_ROUNDING * sumOf(trust) + NARROW_UNDERFLOW * byId.length
  }
}
