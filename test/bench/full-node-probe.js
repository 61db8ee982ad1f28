// For full-node.bench.js: times `score` for a while. It has a process to itself, so that the collecting of the
// benchmark's own heap does not count against the daemon. Its parent sends `{api, headers, subjects, forMs}`.
import { once } from 'node:events'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'

const QUERY_GAP_MS = 10

const [{ api, headers, subjects, forMs }] = await once(process, 'message')

async function timed(subject) {
  const began = performance.now()
  const sent = request(`${api}/v1/score?view=global&subject=${subject}`, { headers }).end()
  const [response] = await once(sent, 'response')
  const reply = await text(response)
  if (response.statusCode !== 200) throw new Error(reply)
  return performance.now() - began
}

await timed(subjects[0])
// Queries go out on a schedule, answered or not, so that a stall counts for every query that it holds up.
const queries = []
for (const began = performance.now(); performance.now() - began < forMs; await sleep(QUERY_GAP_MS)) {
  queries.push(timed(subjects[queries.length % subjects.length]))
}
const times = (await Promise.all(queries)).sort((a, b) => a - b)
const at = (share) => Number(times[Math.floor(share * (times.length - 1))].toFixed(1))
process.send({ 'score p50, ms': at(0.5), 'score p99, ms': at(0.99), 'score worst, ms': at(1) })
