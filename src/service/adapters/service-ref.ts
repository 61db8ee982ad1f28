import { TrustmeshError } from '../../errors.js'
import { toPretrustWeights } from '../../graph/rating.js'
import type { ReputationComponents } from '../../net/components.js'
import type { Reputation, ReputationInit } from '../interface.js'
import type { StandingOptions, Subject } from '../options.js'
import { toStandingOptions } from '../views/standings.js'

/** What `reputation()` returns. */
export type ReputationFactory = (components: ReputationComponents) => Reputation

/** A service from its start until `signal` says that it has stopped. */
export interface Run {
  readonly service: Reputation
  readonly components: ReputationComponents
  readonly signal: AbortSignal
}

const serviceRefs = new WeakMap<ReputationFactory, ServiceRef>()

/**
 * Leads from a factory to its running service, since libp2p wants the adapters before it makes any service.
 * A factory names one store, so at most one of its services runs at a time.
 */
export class ServiceRef {
  private readonly listeners: ((run: Run) => void)[] = []
  private run: Run | undefined

  constructor(
    factory: ReputationFactory,
    readonly init: ReputationInit,
  ) {
    serviceRefs.set(factory, this)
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
  readonly serviceRef: ServiceRef

  constructor(factory: ReputationFactory, options: StandingOptions) {
    const serviceRef = serviceRefs.get(factory)
    if (serviceRef === undefined)
      throw new TrustmeshError('INVALID_INPUT', 'An adapter takes what reputation() returned')
    this.serviceRef = serviceRef
    this.options = toStandingOptions(options, toPretrustWeights(serviceRef.init.pretrust ?? []).size > 0)
    // Asking makes the service follow the topic before the first peer comes.
    serviceRef.onEachRun(({ service }) => this.standing(service.id))
  }

  standing(subject: Subject): number {
    return this.serviceRef.running?.service.standing(subject, this.options) ?? 0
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
