import { quote, type TrustmeshError } from '../errors.js'
import {
  checkOption,
  checkOptionsObject,
  invalid,
  isRecord,
  numberWhere,
  oneOf,
  type Rule,
  wholeNumber,
} from '../util/options.js'
import {
  ALGORITHMS,
  type Algorithm,
  DEFAULT_MU,
  DEFAULT_TOLERANCE,
  type RankOptions,
  SOLVERS,
  type Solver,
  TRUST_RULES,
} from './options.js'
import { DEFAULT_DAMPING } from './result.js'
import { STANDING_MODELS } from './standing/formula.js'

const DEFAULT_MAX_ITERATIONS = 100_000
const BLOCK_SOLVERS: readonly Solver[] = ['full-aggregation', 'partial-aggregation', 'blockrank', 'dpc']
const NORMALISED_WALKS: readonly Algorithm[] = ['eigentrust', 'pagerank', 'inverse-pagerank']

type Defaulted = 'algorithm' | 'solver' | 'damping' | 'tolerance' | 'maxIterations' | 'mu' | 'rule' | 'seed' | 'raw'

/** Options that have been checked and filled in, and the place where warnings collect. */
export type Settings = RankOptions & Required<Pick<RankOptions, Defaulted>> & { warnings: string[] }

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null
const wholeFrom = (least: number): Rule => wholeNumber(least, Number.POSITIVE_INFINITY)
const POSITIVE = numberWhere('a number above 0', (value) => value > 0)
const FLAG: Rule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' }

const CHECKS: Record<keyof RankOptions, Rule> = {
  algorithm: oneOf(ALGORITHMS),
  solver: oneOf(SOLVERS),
  rule: oneOf(TRUST_RULES),
  pretrust: { wanted: 'a list of ids or a map of weights', accepts: isObject },
  damping: numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1),
  tolerance: POSITIVE,
  iterations: wholeFrom(0),
  maxIterations: wholeFrom(1),
  start: { wanted: 'a list of scores or a map from ids to numbers', accepts: isObject },
  undirected: FLAG,
  raw: FLAG,
  top: wholeFrom(0),
  prior: numberWhere('a number of at least 0', (value) => value >= 0),
  standing: oneOf(STANDING_MODELS),
  fadeDays: POSITIVE,
  neutral: numberWhere('a finite number', () => true),
  boundary: { wanted: 'a map from ids to numbers', accepts: isRecord },
  mu: POSITIVE,
  verdicts: { wanted: 'a map from ids to "good" or "bad"', accepts: isRecord },
  seed: numberWhere('a whole number', Number.isInteger),
  blocks: {
    wanted: 'a map from ids to blocks, or a whole number of at least 1',
    accepts: (value) => isRecord(value) || wholeFrom(1).accepts(value),
  },
}

/** Refuses the combinations whose answer would mislead. */
function checkCombination(settings: Settings): void {
  const { algorithm, solver, rule } = settings
  if (settings.boundary && algorithm !== 'dirichlet') throw invalid('A boundary needs the algorithm dirichlet')
  if (settings.fadeDays && settings.standing === 'shares')
    throw invalid('A fade needs the standing weighted, not shares')
  if (settings.verdicts && algorithm !== 'trustrank') throw invalid('Verdicts need the algorithm trustrank')
  if (rule !== 'pagerank' && algorithm !== 'trustrank') throw invalid(`The rule ${rule} needs the algorithm trustrank`)
  if (settings.raw && ['hits', 'dirichletrank', 'twostage'].includes(algorithm)) {
    throw invalid(`The algorithm ${algorithm} has no raw vector`)
  }
  const isUndamped = settings.damping === 1 && rule === 'pagerank'
  if (isUndamped && settings.raw)
    throw invalid('The damping must be below 1 for a raw vector, which has no source at 1')
  if (solver === 'auto' || solver === 'power') return
  const refuse = (what: string): TrustmeshError => invalid(`${what} needs the solver auto or power, not ${solver}`)
  if (settings.iterations !== undefined) throw refuse('A fixed count of iterations')
  if (algorithm === 'hits') throw refuse('The algorithm hits')
  if (rule !== 'pagerank') throw refuse(`The rule ${rule}`)
  if (isUndamped && NORMALISED_WALKS.includes(algorithm)) throw refuse('Damping 1')
}

function warnOfUnused(options: RankOptions, { algorithm, solver, rule, warnings }: Settings): void {
  const unused = (name: keyof RankOptions, by: string, usual?: number): void => {
    if (options[name] !== undefined && options[name] !== usual)
      warnings.push(`The option ${name} has no effect on ${by}.`)
  }
  if (algorithm !== 'dirichletrank' && algorithm !== 'twostage') unused('mu', algorithm, DEFAULT_MU)
  if (algorithm === 'dirichletrank' || algorithm === 'hits') unused('damping', algorithm, DEFAULT_DAMPING)
  if (algorithm === 'hits') unused('pretrust', algorithm)
  if (rule !== 'pagerank') unused('start', `the rule ${rule}`)
  if (!BLOCK_SOLVERS.includes(solver)) unused('blocks', `the solver ${solver}`)
}

export function toSettings(options: RankOptions): Settings {
  checkOptionsObject(options)
  const warnings: string[] = []
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(CHECKS, name)) checkOption(name, value, CHECKS[name as keyof RankOptions])
    else if (value !== undefined) warnings.push(`There is no option ${quote(name)}, so it has no effect.`)
  }
  const { algorithm = 'eigentrust', solver = 'auto', rule = 'pagerank' } = options
  const settings: Settings = {
    ...options,
    algorithm,
    rule,
    solver: solver === 'auto' && options.iterations !== undefined ? 'power' : solver,
    damping: options.damping ?? (rule === 'splitting' ? 1 : DEFAULT_DAMPING),
    tolerance: options.tolerance ?? DEFAULT_TOLERANCE,
    maxIterations: options.maxIterations ?? DEFAULT_MAX_ITERATIONS,
    mu: options.mu ?? DEFAULT_MU,
    seed: options.seed ?? 1,
    raw: options.raw === true || algorithm === 'trustrank' || algorithm === 'dirichlet',
    warnings,
  }
  checkCombination(settings)
  warnOfUnused(options, settings)
  return settings
}
