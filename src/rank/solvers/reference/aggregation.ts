// The aggregation and decomposition methods of Avrachenkov, Nemirovsky and Pham's survey, section 3.
import { type Rows, transpose } from '../../../graph/graph.js'
import { addProduct, compact, matrixOf, reachable, rowSums } from '../../equation.js'
import { distanceBetween, normalise, scale, sumOf } from '../../vectors.js'
import { advance, type Chain, type ChainSolver, jumpingMass, walk } from './chain.js'
import type { Iteration, SolverSettings } from './iteration.js'
import { Lumping, solveRows } from './lumping.js'
import { type Blocks, membersOf, partition, toBlocks } from './partition.js'

/** An inner solve aims this far below the change of the last outer step. */
const INNER_SHARE = 0.01
/** The local ranks are only a start. */
const LOCAL_RESIDUAL = 1e-3

function within(rows: Rows, blocks: Blocks): Rows {
  return compact(matrixOf(rows), (row, target) => blocks[row] === blocks[target])
}

function isBlockDiagonal({ offsets, targets }: Rows, blocks: Blocks): boolean {
  for (let row = 0; row < blocks.length; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) if (blocks[targets[k]] !== blocks[row]) return false
  }
  return true
}

/** With no rating between blocks, each is solved alone, once, and the answers are laid side by side. */
function solveApart({ rows, jump }: Chain, blocks: Blocks, start?: Float64Array): Iteration {
  const { starts, members } = membersOf(blocks)
  const localIndex = new Uint32Array(blocks.length)
  members.forEach((row, place) => {
    localIndex[row] = place - starts[blocks[row]]
  })
  const x = new Float64Array(blocks.length)
  const solveBlock = (own: Uint32Array): void => {
    const offsets = new Uint32Array(own.length + 1)
    own.forEach((row, i) => {
      offsets[i + 1] = offsets[i] + rows.offsets[row + 1] - rows.offsets[row]
    })
    const targets = new Uint32Array(offsets[own.length])
    const values = new Float64Array(targets.length)
    own.forEach((row, i) => {
      targets.set(rows.targets.subarray(rows.offsets[row], rows.offsets[row + 1]), offsets[i])
      values.set(rows.values.subarray(rows.offsets[row], rows.offsets[row + 1]), offsets[i])
    })
    const block = { offsets, targets: targets.map((target) => localIndex[target]), values }
    const pick = (vector: Float64Array): Float64Array => Float64Array.from(own, (row) => vector[row])
    solveRows(block, pick(jump), 0, start && pick(start)).forEach((value, i) => {
      x[own[i]] = value
    })
  }
  let solved = false
  return {
    step() {
      if (solved) return 0
      for (let block = 0; block + 1 < starts.length; block++) {
        solveBlock(members.subarray(starts[block], starts[block + 1]))
      }
      normalise(x)
      solved = true
      return 0
    },
    vector: () => x,
  }
}

/** Chooses the blocks, and takes the block-diagonal shortcut where it applies. */
function onBlocks(solver: (chain: Chain, blocks: Blocks, start?: Float64Array) => Iteration): ChainSolver {
  return (chain, { blocks: wanted, start }) => {
    const blocks = partition(chain.rows, wanted)
    return (isBlockDiagonal(chain.rows, blocks) ? solveApart : solver)(chain, blocks, start)
  }
}

/** Repeats a rule that takes a distribution and the residual to which it should solve what it has to. */
function repeat(
  chain: Chain,
  start: Float64Array,
  rule: (current: Float64Array, maxResidual: number) => Float64Array,
): Iteration {
  let current = start
  let change = distanceBetween(advance(chain, start, new Float64Array(start.length)), start)
  return {
    step() {
      const next = rule(current, INNER_SHARE * change)
      change = distanceBetween(next, current)
      current = next
      return change
    },
    vector: () => current,
  }
}

function aggregateAndWalk(chain: Chain, blocks: Blocks, start: Float64Array = chain.jump): Iteration {
  const lumping = new Lumping(chain, blocks)
  return repeat(chain, start, (current, maxResidual) =>
    advance(chain, lumping.reweigh(current, maxResidual), new Float64Array(current.length)),
  )
}

/** Ranks each block as if it were the whole graph, and gives the blocks equal mass. */
function localRanks(chain: Chain, blocks: Blocks, lumping: Lumping): Float64Array {
  const local = within(chain.rows, blocks)
  rowSums(local).forEach((sum, row) => {
    for (let k = local.offsets[row]; k < local.offsets[row + 1]; k++) {
      local.values[k] = (local.values[k] / sum) * (1 - chain.leaks[row])
    }
  })
  return normalise(lumping.shares(solveRows(local, normalise(lumping.shares(chain.jump)), LOCAL_RESIDUAL)))
}

/** Algorithm 2: correct the blocks' masses, then take one power step. */
export const fullAggregation = onBlocks(aggregateAndWalk)

/** Marks the rows that lead to the best-connected one. The others trap the walk, which is what slows the power method. */
function mainBody(rows: Rows): Uint8Array {
  const raters = transpose(rows)
  const degree = ({ offsets }: Rows, row: number): number => offsets[row + 1] - offsets[row]
  const marks = new Float64Array(rows.offsets.length - 1)
  let centre = 0
  for (let row = 1; row < marks.length; row++) {
    if (degree(rows, row) * degree(raters, row) > degree(rows, centre) * degree(raters, centre)) centre = row
  }
  marks[centre] = 1
  return reachable(raters, marks)
}

const lumpLargest = onBlocks((chain, blocks, start) => {
  const { starts } = membersOf(blocks)
  const size = (block: number): number => starts[block + 1] - starts[block]
  const largest = blocks.reduce((best, block) => (size(block) > size(best) ? block : best))
  return aggregateAndWalk(
    chain,
    toBlocks(blocks.length, (row) => (blocks[row] === largest ? -1 : row)),
    start,
  )
})

/** Algorithm 3: only one block is lumped, and every other row keeps its own state. */
export function partialAggregation(chain: Chain, settings: SolverSettings): Iteration {
  if (settings.blocks !== undefined) return lumpLargest(chain, settings)
  const inBody = mainBody(chain.rows)
  const blocks = toBlocks(inBody.length, (row) => (inBody[row] ? -1 : row))
  return aggregateAndWalk(chain, blocks, settings.start)
}

/** Algorithm 4: the power method, from local ranks weighted by the rank of their blocks. */
export const blockRank = onBlocks((chain, blocks, start) => {
  if (start) return walk(chain, start)
  const lumping = new Lumping(chain, blocks)
  return walk(chain, lumping.reweigh(localRanks(chain, blocks, lumping), LOCAL_RESIDUAL))
})

/**
 * Algorithm 6: correct the blocks' masses, then let each block solve its own chain with the rest as one state.
 * All jumps pass through that state, also those back into the block. Without this, two blocks can swing for ever.
 */
export const dpc = onBlocks((chain, blocks, start) => {
  const lumping = new Lumping(chain, blocks)
  const local = within(chain.rows, blocks)
  const crossing = compact(matrixOf(chain.rows), (row, target) => blocks[row] !== blocks[target])
  return repeat(chain, start ?? localRanks(chain, blocks, lumping), (current, maxResidual) => {
    const reweighed = lumping.reweigh(current, maxResidual)
    const inflow = addProduct(scale(chain.jump.slice(), jumpingMass(chain, reweighed)), reweighed, crossing)
    // No rating in `local` joins two blocks, so this one call is every block's own solve.
    return normalise(solveRows(local, inflow, maxResidual * sumOf(inflow), reweighed))
  })
})
