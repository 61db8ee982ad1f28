// What passes between the daemon's thread and the federation's.
import type { ErrorCode } from '../errors.js'
import type { Engine } from './engine.js'
import type { Tuning } from './protocol/settings.js'
import type { Terms } from './protocol/terms.js'

export interface EngineInit {
  /** The folder of the federation's database. */
  readonly path: string
  readonly terms: Terms
  readonly self: number
  readonly tuning?: Partial<Tuning>
}

export type Calls = Engine['calls']

export interface Failure {
  code: ErrorCode | undefined
  message: string
}

/** A `stream` numbers a member's streams, so that what was meant for an earlier one is dropped. */
export type ToEngine =
  | { type: 'call'; id: number; method: keyof Calls; argument: unknown }
  | { type: 'link'; member: number; stream: number | undefined }
  | { type: 'frame'; member: number; frame: Uint8Array }
  | { type: 'room'; member: number; stream: number; bytes: number }

export type FromEngine =
  /** Id 0 answers the start. */
  | { type: 'reply'; id: number; result?: unknown; failure?: Failure }
  | { type: 'frame'; member: number; stream: number; frame: Uint8Array }
  | { type: 'log'; level: LogLevel; message: string; details: object }

export type LogLevel = 'debug' | 'info' | 'warn' | 'error'
