import { Nicknames } from '../store/nicknames.js'
import { type Pin, Pins } from '../store/pins.js'
import type { Engine } from './engine.js'
import { ProofHandler } from './proofs/proof-handler.js'
import { LocalViews } from './views/local-views.js'

/** What a started service keeps for the local view, nicknames and proofs. */
export class Insight {
  readonly localViews: LocalViews

  private constructor(
    private readonly engine: Engine,
    readonly pins: Pins,
    readonly nicknames: Nicknames,
  ) {
    this.localViews = new LocalViews(engine, pins)
    const handler = new ProofHandler(engine)
    engine.network.answerProof = (peer, query) => handler.answer(peer, query)
  }

  static async open(engine: Engine): Promise<Insight> {
    const { database } = engine.store
    return new Insight(engine, await Pins.load(database), await Nicknames.load(database))
  }

  /** What overrules a subject's value in the local view, if anything does. */
  pinOf(topic: string, subject: string): Pin | undefined {
    const pin = this.pins.list(topic).find((candidate) => candidate.subject === subject)
    const rating = this.engine.ratings.of(topic).get(subject)
    if (pin?.cap === false || rating === undefined || rating.value > 0) return pin
    return { subject, value: 0, cap: false, time: rating.time }
  }

  async flush(): Promise<void> {
    await Promise.all([this.pins.queue.flush(), this.nicknames.queue.flush()])
  }
}
