import { WalkTable } from '../../dist/rank/proof/walk-table.js'
import { massVia, reachVia } from '../../dist/rank/search/subgraph.js'

const DAMPING = 0.85
const PASSES = 4
const KEPT_PER_PASS = 0.6

/** Returns a function that gives the whole graph as a pool between `start`, a map of weights, and one subject. */
export function wholePool({ ids, offsets, targets, values }, start) {
  const weights = new Float64Array(values.length)
  for (let author = 0; author < ids.length; author++) {
    const [first, end] = [offsets[author], offsets[author + 1]]
    let total = 0
    for (let k = first; k < end; k++) {
      weights[k] = targets[k] === author ? 0 : Math.max(values[k], 0)
      total += weights[k]
    }
    for (let k = first; k < end; k++) weights[k] *= DAMPING / (total || 1)
  }
  const starts = Float64Array.from(ids, (id) => (1 - DAMPING) * (start.get(id) ?? 0))
  return (subject) => {
    const goal = ids.indexOf(subject)
    const lastStep = new Float64Array(ids.length)
    for (let author = 0; author < ids.length; author++) {
      for (let k = offsets[author]; k < offsets[author + 1]; k++) if (targets[k] === goal) lastStep[author] = weights[k]
    }
    return { ids, offsets, targets, weights, start: starts, lastStep, ownStart: starts[goal] }
  }
}

/**
 * What no `count` lists of the whole graph can show more than, to about three digits.
 *
 * Charge a price for each list. An author who carries less than the price, even with all the others present, is in no
 * best set, so such authors are struck off until few are left. Then each walk's weight is shared among its authors, by
 * removing them in turn. A set shows at most its authors' shares, so at most `count` prices and all that shares exceed
 * the price by. Further passes even the shares out, which tightens the bound.
 */
export function proofCeiling(subgraph, count) {
  let members = [...subgraph.ids.keys()]
  let price = 0
  while (members.length > 2 * count) {
    const [mass, reach] = [massVia(subgraph, members), reachVia(subgraph, members)]
    const carried = new Float64Array(members.map((author) => mass[author] * reach[author])).sort().reverse()
    const least =
      carried[Math.max(2 * count, Math.floor(members.length * KEPT_PER_PASS ** (members.length > 600 ? 2 : 1)))]
    price = Math.max(price, least)
    members = members.filter((author) => mass[author] * reach[author] > least)
  }
  const loads = new Float64Array(subgraph.ids.length)
  for (let pass = 0; pass < PASSES; pass++) {
    for (const table = new WalkTable(subgraph, members); table.members.length > 0; ) {
      const after = table.members.map((author, place) => loads[author] + table.lossWithout(place))
      const place = after.indexOf(Math.min(...after))
      loads[table.members[place]] = after[place]
      table.remove(place)
    }
  }
  const shares = members.map((author) => loads[author] / PASSES).sort((a, b) => b - a)
  price = Math.max(price, shares[count - 1] ?? 0)
  return subgraph.ownStart + count * price + shares.reduce((sum, share) => sum + Math.max(share - price, 0), 0)
}
