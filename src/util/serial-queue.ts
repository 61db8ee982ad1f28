/** Runs changes one after another, so that each sees what the last one wrote. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve()

  take<Result>(change: () => Promise<Result>): Promise<Result> {
    const done = this.last.then(change)
    this.last = done.catch(() => {})
    return done
  }

  /** Resolves once the changes asked for so far have been made. */
  async flush(): Promise<void> {
    await this.last
  }
}
