// For full-node.bench.js: times `score` while ratings change. It has a process to itself, so that the collecting of the
// benchmark's own large heap does not count against the daemon. Standard input is `{api, headers, subjects}`.
import { once } from 'node:events'
import { request } from 'node:http'
import { json, text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'

const QUERY_GAP_MS = 5
const RATING_GAP_MS = 200
const CHANGING_MS = 30_000

const { api, headers, subjects } = await json(process.stdin)

async function timed(path, body) {
  const began = performance.now()
  const sent = request(api + path, { headers, method: body ? 'POST' : 'GET' }).end(JSON.stringify(body))
  const [response] = await once(sent, 'response')
  const reply = await text(response)
  if (response.statusCode !== 200) throw new Error(reply)
  return performance.now() - began
}

// Queries go out on a schedule, answered or not, so that a stall counts for every query that it holds up.
const [queries, ratings] = [[], []]
for (const began = performance.now(); performance.now() - began < CHANGING_MS; await sleep(QUERY_GAP_MS)) {
  const subject = subjects[(queries.length * 7919) % subjects.length]
  if (ratings.length * RATING_GAP_MS <= performance.now() - began) {
    ratings.push(timed('/v1/rating', { subject, value: 1 + (ratings.length % 5) }))
  }
  queries.push(timed(`/v1/score?subject=${subject}`))
}
await Promise.all(ratings)
const times = (await Promise.all(queries)).sort((a, b) => a - b)
const at = (share) => Number(times[Math.floor(share * (times.length - 1))].toFixed(1))
console.log(JSON.stringify({ 'score p50, ms': at(0.5), 'score p99, ms': at(0.99), 'score worst, ms': at(1) }))
