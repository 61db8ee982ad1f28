// Notices two peers that run at once with one key. Each link from one ends the other's, so their runs take turns.
import type { Context } from '../context.js'
import { NEVER } from '../events.js'

const MAX_REMEMBERED_PEERS = 1024
/** A link's word that this peer's key is shared holds for this long. */
const REPORT_MS = 10 * 60_000

function remember<Value>(map: Map<string, Value>, peer: string, value: Value): void {
  map.delete(peer)
  if (map.set(peer, value).size > MAX_REMEMBERED_PEERS) map.delete(map.keys().next().value as string)
}

export class SharedKeys {
  /** Tells this run from others of the same key. */
  readonly run: number
  /** The last two runs of each peer that has linked, the later last. */
  private readonly runs = new Map<string, readonly number[]>()
  /** When each link said that this peer's key is shared. */
  private readonly reports = new Map<string, number>()

  constructor(private readonly context: Context) {
    this.run = 1 + Math.floor(context.random() * 2 ** 28)
  }

  /** The links that have lately said that another peer runs with this key. */
  get reporters(): string[] {
    return [...this.reports.keys()].filter((peer) => this.isReportedBy(peer))
  }

  /** Returns whether this is a run that another has come in between. After a restart, the earlier one never returns. */
  see(peer: string, run: number): boolean {
    const runs = this.runs.get(peer) ?? []
    if (run === runs.at(-1)) return false
    remember(this.runs, peer, [...runs.slice(-1), run])
    return run === runs[0]
  }

  report(peer: string): void {
    if (this.reporters.length === 0) this.context.effects.push({ type: 'shared-key', peer })
    remember(this.reports, peer, this.context.now)
  }

  isReportedBy(peer: string): boolean {
    return this.context.now - (this.reports.get(peer) ?? -NEVER) < REPORT_MS
  }
}
