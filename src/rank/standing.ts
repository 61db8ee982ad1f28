/** The prior for a view in which `subjectCount` subjects have a score. */
export function defaultPrior(subjectCount: number): number {
  return 0.1 / Math.max(subjectCount, 1)
}

export function standingOf(score: number, distrust: number, prior: number): number {
  // Only the local view has negative scores, and their size is evidence too.
  const evidence = Math.abs(score) + distrust
  return evidence === 0 ? 0 : (score - distrust) / (evidence + prior)
}
