import { equivocation, lyingFragments, replay } from './deceit.js'
import { dirichletRankExperiments } from './dirichletrank.js'
import { fileSharing } from './file-sharing.js'
import { history } from './history.js'
import type { ScenarioName } from './names.js'
import { collusion, linkFarm, slander, sybilClique } from './rating-attacks.js'
import type { ScenarioOptions, ScenarioResult } from './scenario.js'
import { Stage } from './stage.js'

type Scenario = (options: ScenarioOptions) => Promise<ScenarioResult>

function staged(attack: (stage: Stage) => ScenarioResult): Scenario {
  return async (options) => attack(new Stage(options, await options.readPopulation?.()))
}

export const SCENARIO_BY_NAME: Record<ScenarioName, Scenario> = {
  'link-farm': staged(linkFarm),
  collusion: staged(collusion),
  'sybil-clique': staged(sybilClique),
  'lying-fragments': staged(lyingFragments),
  slander: staged(slander),
  equivocation: staged(equivocation),
  replay: staged(replay),
  history: async (options) => history(await options.readEdges?.(), options),
  'file-sharing': async (options) => fileSharing(options),
  dirichletrank: async (options) => dirichletRankExperiments(await options.readGraph?.(), options),
}
