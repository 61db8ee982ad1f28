import type { Subgraph } from '../search/subgraph.js'

interface Trail {
  authors: number[]
  /** The mass that has come this far, or that has come to the subject if the trail is complete. */
  mass: number
  /** The most that it can bring to the subject. */
  promise: number
  isComplete: boolean
}

const MAX_TRAILS = 256
const MAX_EXTENSIONS = 4096

/** For each author, the largest share of its mass that one path brings to the subject. */
function bestOnward({ offsets, targets, weights, lastStep }: Subgraph, barred: number): Float64Array {
  const best = lastStep.slice()
  for (let isMoving = true; isMoving; ) {
    isMoving = false
    for (let author = 0; author < best.length; author++) {
      if (author === barred) continue
      for (let k = offsets[author]; k < offsets[author + 1]; k++) {
        const onward = weights[k] * best[targets[k]]
        if (onward <= best[author]) continue
        best[author] = onward
        isMoving = true
      }
    }
  }
  return best
}

/** The `count` paths from the start that bring most mass to the subject and visit no one twice, strongest first. */
export function strongestPaths(subgraph: Subgraph, subject: string, count: number): { ids: string[]; mass: number }[] {
  const { ids, offsets, targets, weights, start, lastStep } = subgraph
  const onward = bestOnward(subgraph, ids.indexOf(subject))
  let trails: Trail[] = []
  const extend = (authors: number[], author: number, mass: number): void => {
    const promise = mass * onward[author]
    if (promise > 0 && !authors.includes(author)) {
      trails.push({ authors: [...authors, author], mass, promise, isComplete: false })
    }
  }
  for (const [author, mass] of start.entries()) extend([], author, mass)

  const paths: { ids: string[]; mass: number }[] = []
  for (let turn = 0; turn < MAX_EXTENSIONS && paths.length < count && trails.length > 0; turn++) {
    const [{ authors, mass, isComplete }, ...rest] = trails.sort((a, b) => b.promise - a.promise)
    trails = rest.slice(0, MAX_TRAILS)
    if (isComplete) {
      paths.push({ ids: [...authors.map((author) => ids[author]), subject], mass })
      continue
    }
    const last = authors[authors.length - 1]
    const arriving = mass * lastStep[last]
    if (arriving > 0) trails.push({ authors, mass: arriving, promise: arriving, isComplete: true })
    for (let k = offsets[last]; k < offsets[last + 1]; k++) extend(authors, targets[k], mass * weights[k])
  }
  return paths
}
