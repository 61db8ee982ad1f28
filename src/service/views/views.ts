import { quote, TrustmeshError } from '../../errors.js'
import type { Driver } from '../../net/driver.js'
import { renameHubs } from '../../protocol/keys/rename.js'
import { MAX_TOPICS } from '../../protocol/settings.js'
import { Scores } from '../../protocol/solver/scores.js'
import type { ScoresChange } from '../results.js'
import type { ServiceSettings } from '../settings.js'
import type { SolverHost } from '../solver/host.js'

export type Standpoint = ScoresChange['view']

/** The two standing views follow a stream of changes at this pace. */
const REFRESH_GAP_MS = 100
/** The first query of a topic or standpoint waits this long for its records. */
const FETCH_TIMEOUT_MS = 5000
const SOLVE_TIMEOUT_MS = 60_000
/** A standpoint that was asked for is followed for this long. */
const EXTRA_ROOT_MS = 3600_000
const MAX_EXTRA_ROOTS = 1024

interface TopicViews {
  /** Counts solves, so that a view can tell if it is the latest. */
  version: number
  latest: Partial<Record<Standpoint, { version: number; ownVersion: number; scores: Scores }>>
  /** The newest solve that is under way. A query and the timer share it. */
  solving: Partial<Record<Standpoint, { version: number; scores: Promise<Scores> }>>
  /** What listeners last heard of. */
  announced: Partial<Record<Standpoint, Scores>>
  timer?: NodeJS.Timeout
}

/** Keeps each topic's personal and global view solved, and composes any other weighting on demand. */
export class Views {
  private readonly topics = new Map<string, TopicViews>()
  private readonly ownWeights: ReadonlyMap<string, number>
  /** The solve that each result was taken from. */
  private readonly versions = new WeakMap<Scores, number>()
  private stopped = false

  constructor(
    private readonly settings: ServiceSettings,
    private readonly driver: Driver,
    private readonly host: SolverHost,
    private readonly listener: { changed(change: ScoresChange): void; failed(error: Error): void },
  ) {
    this.ownWeights = new Map([[settings.id, 1]])
  }

  get standpoints(): Standpoint[] {
    return this.settings.pretrust.size > 0 ? ['personal', 'global'] : ['personal']
  }

  /** The last result, however old. */
  last(topic: string, standpoint: Standpoint): Scores | undefined {
    return this.topics.get(topic)?.latest[standpoint]?.scores
  }

  /**
   * A small topic is solved first, if it has changed, and so is any topic after this peer's own change. Otherwise one
   * that is large or catching up is answered from its last solve, and `isBehind` then says so.
   */
  async current(topic: string, standpoint: Standpoint, signal?: AbortSignal): Promise<Scores> {
    const views = this.topics.get(topic)
    const last = views?.latest[standpoint]
    const state = this.driver.protocol.topics.get(topic)
    if (last && state && last.ownVersion === state.schedule.ownVersion) {
      const isCurrent = last.version === views?.version && state.solved
      if (isCurrent || this.host.isLarge(topic)) return last.scores
      if (state.isCatchingUp) return this.refresh(topic, standpoint)
    }
    await this.prepare(topic, [], signal)
    return this.refresh(topic, standpoint)
  }

  /** Whether this peer knows of a newer record than these scores rest on. */
  isBehind(topic: string, scores: Scores): boolean {
    const state = this.driver.protocol.topics.get(topic)
    return state === undefined || state.hasNews || (this.versions.get(scores) ?? 0) !== this.topics.get(topic)?.version
  }

  /** For the hubs, or any of this peer's trustees, this needs no traffic. Other standpoints are fetched first. */
  async compose(topic: string, weights: ReadonlyMap<string, number>, signal?: AbortSignal): Promise<Scores> {
    const rootsOf = (): string[] => {
      const hubs = this.startOf(this.settings.pretrust)
      return [...this.startOf(weights).keys()].filter((id) => id !== this.settings.id && !hubs.has(id))
    }
    const roots = rootsOf()
    await this.prepare(topic, roots, signal)
    // A standpoint may turn out to have moved.
    if (`${rootsOf()}` !== `${roots}`) await this.prepare(topic, rootsOf(), signal)
    return this.solve(topic, weights)
  }

  /** The weights of some hubs, by their current ids. */
  startOf(hubs: ReadonlyMap<string, number>): ReadonlyMap<string, number> {
    return renameHubs(this.driver.protocol.keyStates, hubs)
  }

