import type { SolverSettings } from './job.js'

/** Each hub's weight by the settings, where they are all alike unless `pretrust` is given. */
export function hubWeightsOf({ hubs, pretrust }: SolverSettings): ReadonlyMap<string, number> {
  return new Map(hubs.map((hub) => [hub, pretrust?.get(hub) ?? 1 / hubs.length]))
}
