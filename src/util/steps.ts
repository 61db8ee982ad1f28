/** Work that yields wherever a page may attend to other things, and then returns its result. */
export type Steps<Result> = Generator<void, Result, void>

/** Does all the steps at once. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next()
    if (done) return value
  }
}
