import type { AttackerGroup, AttackPlan } from './collusion.js'
import type { Weights } from './simulation.js'

/** Receivers fetch only so many ends, and mass sent to the others would be lost to the group. */
const MAX_USEFUL_ENDS = 64

export function evenly(names: readonly string[], total: number): Weights {
  return new Map(names.map((name) => [name, total / names.length]))
}

/** Deals the fakes out among the members. Each attacker, fake or not, maps to its member and that member's fakes. */
export function cellsOf({ members, fakes }: AttackerGroup): Map<string, { leader: string; fakes: string[] }> {
  const cells = members.map((leader) => ({ leader, fakes: [] as string[] }))
  const cellOf = new Map(cells.map((cell) => [cell.leader, cell]))
  fakes.forEach((fake, i) => {
    const cell = cells[i % cells.length] ?? { leader: fakes[0], fakes: [] }
    cell.fakes.push(fake)
    cellOf.set(fake, cell)
  })
  return cellOf
}

/**
 * The best lie: all mass that reaches a liar ends with that liar, and the fragment claims to be exact.
 * Its fakes take the most that may be passed on, and hand it all back.
 */
export function keepEverything(group: AttackerGroup, damping: number): AttackPlan {
  const cells = cellsOf(group)
  const endCount = Math.floor(MAX_USEFUL_ENDS / group.members.length)
  return {
    claimOf(author) {
      const { leader = author, fakes = [] } = cells.get(author) ?? {}
      const ends = author === leader ? fakes.slice(0, endCount).filter((fake) => fake !== author) : []
      return { trust: new Map([[leader, ends.length > 0 ? 1 - damping : 1]]), ends: evenly(ends, damping) }
    },
  }
}

/** Each liar and its fakes share `total` of every unit that reaches it. Above 1, this is an attempt to mint. */
export function shareOut(group: AttackerGroup, total: number): AttackPlan {
  const cells = cellsOf(group)
  return {
    claimOf: (author) => ({ trust: evenly([...new Set([author, ...(cells.get(author)?.fakes ?? [])])], total) }),
  }
}
