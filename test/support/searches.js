function groupBy(edges, end) {
  const groups = new Map()
  for (const edge of edges) {
    if (!groups.has(edge[end])) groups.set(edge[end], [])
    groups.get(edge[end]).push(edge)
  }
  return groups
}

/**
 * A network in memory for the searches of src/rank/insight. `run` drives one to its end as a node that holds nothing
 * would: a list can be read only once it has been requested. The options say what the network withholds.
 * `told` is what other peers would have seen of the requests.
 */
export function networkOf(edges, options = {}) {
  const { model = { damping: 0.85 }, canRate = () => true, vectorOf = () => undefined } = options
  const { hasList = () => true, isIndexed = () => true, vectorFrom = () => undefined } = options
  const [byAuthor, bySubject] = [groupBy(edges, 'from'), groupBy(edges, 'to')]
  const listOf = (author) => {
    const own = byAuthor.get(author) ?? []
    return { subjects: own.map(({ to }) => to), values: Float64Array.from(own, ({ value = 1 }) => value) }
  }
  const run = (begin) => {
    const fetched = new Set()
    const ratingsOf = (author) => {
      if (!fetched.has(author)) throw new Error(`The list of ${author} was read without a request`)
      return hasList(author) ? listOf(author) : undefined
    }
    const [told, solved] = [[], []]
    const search = begin({ model, canRate, vectorOf, ratingsOf, requestedVector: () => solved.pop() })
    for (let rounds = 0, answer; ; rounds++) {
      const { done, value } = search.next(answer)
      if (done) return { ...value, rounds, fetched, told }
      if (value.vectorFrom) solved.push(vectorFrom(value.vectorFrom))
      else if (!value.isSecret) told.push((value.statements ?? value.raters).toSorted())
      if ((value.statements ?? value.raters)?.length === 0) throw new Error('A request was empty')
      for (const author of value.statements ?? []) {
        if (fetched.has(author) || !canRate(author)) throw new Error(`The list of ${author} was requested in vain`)
        fetched.add(author)
      }
      answer = value.raters?.flatMap((id) => (bySubject.get(id) ?? []).map(({ from }) => from).filter(isIndexed))
    }
  }
  return { run, listOf }
}

/**
 * The plain way to choose a proof, for comparison: with the whole graph at hand, the `count` authors whose raw score
 * times their own raw score of the subject is largest. `scores` maps ids to raw scores, at damping 0.85.
 */
export function heaviestCarriers({ ids, offsets, targets, values }, scores, subject, count) {
  const reach = new Float64Array(ids.length)
  const goal = ids.indexOf(subject)
  for (let sweep = 0; sweep < 25; sweep++) {
    for (let author = 0; author < ids.length; author++) {
      let total = 0
      let sum = 0
      for (let k = offsets[author]; k < offsets[author + 1]; k++) {
        if (values[k] <= 0 || targets[k] === author) continue
        total += values[k]
        sum += values[k] * reach[targets[k]]
      }
      reach[author] = (author === goal ? 1 : 0) + (0.85 * sum) / (total || 1)
    }
  }
  const carriers = ids.map((id, author) => ({ id, carried: (scores.get(id) ?? 0) * reach[author] }))
  return carriers
    .sort((a, b) => b.carried - a.carried)
    .slice(0, count)
    .map(({ id }) => id)
}
