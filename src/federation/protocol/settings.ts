import { MAX_CHUNK_SUBJECTS } from './flow.js'

/** What members may choose for themselves. */
export interface Tuning {
  /** The best subjects of each other member to keep, for answering while it is away. */
  readonly standby: number
  /** How long a member waits for its turn. Then it solves regardless, so there is no barrier. */
  readonly patienceMs: number
  /** How long a changed rating waits for more. */
  readonly coalesceMs: number
  /** The first wait before something is sent again. It doubles up to `maxRetryMs`. */
  readonly retryMs: number
  readonly maxRetryMs: number
  /** A member that owes a reply and says nothing for this long counts as away. */
  readonly silenceMs: number
  /** While ratings change without a pause, the standby copies are still renewed this often. */
  readonly standbyAgeMs: number
  /**
   * After a first burst, each entry of a standby copy delays the next copy by this, since copies are far larger than
   * flows.
   */
  readonly standbyEntryMs: number
  readonly chunkSubjects: number
  /** The solves after each disturbance that use the aggregation step. Plain ones follow, which cannot fail to converge. */
  readonly aggregatedSteps: number
}

/** `aggregatedSteps` is measured in docs/benchmarks/federation.md. The rest are guesses. */
export const DEFAULT_TUNING: Tuning = {
  standby: 10_000,
  patienceMs: 3000,
  coalesceMs: 100,
  retryMs: 5000,
  maxRetryMs: 60_000,
  silenceMs: 15_000,
  standbyAgeMs: 60_000,
  standbyEntryMs: 1,
  chunkSubjects: MAX_CHUNK_SUBJECTS,
  aggregatedSteps: 12,
}
