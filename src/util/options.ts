// Checks of the options that functions take. They use no schema library, so that `trustmesh/rank` stays quick to load.
import { quote, TrustmeshError } from '../errors.js'

/** What a value must be: a phrase that ends the sentence "It must be ...", and the test of it. */
export interface Rule {
  readonly wanted: string
  accepts(value: unknown): boolean
}

/** The error for a wrong argument or option. */
export function invalid(message: string): TrustmeshError {
  return new TrustmeshError('INVALID_INPUT', message)
}

/** Whether a value is an object other than a list. */
export function isRecord(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** A finite number that passes a test. */
export function numberWhere(wanted: string, accepts: (value: number) => boolean): Rule {
  return { wanted, accepts: (value) => Number.isFinite(value) && accepts(value as number) }
}

/** A whole number between two limits, which are included. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Rule {
  const range = most >= Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`
  return numberWhere(`a whole number ${range}`, (value) => Number.isInteger(value) && value >= least && value <= most)
}

/** One of some texts. */
export function oneOf(choices: readonly string[]): Rule {
  return { wanted: `one of ${choices.join(', ')}`, accepts: (value) => choices.includes(value as string) }
}

/** Returns the value, or throws an error that begins with `what`, such as "The radius". */
export function check<Value>(value: Value, what: string, { wanted, accepts }: Rule): Value {
  if (accepts(value)) return value
  throw invalid(`${what} must be ${wanted}, not ${quote(value)}`)
}

/** Checks an option that may be left out. */
export function checkOption(name: string, value: unknown, rule: Rule): void {
  if (value !== undefined) check(value, `The option ${name}`, rule)
}

/** Checks a whole number. Both limits are included. */
export function checkCount(value: number, what: string, least: number, most?: number): number {
  return check(value, what, wholeNumber(least, most))
}

/** Checks a finite number. Both limits are included. */
export function checkRange(value: number, what: string, least: number, most = Number.POSITIVE_INFINITY): number {
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of at least ${least}`
  const rule = numberWhere(`a finite number ${range}`, (given) => given >= least && given <= most)
  return check(value, what, rule)
}

/** Refuses options that are not an object. */
export function checkOptionsObject(options: unknown): asserts options is object {
  if (isRecord(options)) return
  throw invalid(`The options must be an object, not ${Array.isArray(options) ? 'a list' : quote(options)}`)
}

/** Refuses an unknown option. A misspelt one would otherwise send a rating to the wrong topic, or skip a check. */
export function checkOptionNames<Options>(options: unknown, known: Record<keyof Options, true>): void {
  checkOptionsObject(options)
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(known, name))
  if (unknown !== undefined) throw invalid(`There is no option ${quote(unknown)}`)
}
