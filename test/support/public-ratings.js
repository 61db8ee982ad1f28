import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'

/** The edges of one of the public data sets, whose rows are all `from to [value [seconds]]`. */
export function readPublicRatings(path) {
  const bytes = readFileSync(path)
  return String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => {
      const [from, to, value = 1, seconds] = line.trim().split(/[\s,]+/)
      return { from, to, value: Number(value), time: seconds === undefined ? undefined : seconds * 1000 }
    })
}

/** The ratings among the `count` ids with most ratings given and received. */
export function amongMostActive(edges, count) {
  const activity = new Map()
  for (const { from, to } of edges) for (const id of [from, to]) activity.set(id, (activity.get(id) ?? 0) + 1)
  const kept = new Set([...activity.keys()].sort((a, b) => activity.get(b) - activity.get(a)).slice(0, count))
  return edges.filter(({ from, to }) => kept.has(from) && kept.has(to))
}
