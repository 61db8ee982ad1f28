import { networkState } from '#platform/util/runtime'

/** The time of day and the timers' clock part by more than this only in a sleep, or when the clock is set. */
const JUMP_MS = 30_000

/** Notices what ends connections without a word: a change of this machine's addresses, or a sleep. */
export class HostWatch {
  private addresses = networkState()
  private clockLeadMs = Date.now() - performance.now()

  /** Whether either has happened since the last call. */
  hasChanged(): boolean {
    const [addresses, clockLeadMs] = [networkState(), Date.now() - performance.now()]
    const hasChanged = addresses !== this.addresses || Math.abs(clockLeadMs - this.clockLeadMs) > JUMP_MS
    this.addresses = addresses
    this.clockLeadMs = clockLeadMs
    return hasChanged
  }
}
