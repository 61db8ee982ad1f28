// Replays dated ratings in order of time. Each user is online only on the days on which it gives or gets a rating.
import { TrustmeshError } from '../../errors.js'
import { seededRandom } from '../../graph/random.js'
import type { Edge } from '../../graph/rating.js'
import { addRatings } from '../../graph/rating-sum.js'
import { DEFAULT_TIMING } from '../../protocol/settings.js'
import { DAY_MS } from '../../records/record.js'
import type { Statement } from '../../records/statement.js'
import { hubsOf, type Population, toPopulation } from '../population.js'
import { checkNoRefusals, checkTrueBounds, ratingsIn, VIEWS } from '../simulator/invariants.js'
import { distanceOf, Reference } from '../simulator/reference.js'
import { passExpiries } from '../simulator/run.js'
import { Simulation } from '../simulator/simulation.js'
import type { VirtualPeer } from '../virtual-peer.js'
import type { ScenarioOptions, ScenarioResult, Table } from './scenario.js'

type DatedEdge = Edge & { readonly time: number }

const HOUR_MS = 3600_000
/** Years pass in a run, so peers ping, dial again and rotate their links by the hour, and a day's news shares few solves. */
const SLOW_TIMING = {
  ...DEFAULT_TIMING,
  solveDelayMs: 60_000,
  mentionDelayMs: 5000,
  quietMs: 60_000,
  pingMs: 6 * HOUR_MS,
  firstRedialMs: 12 * HOUR_MS,
  maxRedialMs: 2 * DAY_MS,
  firstSearchGapMs: DAY_MS,
  rotationMs: 12 * HOUR_MS,
  reconcileMs: 2 * DAY_MS,
}
const GENERATED = { peers: 60, days: 1200, startTime: Date.UTC(2030, 0, 1) } as const
/** A peer that comes online is told of so many that are. */
const BOOTSTRAP_PEERS = 3
/** A day's users rate once they have been online for this long. */
const CATCH_UP_MS = 20_000
const DAYS_BETWEEN_CHECKS = 30

function generate({ peers = GENERATED.peers, seed }: ScenarioOptions): DatedEdge[] {
  const random = seededRandom(seed)
  return [...toPopulation({ peers, seed })].flatMap(([from, ratings]) =>
    Array.from(ratings, ([to, value]) => ({
      from,
      to,
      value,
      time: GENERATED.startTime + random() * GENERATED.days * DAY_MS,
    })),
  )
}

/** The ratings among the population's users, by the day on which they were given. */
function byDay(edges: readonly Edge[], population: Population): Map<number, DatedEdge[]> {
  const among = edges.filter(({ from, to }) => population.has(from) && population.has(to) && from !== to)
  if (among.length === 0 || among.some(({ time }) => time === undefined)) {
    throw new TrustmeshError('INVALID_INPUT', 'The scenario history needs ratings that each have a time')
  }
  const days = new Map<number, DatedEdge[]>()
  for (const edge of (among as DatedEdge[]).sort((a, b) => a.time - b.time)) {
    const day = Math.floor(edge.time / DAY_MS)
    if (!days.get(day)?.push(edge)) days.set(day, [edge])
  }
  return days
}

/** What the checks of one year have found. */
interface Year {
  readonly errors: number[]
  online: number
  checks: number
  aliveShare: number
}

/** Holds the online peers' views against every statement that has been published and has not ended, held or not. */
function measure(simulation: Simulation, published: ReadonlyMap<string, Statement>, year: Year): void {
  const { network, peers } = simulation
  const alive = [...published.values()].filter(({ endsAt }) => endsAt > network.events.now)
  const ratings = new Map(peers.map(({ id }) => [id, new Map() as ReadonlyMap<string, number>]))
  for (const statement of alive) ratings.set(statement.author, ratingsIn(statement))
  const reference = new Reference(ratings, simulation.options)
  for (const peer of network.running) {
    for (const view of VIEWS)
      year.errors.push(distanceOf(simulation.viewOf(peer, view), reference.scoresFrom(simulation.startOf(peer, view))))
  }
  const count = (statements: Iterable<Statement>): number =>
    [...statements].reduce((sum, { subjects }) => sum + subjects.length, 0)
  year.aliveShare = count(alive) / Math.max(1, count(published.values()))
  year.online += network.running.size
  year.checks++
}

