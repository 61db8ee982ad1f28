import { seededRandom } from '../../graph/random.js'
import { DEFAULT_TIMING } from '../../protocol/settings.js'
import { isDelta, type Message } from '../../protocol/wire/messages.js'
import { markVerified } from '../../records/check.js'
import type { SignedRecord } from '../../records/statement.js'
import type { Endpoint } from '../environment.js'
import { hubsOf } from '../population.js'
import type { PeerSettings } from '../virtual-network.js'
import type { FaultPlan } from './fault-injector.js'
import { checkExactViews } from './invariants.js'
import { fitsBudgets, type Outcome, runWithFaults } from './run.js'
import { Simulation } from './simulation.js'

const MINUTE = 60_000
const DAY = 1440 * MINUTE
/** Brings renewal and expiry within a run. */
const SHORT_LIFE_MS = 40 * MINUTE
const SHORT_LIVED = { timing: { ...DEFAULT_TIMING, expiryMs: SHORT_LIFE_MS }, ratingLifetimeDays: SHORT_LIFE_MS / DAY }

/** A small network and its faults, all drawn from the seed: ratings, model, hubs, modes, privacy and budgets. */
export function drawChaos(seed: number): { simulation: Simulation; faultPlan: FaultPlan } {
  // The network has a generator of this seed too, and the two must not move in step.
  const random = seededRandom(seed + 2 ** 40)
  const below = (limit: number): number => Math.floor(random() * limit)
  const pick = <Item>(...items: Item[]): Item => items[below(items.length)]

  const names = Array.from({ length: 3 + below(pick(6, 14, 22)) }, (_, i) => `peer-${i + 1}`)
  const subjects = [...names, ...names, ...names, 'shop', 'file', '__proto__']
  const mostRatings = pick(3, 6, 9)
  const rating = (): [string, number] => [pick(...subjects), pick(-2, 0.01, 1, 1, 2, 3, 10)]
  const population = new Map(names.map((name) => [name, new Map(Array.from({ length: below(mostRatings) }, rating))]))

  const [isTight, isShortLived, hasOwnHubs] = [random() < 0.2, random() < 0.15, random() < 0.25]
  const privateShare = pick(0, 0, 0.3)
  const settingsOf = (_: string, { idOf }: Simulation): PeerSettings => ({
    private: random() < privateShare,
    ...(isShortLived && SHORT_LIVED),
    ...(random() < 0.2 && { mode: pick('light', 'full') }),
    ...(hasOwnHubs && { hubs: names.filter(() => random() < 0.15).map(idOf) }),
    ...(isTight && { maxEntries: 2 + below(12), maxLinks: 1 + below(5), maxStatements: below(13) }),
  })
  const simulation = new Simulation(population, {
    seed,
    hubs: hubsOf(population, new Map(Array.from({ length: 1 + below(3) }, () => [pick(...names), 1 + below(3)]))),
    damping: pick(0.5, 0.85, 0.85),
    mu: pick(0, 0, 0, 2),
    tolerance: pick(1e-2, 1e-4, 1e-4, 1e-7),
    settingsOf,
    hasNoCommonBootstrap: random() < 0.7,
  })
  const faultPlan = {
    loss: pick(0, 0.02, 0.1, 0.3),
    repeats: pick(0, 0.05, 0.3),
    delayMs: pick(1, 10, 200),
    jitterMs: pick(0, 20, 500, 3000),
    solveMs: pick(0, 5, 300),
    partitions: below(3),
    churn: below(5),
    restarts: below(4),
    restores: below(3),
    changes: 1 + below(6),
    longGapMs: isShortLived ? 1.5 * SHORT_LIFE_MS : undefined,
    skewMs: isShortLived ? pick(0, MINUTE) : pick(0, 1000, DAY / 2, 3 * DAY),
    lagMs: pick(0, 0, 0, 100, 2000),
  }
  return { simulation, faultPlan }
}

/** Takes the signatures of the records that a peer has itself made as right. Deltas are still checked. */
function vouchForOwn(from: Endpoint, _to: string, message: Message): Message {
  for (const record of message.type === 'records' ? message.records : [])
    if (record.author === from.id && !isDelta(record)) markVerified(record as SignedRecord)
  return message
}

/**
 * One seeded fault run, with every demand.
 * @param isQuick Counts no bytes and checks few signatures. The run is the same, in two thirds of the time.
 */
export function runChaos(
  seed: number,
  isQuick = false,
): { simulation: Simulation; faultPlan: FaultPlan; outcome: Outcome } {
  const { simulation, faultPlan } = drawChaos(seed)
  if (isQuick) Object.assign(simulation.network, { meter: undefined, tamper: vouchForOwn })
  const outcome = runWithFaults(simulation, faultPlan)
  const failures = outcome.settled && fitsBudgets(simulation) ? checkExactViews(simulation) : []
  for (const failure of failures) outcome.failures.push(`${failure} (at the end).`)
  return { simulation, faultPlan, outcome }
}
