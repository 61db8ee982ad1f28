export const SCENARIOS = [
  'link-farm',
  'collusion',
  'sybil-clique',
  'lying-fragments',
  'slander',
  'equivocation',
  'replay',
  'file-sharing',
  'dirichletrank',
  'history',
] as const
export type ScenarioName = (typeof SCENARIOS)[number]
