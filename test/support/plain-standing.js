// The model of standing, written as plainly as its description, with no code from src/.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

/**
 * Each id's standing. `edges` name each pair once, and `start` has weights by id.
 * `fadeOf` gives the factor by which an edge's part has faded.
 */
export function plainStanding(edges, start, { damping = 0.85, mu = 0, prior, fadeOf = () => 1 } = {}) {
  const ratings = edges.filter(({ from, to, value }) => from !== to && value !== 0)
  const ids = [...new Set([...Object.keys(start), ...edges.flatMap(({ from, to }) => [from, to])])]
  const table = (make) => new Map(ids.map((id) => [id, make(id)]))
  const given = table((id) => ratings.filter(({ from }) => from === id))
  const source = table((id) => (start[id] ?? 0) / sum(Object.values(start)))
  const me = Object.keys(start).length === 1 ? Object.keys(start)[0] : undefined
  const banned = new Set((given.get(me) ?? []).filter(({ value }) => value < 0).map(({ to }) => to))
  const praise = ids.flatMap((id) => {
    const own = given.get(id).filter(({ value }) => value > 0)
    const passed = (damping * own.length) / (own.length + mu)
    return own.map((edge) => ({ ...edge, share: (passed * edge.value) / sum(own.map(({ value }) => value)) }))
  })
  const inflow = (x, say, factorOf) => {
    const next = new Map(source)
    for (const edge of praise) {
      next.set(edge.to, next.get(edge.to) + x.get(edge.from) * say.get(edge.from) * edge.share * factorOf(edge))
    }
    return next
  }

  let say = table((id) => (banned.has(id) ? 0 : 1))
  let [x, T, D, scaledPrior] = []
  for (let pass = 0; pass < 3; pass++) {
    x = source
    for (let step = 0; step < 220; step++) x = inflow(x, say, () => 1)
    const scores = [...x.values()].filter((score) => score > 0)
    scaledPrior ??= sum(scores) * (prior ?? 0.05 / scores.length)
    T = inflow(x, say, fadeOf)
    D = table(() => 0)
    for (const id of ids) {
      const sizes = given.get(id).map(({ value }) => Math.abs(value))
      const median = sizes.sort((a, b) => a - b)[Math.floor((sizes.length - 1) / 2)]
      const complaints = given.get(id).filter(({ value }) => value < 0)
      const m = ({ value }) => Math.min(1, -value / median)
      const voice = x.get(id) * say.get(id)
      const cost = (w) => sum(complaints.map((c) => Math.max(Math.min(w * m(c), x.get(c.to)), (w * m(c)) / 100)))
      let [low, high] = [0, voice]
      for (let step = 0; step < 60; step++) {
        if (cost((low + high) / 2) <= voice * (1 + 1e-9)) low = (low + high) / 2
        else high = (low + high) / 2
      }
      for (const complaint of complaints)
        D.set(complaint.to, D.get(complaint.to) + low * m(complaint) * fadeOf(complaint))
    }
    say = table((id) =>
      banned.has(id) ? 0 : id in start || D.get(id) === 0 ? 1 : Math.max(0, 1 - D.get(id) / T.get(id)),
    )
  }
  return table((id) =>
    banned.has(id)
      ? -x.get(me) / (x.get(me) + scaledPrior)
      : (T.get(id) - D.get(id)) / (T.get(id) + D.get(id) + scaledPrior),
  )
}

/** Ratings among `p0` and so on, each pair once, a quarter of them negative. */
export function randomRatings(random, size = 25, each = 5) {
  const ids = Array.from({ length: size }, (_, i) => `p${i}`)
  return ids.flatMap((from) =>
    [...new Set(Array.from({ length: each }, () => ids[Math.floor(random() * size)]))]
      .filter((to) => to !== from)
      .map((to) => ({ from, to, value: (random() < 0.25 ? -1 : 1) * (0.1 + 10 * random()) })),
  )
}
