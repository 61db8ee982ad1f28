import type { PrivateKey } from '@libp2p/interface'
import type { OldKey, ReputationInit } from '../service/interface.js'

/** Where a node that `createNode` makes keeps its key and its store. */
export interface NodeStorage {
  /** The settings that lead the service to its store. */
  readonly place: Pick<ReputationInit, 'path' | 'database'>
  /** The stored key, which is made on first use. */
  loadKey(): Promise<PrivateKey>
  /** Some may have neither moved nor been retired, after a rotation that was cut off. */
  loadOldKeys(current: PrivateKey): Promise<OldKey[]>
  /** Cut off at any point, it leaves the old current key or the new one, and loses no key. */
  saveKeys(oldKeys: readonly OldKey[], current?: PrivateKey): Promise<void>
  /** Called once the node has started. */
  markStarted(): Promise<void>
  /** Called once the node has stopped, or has failed to start. */
  close(): Promise<void>
}
