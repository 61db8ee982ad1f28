import { checkOptionNames, quote, TrustmeshError } from '../errors.js'
import type { ExplainOptions, PinOptions, ProveOptions } from './insight-types.js'
import type { ExchangeOptions, RateOptions, ScoresOptions } from './interface.js'
import type { GraphOptions } from './views/trust-graph.js'

type AnyOptions = ExchangeOptions &
  ExplainOptions &
  GraphOptions &
  PinOptions &
  ProveOptions &
  RateOptions &
  ScoresOptions

/** One list for all methods, so that a program can pass the same object to several. */
const KNOWN: Record<keyof AnyOptions, true> = {
  add: true,
  boundary: true,
  boundaryTopic: true,
  cap: true,
  fetch: true,
  maxStatements: true,
  offset: true,
  paths: true,
  pinRadius: true,
  pretrust: true,
  radius: true,
  signal: true,
  top: true,
  topic: true,
  view: true,
  weight: true,
}

export function checkOptions(options: unknown): void {
  checkOptionNames<AnyOptions>(options, KNOWN)
}

export function toCount(name: string, value: number | undefined): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= 0)) return value
  throw new TrustmeshError('INVALID_INPUT', `${name} must be a whole number, 0 or more, not ${quote(value)}`)
}
