import '../polyfill.js'

export type { CheckedResult, NetworkReport, PeerReport } from './comparison.js'
export {
  createTestnet,
  type Testnet,
  type TestnetOptions,
  type TestnetPeer,
  type TestnetProgress,
} from './testnet/testnet.js'