function tablesOf(years: ReadonlyMap<number, Year>, tolerance: number): Table[] {
  const table = (title: string, unit: Table['unit'], columns: string[], valuesOf: (year: Year) => number[]): Table => ({
    ...{ title, unit, columns, heading: 'year' },
    rows: Array.from(years, ([label, year]) => ({ label: String(label), values: valuesOf(year) })),
  })
  const quantile = ({ errors }: Year, share: number): number =>
    errors.toSorted((a, b) => a - b)[Math.floor(share * (errors.length - 1))]
  return [
    table('At the monthly checks', 'count', ['Peers online', 'Views checked'], (year) => [
      year.online / year.checks,
      year.errors.length,
    ]),
    table(
      'Against all statements that have not ended',
      'share',
      ['Ratings that count', 'Views within the tolerance'],
      (year) => [year.aliveShare, year.errors.filter((error) => error <= tolerance).length / year.errors.length],
    ),
    table('The L1 error of a view', 'number', ['Median', '90th percentile', 'Worst'], (year) =>
      [0.5, 0.9, 1].map((share) => quantile(year, share)),
    ),
  ]
}

export function history(given: readonly Edge[] | undefined, options: ScenarioOptions): ScenarioResult {
  const edges = given ?? generate(options)
  const final = toPopulation({ ratings: edges, peers: given && options.peers, seed: options.seed })
  const days = byDay(edges, final)
  const [firstDay] = days.keys()
  const simulation = new Simulation(new Map(Array.from(final.keys(), (name) => [name, new Map()])), {
    ...options,
    hubs: hubsOf(final, options.pretrust),
    startTime: firstDay * DAY_MS,
    // From a delta each peer would build and check a copy of its own. Whole statements are shared.
    settingsOf: () => ({ timing: SLOW_TIMING, mode: 'light', sendsWhole: true }),
  })
  const { network, idOf } = simulation
  network.faults = options.faultPlan
  network.meter = undefined
  const peerOf = (name: string): VirtualPeer => network.peers.get(idOf(name)) as VirtualPeer
  const published = new Map<string, Statement>()
  const years = new Map<number, Year>()
  const failures: string[] = []
  const checked = { views: 0 }
  let checkedDay = firstDay
  const lastDay = [...days.keys()].at(-1)
  for (const [day, ratings] of days) {
    const date = new Date(day * DAY_MS)
    const label = date.toISOString().slice(0, 10)
    options.onProgress?.(label)
    network.events.run(Math.max(0, day * DAY_MS - network.events.now))
    const active = new Set(ratings.flatMap(({ from, to }) => [peerOf(from), peerOf(to)]))
    const changed = new Map<VirtualPeer, Map<string, number>>()
    for (const { from, to, value = 1 } of ratings) {
      const given = changed.get(peerOf(from)) ?? new Map(peerOf(from).ratings)
      changed.set(peerOf(from), given.set(idOf(to), addRatings(given.get(idOf(to)), value)))
    }
    for (const peer of active) {
      const online = [...network.running]
      peer.bootstrap = Array.from(
        { length: Math.min(BOOTSTRAP_PEERS, online.length) },
        () => online[Math.floor(network.random() * online.length)].id,
      )
      peer.start()
    }
    network.events.run(CATCH_UP_MS)
    for (const [peer, given] of changed) peer.setRatings(given)
    const isDue = day - checkedDay >= DAYS_BETWEEN_CHECKS || day === lastDay
    if (!simulation.settle() || (isDue && !passExpiries(simulation, options.faultPlan)))
      failures.push(`${label}: The network did not settle.`)
    for (const { id, topic } of network.running) if (topic?.statement) published.set(id, topic.statement)
    if (isDue) {
      checkedDay = day
      const year = years.get(date.getUTCFullYear()) ?? { errors: [], online: 0, checks: 0, aliveShare: 1 }
      years.set(date.getUTCFullYear(), year)
      measure(simulation, published, year)
      for (const failure of checkTrueBounds(simulation, checked)) failures.push(`${label}: ${failure}.`)
    }
    // The last day's users stay until the next have come, or the network would have no memory at all.
    for (const peer of [...network.running]) if (!active.has(peer)) peer.stop()
  }
  const note = `${final.size} users on ${days.size} days. ${checked.views} bounds were checked against the newest statements that the online peers hold.`
  return {
    tables: tablesOf(years, options.tolerance),
    notes: [note],
    failures: [...failures, ...checkNoRefusals(simulation)],
  }
}