  /** Waits a few seconds at most for the records that are on their way. */
  async catchUp(topic: string, signal?: AbortSignal): Promise<void> {
    const { protocol } = this.driver
    const state = protocol.topics.get(topic)
    if (state === undefined) return
    await this.driver.until(
      () => state.solved && !state.fetching && !protocol.isWaitingForReleased,
      FETCH_TIMEOUT_MS,
      signal,
    )
  }

  follow(topic: string): void {
    const { topics } = this.driver.protocol
    if (topics.has(topic)) return
    if (topics.size >= MAX_TOPICS) {
      throw new TrustmeshError(
        'LIMIT_EXCEEDED',
        `Cannot follow ${quote(topic)}: a peer follows at most ${MAX_TOPICS} topics`,
      )
    }
    this.driver.dispatch({ type: 'follow', topic })
  }

  /** The topic's solver has taken in changes. */
  solved(topic: string): void {
    const views = this.topics.get(topic) ?? { version: 0, latest: {}, solving: {}, announced: {} }
    this.topics.set(topic, views)
    views.version++
    this.scheduleRefresh(topic, views)
  }

  stop(): void {
    this.stopped = true
    for (const { timer } of this.topics.values()) clearTimeout(timer)
  }

  private async prepare(topic: string, extraRoots: string[], signal: AbortSignal | undefined): Promise<void> {
    const { driver } = this
    const known = driver.protocol.topics.get(topic)
    const newRoots = extraRoots.filter((extraRoot) => !known?.extraRoots.has(extraRoot))
    if ((known?.extraRoots.size ?? 0) + newRoots.length > MAX_EXTRA_ROOTS) {
      throw new TrustmeshError(
        'LIMIT_EXCEEDED',
        `A peer follows at most ${MAX_EXTRA_ROOTS} standpoints besides its hubs`,
      )
    }
    this.follow(topic)
    if (extraRoots.length > 0) driver.dispatch({ type: 'hold', topic, extraRoots, forMs: EXTRA_ROOT_MS })
    const state = driver.protocol.topics.get(topic)
    if (state === undefined) throw new TrustmeshError('NOT_RUNNING', 'The node has stopped')
    if (known === undefined || newRoots.length > 0) await this.catchUp(topic, signal)
    // The job that is running may have started before the change that the caller expects to see.
    for (let jobs = 0; jobs < 2 && !state.solved; jobs++) {
      const version = this.topics.get(topic)?.version
      driver.dispatch({ type: 'flush', topic })
      await driver.until(() => state.solved || this.topics.get(topic)?.version !== version, SOLVE_TIMEOUT_MS, signal)
    }
  }

  private async solve(topic: string, weights: ReadonlyMap<string, number>): Promise<Scores> {
    const version = this.topics.get(topic)?.version ?? 0
    const { raw, index } = await this.host.view(topic, weights === this.ownWeights ? weights : this.startOf(weights))
    const scores = new Scores(raw, index, this.settings.prior)
    this.versions.set(scores, version)
    return scores
  }

  private async refresh(topic: string, standpoint: Standpoint): Promise<Scores> {
    const views = this.topics.get(topic)
    if (views === undefined) throw new TrustmeshError('NOT_RUNNING', 'The node has stopped')
    const { version, latest, solving, announced } = views
    const ownVersion = this.driver.protocol.topics.get(topic)?.schedule.solvedOwnVersion ?? 0
    if (latest[standpoint]?.version === version) return latest[standpoint].scores
    if (solving[standpoint]?.version === version) return solving[standpoint].scores
    const weights = standpoint === 'global' ? this.settings.pretrust : this.ownWeights
    const solve = { version, scores: this.solve(topic, weights) }
    solving[standpoint] = solve
    const scores = await solve.scores.finally(() => {
      if (solving[standpoint] === solve) solving[standpoint] = undefined
    })
    latest[standpoint] = { version, ownVersion, scores }
    const { tolerance } = this.settings
    if (scores.differsFrom(announced[standpoint], tolerance)) {
      announced[standpoint] = scores
      const { errorBound } = scores
      this.listener.changed({ topic, view: standpoint, errorBound, converged: errorBound <= tolerance })
    }
    return scores
  }

  private scheduleRefresh(topic: string, views: TopicViews): void {
    if (this.stopped) return
    views.timer ??= setTimeout(async () => {
      const { version } = views
      try {
        for (const standpoint of this.standpoints) await this.refresh(topic, standpoint)
      } catch (error) {
        if (!this.stopped) this.listener.failed(error as Error)
      }
      views.timer = undefined
      if (views.version !== version) this.scheduleRefresh(topic, views)
    }, REFRESH_GAP_MS)
  }
}
