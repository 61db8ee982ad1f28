import type { PeerId } from '@libp2p/interface'
import { unref } from '#platform/util/runtime'
import type { StandingOptions } from '../options.js'
import { type ReputationFactory, type Run, WatchedView } from './service-ref.js'

/** Only connected peers' tags are kept true, so those of the others must lapse. */
const TAG_LIFETIME_MS = 3600_000
/** The highest value that libp2p allows a tag. */
const FULL_VALUE = 100

/** Keeps the connected peers' tags in step with one view, for one run of the service. */
class Tagger {
  private readonly name: string
  /** The connected peers' tags as last written, with 0 for none. */
  private readonly written = new Map<string, number>()

  constructor(
    private readonly view: WatchedView,
    private readonly run: Run,
  ) {
    this.name = `trustmesh-standing/${view.options.view}/${view.options.topic}`
  }

  start(): void {
    const { components, signal } = this.run
    components.events.addEventListener('peer:connect', ({ detail }) => this.tag(detail), { signal })
    components.events.addEventListener('peer:disconnect', ({ detail }) => this.written.delete(detail.toString()), {
      signal,
    })
    this.view.onChange(this.run, () => this.tagAll())
    const renewal = unref(
      setInterval(() => {
        this.written.clear()
        this.tagAll()
      }, TAG_LIFETIME_MS / 2),
    )
    signal.addEventListener('abort', () => clearInterval(renewal))
    this.tagAll()
  }

  private tagAll(): void {
    for (const { remotePeer } of this.run.components.connectionManager.getConnections()) this.tag(remotePeer)
  }

  private tag(peer: PeerId): void {
    const id = peer.toString()
    const value = Math.max(0, Math.ceil(FULL_VALUE * this.view.standing(id)))
    if (this.written.get(id) === value) return
    this.written.set(id, value)
    const { components, service, signal } = this.run
    // The peer store makes one peer's changes in the order of the calls.
    const tags = { [this.name]: value > 0 ? { value, ttl: TAG_LIFETIME_MS } : undefined }
    components.peerStore.merge(peer, { tags }).catch((detail) => {
      this.written.delete(id)
      if (!signal.aborted) service.safeDispatchEvent('task:fail', { detail })
    })
  }
}

/** Tags each connected peer of positive standing with that standing in percent, so that libp2p closes others first. */
export function tagPeers(trust: ReputationFactory, options: StandingOptions = {}): void {
  const view = new WatchedView(trust, options)
  view.serviceRef.onEachRun((run) => new Tagger(view, run).start())
}
