// For the node alone: no entry point exports these.
export {
  type Amounts,
  type Breakdown,
  type Contribution,
  type ExplainOptions,
  type Explanation,
  explain,
  explainByRater,
  type Path,
} from './explain.js'
export { BOUNDARIES, type BoundaryName, type LocalViewOptions } from './local-options.js'
export { type LocalView, localView } from './local-view.js'
export { provenScore } from './proof-check.js'
export { type ChosenProof, chooseProof, DEFAULT_PROOF_AUTHORS, type ProofOptions } from './proof-choice.js'
export type { Model, RatingList, RawVector, Request, Search, Sources, Standpoint } from './sources.js'
