import type { OutputFlags } from '../options/index.js'
import type { ModelFlags } from './model-options.js'

/** The parsed flags of `trustmesh evaluate`. */
export interface EvaluateFlags extends ModelFlags, OutputFlags {
  fakeAccounts?: number
  fakeRaters?: number
  slices?: number
  goodAbove?: number
  labels?: string
  against?: string
  buckets?: number
  group?: ReadonlyMap<string, number>
  threshold?: number
  by?: 'score' | 'standing'
  scores?: boolean
}
