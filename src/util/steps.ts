/** Work that yields wherever a page may attend to other things, and then returns its result. */
export type Steps<Result> = Generator<void, Result, void>

/** Does all the steps at once. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next()
    if (done) return value
  }
}

/** Work that has no pause. It begins with the first step. */
// biome-ignore lint/correctness/useYield: that is the point.
export function* inOneStep<Result>(work: () => Result): Steps<Result> {
  return work()
}
