import { Nicknames } from '../../store/nicknames.js'
import { type Pin, Pins } from '../../store/pins.js'
import type { Runtime } from '../runtime.js'
import { LocalViews } from './local-views.js'
import { ProofDesk } from './proof-desk.js'

/** What a started service keeps for the local view, nicknames and proofs. */
export class Insight {
  readonly localViews: LocalViews

  private constructor(
    private readonly runtime: Runtime,
    readonly pins: Pins,
    readonly nicknames: Nicknames,
  ) {
    this.localViews = new LocalViews(runtime, pins)
    const desk = new ProofDesk(runtime)
    runtime.peering.answerProof = (peer, query) => desk.answer(peer, query)
  }

  static async open(runtime: Runtime): Promise<Insight> {
    const { database } = runtime.store
    return new Insight(runtime, await Pins.load(database), await Nicknames.load(database))
  }

  /** What overrules a subject's value in the local view, if anything does. */
  pinOf(topic: string, subject: string): Pin | undefined {
    const pin = this.pins.list(topic).find((candidate) => candidate.subject === subject)
    const rating = this.runtime.ratings.of(topic).get(subject)
    if (pin?.cap === false || rating === undefined || rating.value > 0) return pin
    return { subject, value: 0, cap: false, time: rating.time }
  }

  async flush(): Promise<void> {
    await Promise.all([this.pins.turns.flush(), this.nicknames.turns.flush()])
  }
}
