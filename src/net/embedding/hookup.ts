import { TrustmeshError } from '../../errors.js'
import { toPretrustWeights } from '../../graph/rating.js'
import type { ReputationComponents } from '../components.js'
import type { Reputation, ReputationInit, StandingOptions, Subject } from '../reputation.js'
import { toStandingOptions } from './standings.js'

/** What `reputation()` returns. */
export type ReputationFactory = (components: ReputationComponents) => Reputation

/** A service from its start until `signal` says that it has stopped. */
export interface Run {
  readonly service: Reputation
  readonly components: ReputationComponents
  readonly signal: AbortSignal
}

const hookups = new WeakMap<ReputationFactory, Hookup>()

/**
 * Leads from a factory to its running service, since libp2p wants the adapters before it makes any service.
 * A factory names one store, so at most one of its services runs at a time.
 */
export class Hookup {
  private readonly listeners: ((run: Run) => void)[] = []
  private run: Run | undefined

  constructor(
    factory: ReputationFactory,
    readonly init: ReputationInit,
  ) {
    hookups.set(factory, this)
  }

  get running(): Run | undefined {
    return this.run?.signal.aborted ? undefined : this.run
  }

  started(run: Run): void {
    this.run = run
    for (const listener of this.listeners) listener(run)
  }

  onEachRun(listener: (run: Run) => void): void {
    this.listeners.push(listener)
    if (this.running) listener(this.running)
  }
}

/** One view of a factory's service, as an adapter sees it. */
export class WatchedView {
  readonly options: Required<StandingOptions>
  readonly hookup: Hookup

  constructor(factory: ReputationFactory, options: StandingOptions) {
    const hookup = hookups.get(factory)
    if (hookup === undefined) throw new TrustmeshError('INVALID_INPUT', 'An adapter takes what reputation() returned')
    this.hookup = hookup
    this.options = toStandingOptions(options, toPretrustWeights(hookup.init.pretrust ?? []).size > 0)
    // Asking makes the service follow the topic before the first peer comes.
    hookup.onEachRun(({ service }) => this.standing(service.id))
  }

  standing(subject: Subject): number {
    return this.hookup.running?.service.standing(subject, this.options) ?? 0
  }

  onChange({ service, signal }: Run, listener: () => void): void {
    const { topic, view } = this.options
    service.addEventListener(
      'scores:change',
      ({ detail }) => detail.topic === topic && detail.view === view && listener(),
      { signal },
    )
  }
}
