import type { ICryptoInterface } from '@chainsafe/libp2p-noise'

/** A browser keeps Noise's own. */
export const noiseCrypto: ICryptoInterface | undefined = undefined
