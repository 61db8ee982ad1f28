import { accumulate, type Rows, transpose } from '../../../graph/graph.js'

/** Each row's block, numbered from 0 with none empty. */
export type Blocks = Uint32Array

export function countOf(blocks: Blocks): number {
  return blocks.reduce((count, block) => Math.max(count, block + 1), 0)
}

/** Numbers any labels as blocks. */
export function toBlocks<Label>(size: number, labelOf: (row: number) => Label): Blocks {
  const numbers = new Map<Label, number>()
  return new Uint32Array(size).map((_, row) => {
    const label = labelOf(row)
    if (!numbers.has(label)) numbers.set(label, numbers.size)
    return numbers.get(label) as number
  })
}

/** The rows in order of block, and where each block starts among them. */
export function membersOf(blocks: Blocks): { starts: Uint32Array; members: Uint32Array } {
  const starts = new Uint32Array(countOf(blocks) + 1)
  for (const block of blocks) starts[block + 1]++
  accumulate(starts)
  const next = starts.slice()
  const members = new Uint32Array(blocks.length)
  for (let row = 0; row < blocks.length; row++) members[next[blocks[row]]++] = row
  return { starts, members }
}

const LABEL_ROUNDS = 4

/** Label propagation: each row joins the group that it exchanges most weight with, if that has room. */
function findCommunities(rows: Rows, maxSize: number): Uint32Array {
  const size = rows.offsets.length - 1
  const directions = [rows, transpose(rows)]
  const labels = new Uint32Array(size).map((_, row) => row)
  const sizes = new Uint32Array(size).fill(1)
  const pull = new Float64Array(size)
  for (let round = 0; round < LABEL_ROUNDS; round++) {
    for (let row = 0; row < size; row++) {
      let best = labels[row]
      sizes[best]--
      for (const { offsets, targets, values } of directions) {
        for (let k = offsets[row]; k < offsets[row + 1]; k++) {
          if (targets[k] === row) continue
          const label = labels[targets[k]]
          pull[label] += values[k]
          if (pull[label] > pull[best] && sizes[label] < maxSize) best = label
        }
      }
      for (const { offsets, targets } of directions) {
        for (let k = offsets[row]; k < offsets[row + 1]; k++) pull[labels[targets[k]]] = 0
      }
      labels[row] = best
      sizes[best]++
    }
  }
  return labels
}

/** The given blocks, or at most the wanted number of them (by default the root of the size), made of communities. */
export function partition(rows: Rows, wanted: Blocks | number | undefined): Blocks {
  if (typeof wanted === 'object') return wanted
  const size = rows.offsets.length - 1
  const blockSize = Math.ceil(size / (wanted ?? Math.ceil(Math.sqrt(size))))
  const communities = findCommunities(rows, blockSize)
  const { starts } = membersOf(communities)
  return toBlocks(size, (row) => Math.floor(starts[communities[row]] / blockSize))
}
