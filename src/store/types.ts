import type { AbstractLevel } from 'abstract-level'

/** Any abstract-level database. Its default encodings do not matter, since each call names its own. */
// biome-ignore lint/suspicious/noExplicitAny: databases differ in these parameters, which are invariant.
export type Database = AbstractLevel<any, any, any>

/** One operation of a batch. */
export type Write = { type: 'put'; key: string; value: Uint8Array } | { type: 'del'; key: string }
