import { readEdges } from '../../../formats/index.js'
import { type Population, toPopulation } from '../../../sim/population.js'
import type { ScenarioName } from '../../../sim/scenarios/names.js'
import { type FaultPlan, INCIDENTS, type Incident, NO_INCIDENTS } from '../../../sim/simulator/fault-injector.js'
import { type OutputFlags, type ReadFlags, readOptionsOf } from '../../options/index.js'
import { notice } from '../../output/index.js'

export interface SimFlags extends ReadFlags, OutputFlags, Partial<Record<Incident, number>> {
  seed: number
  top?: number
  peers?: number
  pretrust?: Map<string, number>
  mode: 'light' | 'full' | 'mixed'
  tolerance: number
  damping: number
  mu: number
  loss?: number
  repeats?: number
  delay?: number
  jitter?: number
  skew?: number
  chaos?: boolean
  liars?: Map<string, number>
  sybils?: number
  scenario?: ScenarioName
  chart?: string
}

const MAX_FAILURES_SHOWN = 10

export function faultPlanOf(flags: SimFlags): FaultPlan {
  const { loss = 0, repeats = 0, delay: delayMs = NO_INCIDENTS.delayMs, jitter: jitterMs = 0, skew: skewMs = 0 } = flags
  const incidents = Object.fromEntries(INCIDENTS.map((incident) => [incident, flags[incident] ?? 0]))
  return { ...NO_INCIDENTS, ...incidents, loss, repeats, delayMs, jitterMs, skewMs }
}

export async function populationOf(file: string | undefined, flags: SimFlags): Promise<Population> {
  const ratings = file === undefined ? undefined : await readEdges(file, readOptionsOf(flags))
  return toPopulation({ ratings, peers: flags.peers, seed: flags.seed })
}

/** Any failure fails the command. */
export function reportFailures(failures: readonly string[]): void {
  for (const failure of failures.slice(0, MAX_FAILURES_SHOWN)) notice(`Failed: ${failure}`)
  if (failures.length > MAX_FAILURES_SHOWN) notice(`And ${failures.length - MAX_FAILURES_SHOWN} more.`)
  if (failures.length > 0) process.exitCode = 1
}
