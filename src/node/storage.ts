import type { PrivateKey } from '@libp2p/interface'
import type { ReputationInit } from '../service/interface.js'

/** Where a node that `createNode` makes keeps its key and its store. */
export interface NodeStorage {
  /** The settings that lead the service to its store. */
  readonly place: Pick<ReputationInit, 'path' | 'database'>
  /** The stored key, which is made on first use. */
  loadKey(): Promise<PrivateKey>
  /** Called once the node has started. */
  markStarted(): Promise<void>
  /** Called once the node has stopped, or has failed to start. */
  close(): Promise<void>
}
