export { type PartialVector, type PartialVectorOptions, partialVector } from './partial.js'
export { composeFromHubs, type HubsSkeleton, hubsSkeleton } from './skeleton.js'
