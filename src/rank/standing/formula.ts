/** How standing is found: by weighing complaints and passing on only what they leave, or from `score` and `distrust` alone. */
export const STANDING_MODELS = ['weighted', 'shares'] as const
/** How `standing` is found: `weighted` weighs complaints, and `shares` uses `score` and `distrust` alone. */
export type StandingModel = (typeof STANDING_MODELS)[number]

// Measured in docs/evaluation.md: prediction gains little below this, and fake identities gain in proportion.
const SHARE_OF_MEAN_SCORE = 0.05
const LARGE_VIEW_SUBJECTS = 10_000

/**
 * The prior for a view in which `subjectCount` subjects have a positive score: a twentieth of their mean score.
 * In a large view it falls only with the square root, because anyone who is trusted at all can add subjects.
 */
export function defaultPrior(subjectCount: number): number {
  const count = Math.max(subjectCount, 1)
  return SHARE_OF_MEAN_SCORE / Math.min(count, Math.sqrt(count * LARGE_VIEW_SUBJECTS))
}

/** The balance of the evidence for and against a subject, from -1 to 1. */
export function standingOf(score: number, distrust: number, prior: number): number {
  // Only the local view has negative scores, and their size is evidence too.
  const evidence = Math.abs(score) + distrust
  return evidence === 0 ? 0 : (score - distrust) / (evidence + prior)
}
