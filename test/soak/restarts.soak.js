// Real daemons on loopback, a third of which restart: `npm run soak -- restarts [PEERS [ROUNDS [SEED]]]`.
// Ratings change while they are down. After each round every view must be the exact one again, within a true bound.
// Before the last round, the links lie idle for minutes.
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { seededRandom } from '../../dist/graph/random.js'
import { createDataFolder } from '../../dist/node/folder.js'
import { loadKey } from '../../dist/node/key.js'
import { signerFromSeed } from '../../dist/records/identity.js'
import { CENTRAL_TOLERANCE, CentralSolution } from '../../dist/sim/comparison.js'
import { hubsOf, toPopulation } from '../../dist/sim/population.js'
import { launchDaemon, scratchFolder } from '../support/daemon-process.js'

const TOLERANCE = 1e-4
const SETTLE_LIMIT_MS = 600_000
/** Longer than any timeout of libp2p or TCP that a quiet link could run into. */
const IDLE_MS = 150_000
const LOOK_GAP_MS = 2000

const [size = 30, rounds = 2, seed = 1] = process.argv.slice(2).map(Number)
if (![size, rounds, seed].every(Number.isInteger) || size < 6 || size > 100 || rounds < 1 || seed < 0) {
  console.error('Give from 6 to 100 peers, and perhaps a number of rounds and a seed.')
  process.exit(2)
}
const random = seededRandom(seed)
const pick = (items) => items[Math.floor(random() * items.length)]
const population = toPopulation({ peers: size, seed })
const root = scratchFolder()

const peers = new Map()
for (const name of population.keys()) {
  const dir = join(root, name)
  await createDataFolder(dir)
  peers.set(name, { dir, id: signerFromSeed((await loadKey(dir)).raw).id, ratings: new Map() })
}
const everyone = [...peers.values()]
const hubs = new Map(Array.from(hubsOf(population), ([name, weight]) => [peers.get(name).id, weight]))

/** Each start is on a new port, and is given one address of a peer that is up. */
async function start(peer) {
  const bootstrap = everyone.find(({ daemon }) => daemon)?.daemon.addresses[0]
  peer.daemon = await launchDaemon(peer.dir, [
    ...['--pretrust', [...hubs.keys()].join(), '--mode', hubs.has(peer.id) ? 'full' : 'light'],
    ...(bootstrap ? ['--bootstrap', bootstrap] : []),
  ])
}

async function rate(peer, changes) {
  await peer.daemon.call('/v1/ratings', { ratings: changes.map(([subject, value]) => ({ subject, value })) })
  for (const [subject, value] of changes) peer.ratings.set(subject, value)
}

function distance({ scores }, exact) {
  const gaps = new Map(exact)
  for (const { id, score } of scores) gaps.set(id, (gaps.get(id) ?? 0) - score)
  return [...gaps.values()].reduce((sum, gap) => sum + Math.abs(gap), 0)
}

async function checkViews() {
  const central = new CentralSolution(new Map(everyone.map(({ id, ratings }) => [id, ratings])), {
    damping: 0.85,
    mu: 0,
  })
  const views = []
  for (const { id, daemon } of everyone) {
    for (const [name, start] of Object.entries({ personal: new Map([[id, 1]]), global: hubs })) {
      const view = await daemon.call(`/v1/scores?view=${name}`)
      const error = distance(view, central.scoresFrom(start))
      const isRight = view.converged && view.errorBound <= TOLERANCE && error <= view.errorBound + CENTRAL_TOLERANCE
      views.push({ id, name, error, bound: view.errorBound, isRight })
    }
  }
  return views
}

/** A peer that is waiting to dial again counts as settled, so this waits for the views as well as for silence. */
async function settle(label) {
  const startedAt = performance.now()
  for (let earlier; ; await delay(LOOK_GAP_MS)) {
    const statuses = await Promise.all(everyone.map(({ daemon }) => daemon.call('/v1/status')))
    const sent = statuses.reduce((sum, { traffic }) => sum + traffic.messagesSent, 0)
    const isQuiet = sent === earlier && statuses.every(({ settled }) => settled)
    const elapsedMs = performance.now() - startedAt
    earlier = sent
    if (!isQuiet && elapsedMs < SETTLE_LIMIT_MS) continue
    const views = await checkViews()
    const wrong = views.filter(({ isRight }) => !isRight)
    if (wrong.length > 0 && elapsedMs < SETTLE_LIMIT_MS) continue
    const worst = (what) => Math.max(...views.map((view) => view[what])).toExponential(1)
    console.log(
      `${label}: ${views.length - wrong.length} of ${views.length} views right after ${Math.round(elapsedMs / 1000)} s. ` +
        `Worst error ${worst('error')}, worst bound ${worst('bound')}.`,
    )
    if (isQuiet && wrong.length === 0) return
    console.error('The network did not settle.', wrong.slice(0, 5))
    process.exit(1)
  }
}

for (const peer of everyone) await start(peer)
for (const [name, ratings] of population) {
  await rate(
    peers.get(name),
    Array.from(ratings, ([subject, value]) => [peers.get(subject).id, value]),
  )
}
await settle(`${size} daemons, ${hubs.size} of them hubs`)

for (let round = 1; round <= rounds; round++) {
  if (round === rounds) await delay(IDLE_MS)
  // A hub is always among them.
  const leaving = new Set([pick(everyone.filter(({ id }) => hubs.has(id)))])
  while (leaving.size < size / 3) leaving.add(pick(everyone))
  const change = (peer) => rate(peer, [[pick(everyone.filter((other) => other !== peer)).id, 1 + 9 * random()]])
  for (const [i, peer] of [...leaving].entries()) {
    await change(peer)
    await peer.daemon.stop(i % 2 === 0 ? 'SIGKILL' : 'SIGTERM')
    peer.daemon = undefined
    await change(pick(everyone.filter(({ daemon }) => daemon)))
  }
  for (const peer of leaving) await start(peer)
  await settle(`Round ${round}, ${leaving.size} restarted`)
}
process.exit(0)
