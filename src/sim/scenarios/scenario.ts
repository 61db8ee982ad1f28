import type { Graph } from '../../graph/graph.js'
import type { Edge, Pretrust } from '../../graph/rating.js'
import type { Model } from '../../records/record.js'
import type { Population } from '../population.js'
import type { FaultPlan } from '../simulator/fault-injector.js'

export interface ScenarioOptions extends Model {
  readonly seed: number
  readonly tolerance: number
  readonly faultPlan: FaultPlan
  readonly pretrust?: Pretrust
  /** The real peers that attack. By default, four of middling score. */
  readonly liars?: readonly string[]
  /** By default, a row for none, for 10 and for 10,000. */
  readonly sybils?: number
  readonly peers?: number
  /** Undefined where no file is given. Each scenario calls at most one. */
  readonly readPopulation?: () => Promise<Population>
  readonly readEdges?: () => Promise<Edge[]>
  readonly readGraph?: () => Promise<Graph>
  readonly onProgress?: (detail: string) => void
}

export interface Table {
  readonly title: string
  readonly unit: 'share' | 'number' | 'count'
  /** What the rows are. */
  readonly heading: string
  readonly columns: readonly string[]
  /** Null where a column does not apply. */
  readonly rows: { label: string; values: (number | null)[] }[]
}

export interface ScenarioResult {
  readonly tables: readonly Table[]
  readonly notes: readonly string[]
  /** A sentence for each demand that was not met. */
  readonly failures: readonly string[]
}

export function formatCell(value: number | null, unit: Table['unit']): string {
  if (value === null) return '-'
  if (unit === 'count') return Math.round(value).toLocaleString('en-US')
  return unit === 'share' ? `${(100 * value).toFixed(2)}%` : value.toFixed(3)
}
