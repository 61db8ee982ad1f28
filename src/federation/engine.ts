import { messageOf, TrustmeshError } from '../errors.js'
import type { Remote } from '../util/worker-rpc.js'
import type { EngineInit, HostCalls, LogLevel, StreamEvent } from './calls.js'
import { type ImportPart, MemberRatings, type RatingsRequest } from './member-ratings.js'
import type { Question } from './protocol/answers.js'
import { Member } from './protocol/member.js'
import type { FederatedResult } from './protocol/results.js'
import { statusOf } from './status.js'
import { FederationStore } from './store.js'

/** Frames for one member that may wait for its stream. No more are made until some have gone. */
const WINDOW_BYTES = 512 * 1024
/** What is held from the others is saved no more often than this. */
const SAVE_INTERVAL_MS = 10_000

/** A monotonic clock, so that a change of the system's time neither fires nor delays a timer. */
const clock = (): number => Math.round(performance.timeOrigin + performance.now())

/** What the daemon's thread can ask of the federation's. */
export type EngineCalls = Engine['calls']

/** Drives a member: gives it the time and its store, and makes its frames as fast as the streams take them. */
export class Engine {
  readonly calls = {
    status: () => statusOf(this.member, this.problems, this.refused),
    query: (question: Question) => this.query(question),
    share: () => this.member.share(clock()),
    rate: (rating: Parameters<MemberRatings['rate']>[0]) => this.ratings.rate(rating),
    import: (part: ImportPart) => this.ratings.import(part),
    abandon: (id: string) => this.ratings.abandon(id),
    prune: () => this.ratings.prune(),
    ratings: (request: RatingsRequest) => this.ratings.list(request),
    streamEvent: (event: StreamEvent) => this.handle(event),
    stop: () => this.stop(),
  }

  private readonly ratings: MemberRatings
  private readonly streams = new Map<number, { stream: number; freeBytes: number }>()
  private readonly problems = new Map<number, string>()
  /** For each member, what was last saved and last logged of it. */
  private readonly saved = new Map<number, string>()
  private readonly logged = new Map<number, string>()
  private refused = 0
  private wasConverged = false
  private saveAt = 0
  private saving: Promise<void> = Promise.resolve()
  private timer: NodeJS.Timeout | undefined
  private isDue = false
  private isStopped = false

  private constructor(
    private readonly member: Member,
    private readonly store: FederationStore,
    private readonly host: Remote<HostCalls>,
  ) {
    this.ratings = new MemberRatings(store, member.block.directory, {
      changed: () => {
        member.ratingsChanged(clock())
        this.wake()
      },
      failed: (error) => this.log('error', "Could not compact the federation's store", { cause: messageOf(error) }),
    })
  }

  static async start({ path, ...init }: EngineInit, host: Remote<HostCalls>): Promise<Engine> {
    const { store, epoch } = await FederationStore.open(path, Date.now())
    const member = new Member({ ...init, ratings: store.ratings, epoch }, clock())
    const engine = new Engine(member, store, host)
    for (const other of member.remotes.keys()) {
      const { name } = init.terms.members[other]
      try {
        member.restore(other, await store.held(name))
      } catch (error) {
        engine.log('warn', "A member's saved flow is damaged", { member: name, cause: messageOf(error) })
      }
      engine.saved.set(other, engine.heldOf(other))
    }
    engine.wake()
    return engine
  }

  private query(question: Question): Promise<FederatedResult> {
    this.wake()
    return new Promise((done) => this.member.query(question, clock(), done))
  }

  private handle(message: StreamEvent): void {
    const { member } = message
    if (message.type === 'frame') this.receive(member, message.frame)
    else if (message.type === 'sent') {
      const open = this.streams.get(member)
      if (open?.stream === message.stream) open.freeBytes += message.bytes
    } else {
      const { stream } = message
      if (stream === undefined) this.streams.delete(member)
      else this.streams.set(member, { stream, freeBytes: WINDOW_BYTES })
      this.problems.delete(member)
      this.member.connected(member, stream !== undefined, clock())
    }
    this.wake()
  }

  /** Has the member do what is due, after the messages that are waiting. */
  private wake(): void {
    if (this.isDue) return
    this.isDue = true
    setImmediate(() => {
      this.isDue = false
      if (!this.isStopped) this.drive()
    })
  }

  private receive(member: number, frame: Uint8Array): void {
    try {
      this.member.receive(member, frame, clock())
    } catch (error) {
      if (!(error instanceof TrustmeshError)) throw error
      this.refused++
      const details = { member: this.member.terms.members[member].name, cause: error.message }
      this.log(this.problems.has(member) ? 'debug' : 'warn', 'Refused a frame from a member', details)
      this.problems.set(member, error.message)
    }
  }

  private drive(): void {
    const { member } = this
    member.tick(clock())
    for (const [other, open] of this.streams) {
      while (open.freeBytes > 0) {
        const frame = member.take(other, clock())
        if (!frame) break
        open.freeBytes -= frame.length
        // The frame may be a slice of a pooled buffer. Copying it keeps the whole pool from being sent.
        this.host.notify('send', { member: other, stream: open.stream, frame: new Uint8Array(frame) })
      }
    }
    this.logChanges()
    const now = clock()
    const isSaveWanted = member.settled && this.unsaved().length > 0
    if (isSaveWanted && now >= this.saveAt) this.save()
    const wakeAt = Math.min(member.wakeAt(now), isSaveWanted ? this.saveAt : Number.POSITIVE_INFINITY)
    clearTimeout(this.timer)
    if (Number.isFinite(wakeAt)) this.timer = setTimeout(() => this.wake(), wakeAt - now)
  }

  private heldOf(other: number): string {
    const { link, standby } = this.member.remotes.get(other) ?? {}
    const { stamp } = this.member.block.inflows[other].flow
    return [stamp.epoch, stamp.version, link?.reportEpoch, link?.report?.sequence, standby?.report.sequence].join()
  }

  private unsaved(): number[] {
    return [...this.member.remotes.keys()].filter((other) => this.saved.get(other) !== this.heldOf(other))
  }

  private save(): void {
    this.saveAt = clock() + SAVE_INTERVAL_MS
    this.saving = this.saving
      .then(async () => {
        for (const other of this.unsaved()) {
          const held = this.heldOf(other)
          await this.store.saveHeld(this.member.terms.members[other].name, [...this.member.save(other)])
          this.saved.set(other, held)
        }
      })
      .catch((error) => this.log('error', "Could not save the other members' flows", { cause: messageOf(error) }))
  }

  private async stop(): Promise<void> {
    this.isStopped = true
    clearTimeout(this.timer)
    this.save()
    await this.saving
    await this.store.close()
  }

  private logChanges(): void {
    const { remotes, terms, converged, iteration } = this.member
    for (const [other, { link }] of remotes) {
      const { differences = [], isLive } = link
      const state = isLive ? 'is present' : differences.length > 0 ? 'has other settings' : 'is away'
      if (state === (this.logged.get(other) ?? 'is away')) continue
      this.logged.set(other, state)
      const details = { member: terms.members[other].name, ...(differences.length > 0 && { differences }) }
      this.log(isLive ? 'info' : 'warn', `A member ${state}`, details)
    }
    if (converged && !this.wasConverged) {
      this.log('debug', 'The federation has converged', { errorBound: iteration.errorBound })
    }
    this.wasConverged = converged
  }

  private log(level: LogLevel, message: string, details: object): void {
    this.host.notify('log', { level, message, details })
  }
}
