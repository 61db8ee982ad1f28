/**
 * Runs many real peers on loopback in this process, for testing an application or trying out a set of ratings. Begin
 * with `createTestnet`.
 *
 * @packageDocumentation
 */

import '../polyfill.js'

export type { CheckedResult, NetworkReport, PeerReport } from './comparison.js'
export {
  createTestnet,
  type Testnet,
  type TestnetOptions,
  type TestnetPeer,
  type TestnetProgress,
} from './testnet/testnet.js'
