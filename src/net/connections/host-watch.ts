import { networkInterfaces } from 'node:os'

/** The time of day and the timers' clock part by more than this only in a sleep, or when the clock is set. */
const JUMP_MS = 30_000

function addressesOfHost(): string {
  try {
    const interfaces = Object.values(networkInterfaces()).flatMap((entries) => entries ?? [])
    return String(interfaces.map(({ address }) => address).sort())
  } catch {
    // A sandbox may hide them.
    return ''
  }
}

/** Notices what ends connections without a word: a change of this machine's addresses, or a sleep. */
export class HostWatch {
  private addresses = addressesOfHost()
  private clockLeadMs = Date.now() - performance.now()

  /** Whether either has happened since the last call. */
  hasChanged(): boolean {
    const [addresses, clockLeadMs] = [addressesOfHost(), Date.now() - performance.now()]
    const hasChanged = addresses !== this.addresses || Math.abs(clockLeadMs - this.clockLeadMs) > JUMP_MS
    this.addresses = addresses
    this.clockLeadMs = clockLeadMs
    return hasChanged
  }
}
