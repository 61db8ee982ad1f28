// libp2p writes a peer id in base 58 or as a CID. A node knows a peer by the first, whichever it is given.
import { base58btc } from 'multiformats/bases/base58'
import { CID } from 'multiformats/cid'
import type { Pretrust } from '../graph/rating.js'

/** The beginnings by which libp2p knows a peer's CID, in base 32 and base 36. */
const CID_START = /^(bafz|k51qzi5uqu5|kzwfwjn5ji4|k2k4r8)/
/** The shortest of them, an RSA key's in base 36, is longer than any peer id in base 58. */
const MIN_CID_CHARACTERS = 56
const LIBP2P_KEY_CODEC = 0x72
const [IDENTITY_HASH, SHA_256] = [0x00, 0x12]

/** A peer's CID as its id in base 58. Any other text is returned as it is. */
export function usualSpelling(text: string): string {
  if (text.length < MIN_CID_CHARACTERS || !CID_START.test(text)) return text
  try {
    const { code, multihash } = CID.parse(text)
    const isPeer = code === LIBP2P_KEY_CODEC && (multihash.code === IDENTITY_HASH || multihash.code === SHA_256)
    return isPeer ? base58btc.baseEncode(multihash.bytes) : text
  } catch {
    return text
  }
}

/** Hubs in their usual spelling. Two weights for one peer add up. What is not valid is left for `toPretrustWeights`. */
export function respellHubs(hubs: Pretrust): Pretrust {
  const respell = (id: string): string => (typeof id === 'string' ? usualSpelling(id) : id)
  if (typeof hubs !== 'object' || hubs === null) return hubs
  if (Array.isArray(hubs)) return hubs.map(respell)
  const weights = new Map<string, number>()
  for (const [given, weight] of hubs instanceof Map ? hubs : Object.entries(hubs)) {
    if (typeof weight !== 'number' || weight < 0) return hubs
    const id = respell(given)
    weights.set(id, (weights.get(id) ?? 0) + weight)
  }
  return weights
}
