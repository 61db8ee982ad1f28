import type { Rows } from '../../../graph/graph.js'
import { solveSystem } from '../../system.js'
import { normalise, scale } from '../../vectors.js'
import { type Chain, chainOf, jumpingMass } from './chain.js'
import { type Blocks, membersOf } from './partition.js'

/** Solves `x = source + x rows`. */
export function solveRows(rows: Rows, source: Float64Array, maxResidual: number, start?: Float64Array): Float64Array {
  const { offsets, targets, values: weights } = rows
  return solveSystem({ offsets, targets, weights }, source, { maxResidual, start }).vector
}

/** A chain with each block as one state. Only pairs of blocks that have a rating between them take room. */
export class Lumping {
  private readonly chain: Chain
  private readonly blocks: Blocks
  private readonly sizes: Uint32Array
  private readonly offsets: Uint32Array
  private readonly targets: Uint32Array
  /** For each entry of the chain, the lumped entry that it adds to. */
  private readonly places: Uint32Array

  constructor(chain: Chain, blocks: Blocks) {
    const { offsets, targets } = chain.rows
    const { starts, members } = membersOf(blocks)
    const count = starts.length - 1
    this.chain = chain
    this.blocks = blocks
    this.sizes = starts.subarray(1).map((end, block) => end - starts[block])
    this.offsets = new Uint32Array(count + 1)
    this.places = new Uint32Array(targets.length)
    const lumpedTargets = new Uint32Array(targets.length)
    const latestPlace = new Int32Array(count).fill(-1)
    let used = 0
    for (let block = 0; block < count; block++) {
      for (const row of members.subarray(starts[block], starts[block + 1])) {
        for (let k = offsets[row]; k < offsets[row + 1]; k++) {
          const target = blocks[targets[k]]
          if (latestPlace[target] < this.offsets[block]) {
            latestPlace[target] = used
            lumpedTargets[used++] = target
          }
          this.places[k] = latestPlace[target]
        }
      }
      this.offsets[block + 1] = used
    }
    this.targets = lumpedTargets.slice(0, used)
  }

  /** The sum over each block. */
  totals(vector: Float64Array): Float64Array {
    const totals = new Float64Array(this.sizes.length)
    for (let row = 0; row < vector.length; row++) totals[this.blocks[row]] += vector[row]
    return totals
  }

  /** Each row's share of its block. An empty block is shared equally. */
  shares(vector: Float64Array): Float64Array {
    const totals = this.totals(vector)
    const blocks = this.blocks
    const shares = new Float64Array(vector.length)
    for (let row = 0; row < shares.length; row++) {
      shares[row] = totals[blocks[row]] > 0 ? vector[row] / totals[blocks[row]] : 1 / this.sizes[blocks[row]]
    }
    return shares
  }

  /** The chain between blocks, where the walker's place within a block follows `shares`. */
  lump(shares: Float64Array): Chain {
    const { offsets, values } = this.chain.rows
    const places = this.places
    const lumped = new Float64Array(this.targets.length)
    for (let row = 0; row < shares.length; row++) {
      for (let k = offsets[row], end = offsets[row + 1]; k < end; k++) lumped[places[k]] += shares[row] * values[k]
    }
    return chainOf({ offsets: this.offsets, targets: this.targets, values: lumped }, this.totals(this.chain.jump))
  }

  /** Hands each block's mass to its rows. */
  spread(masses: Float64Array, shares: Float64Array): Float64Array {
    const vector = new Float64Array(shares.length)
    for (let row = 0; row < vector.length; row++) vector[row] = shares[row] * masses[this.blocks[row]]
    return vector
  }

  /** Aggregates and disaggregates: keeps the shape within each block, and corrects the blocks' masses. */
  reweigh(distribution: Float64Array, maxResidual: number): Float64Array {
    const shares = this.shares(distribution)
    const lumped = this.lump(shares)
    const start = this.totals(distribution)
    const jumping = jumpingMass(lumped, start)
    const masses = solveRows(lumped.rows, lumped.jump, maxResidual, scale(start, 1 / jumping))
    return this.spread(normalise(masses), shares)
  }
}
