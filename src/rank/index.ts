/**
 * Ranks a graph of ratings in this process: EigenTrust, PageRank, TrustRank and related methods, and measures of how
 * good a ranking is. It does no I/O, and loads no other package. Begin with `rank`.
 *
 * @packageDocumentation
 */

export { type ErrorCode, TrustmeshError } from '../errors.js'
export { buildGraph, GraphBuilder } from '../graph/builder.js'
export type { Graph } from '../graph/graph.js'
export type { Edge, Pretrust } from '../graph/rating.js'
export * from './dirichlet/index.js'
export * from './evaluation/index.js'
export * from './hubs/index.js'
export { IncrementalRank, type IncrementalRankOptions } from './incremental/incremental-rank.js'
export type { Algorithm, RankOptions, SeedOptions, Solver, TrustRule, Verdict } from './options.js'
export { proposeSeeds, rank } from './rank.js'
export type { RankResult, RankScore, Result, Score } from './result.js'
export type { StandingModel } from './standing/formula.js'
