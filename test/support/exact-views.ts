/**
 * An independent reference for views: the raw equation, iterated plainly on maps until nothing moves.
 * `ratings` maps each author to its ratings, and `start` each id to its weight.
 */
export function exactView(ratings, start, { damping = 0.85, mu = 0 } = {}) {
  const shares = (author, sign) => {
    const given = [...(ratings.get(author) ?? [])].filter(([subject, value]) => subject !== author && sign * value > 0)
    const total = given.reduce((sum, [, value]) => sum + sign * value, 0)
    return given.map(([subject, value]) => [subject, (sign * value) / total])
  }
  const add = (vector, id, mass) => vector.set(id, (vector.get(id) ?? 0) + mass)
  const rows = new Map([...ratings.keys()].map((author) => [author, shares(author, 1)]))
  const raw = new Map()
  let moving = new Map(start)
  for (let step = 0; damping ** step > 1e-16; step++) {
    const next = new Map()
    for (const [id, mass] of moving) {
      add(raw, id, (1 - damping) * mass)
      const row = rows.get(id) ?? []
      for (const [subject, share] of row) add(next, subject, mass * share * damping * (row.length / (row.length + mu)))
    }
    moving = next
  }
  const total = [...raw.values()].reduce((sum, mass) => sum + mass, 0)
  const score = new Map([...raw].map(([id, mass]) => [id, mass / total]))
  const distrust = new Map()
  for (const [id, mass] of score) for (const [subject, share] of shares(id, -1)) add(distrust, subject, mass * share)
  return { raw, score, distrust }
}

/** The L1 distance between one column of a list of scores and an exact vector. */
export function distanceFrom(exact, scores, column = 'score') {
  const given = new Map(scores.map((entry) => [entry.id, entry[column]]))
  const ids = new Set([...given.keys(), ...exact[column].keys()])
  return [...ids].reduce((sum, id) => sum + Math.abs((given.get(id) ?? 0) - (exact[column].get(id) ?? 0)), 0)
}
