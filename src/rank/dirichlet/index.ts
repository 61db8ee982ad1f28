export {
  prInferRanking,
  prTrustedFriends,
  prTrustNetwork,
  prValidation,
  type TrustedFriendsOptions,
  type ValidationOptions,
} from './applications.js'
export { type ApproxDirichOptions, type ApproxDirichResult, approxDirichPR, type PushOptions } from './approx.js'
export type { RawResult } from './result.js'
