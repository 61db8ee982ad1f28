// What passes between the daemon's thread and the federation's.
import type { Tuning } from './protocol/settings.js'
import type { Terms } from './protocol/terms.js'

export interface EngineInit {
  /** The folder of the federation's database. */
  readonly path: string
  readonly terms: Terms
  readonly self: number
  readonly tuning?: Partial<Tuning>
}

/** News of a member's stream. Each stream has a number, so that what was meant for an earlier one is dropped. */
export type StreamEvent =
  | { type: 'link'; member: number; stream: number | undefined }
  | { type: 'frame'; member: number; frame: Uint8Array }
  /** So many bytes have been sent, and as many more may be queued. */
  | { type: 'sent'; member: number; stream: number; bytes: number }

/** What the federation's thread can ask of the daemon's. */
export interface HostCalls {
  send(outgoing: { member: number; stream: number; frame: Uint8Array }): void
  log(entry: { level: LogLevel; message: string; details: object }): void
}

export type LogLevel = 'debug' | 'info' | 'warn' | 'error'
