import { generateKeyPairSync, sign } from 'node:crypto'
import { base58btc } from 'multiformats/bases/base58'
import { signStatement } from '../../dist/records/sign.js'
import { Store } from '../../dist/store/store.js'

const LIFETIME_MS = 14 * 86_400_000

/** Several times as quick as a key from a seed. */
function newSigner() {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519', { publicKeyEncoding: { format: 'jwk' } })
  const id = base58btc.baseEncode(
    Buffer.concat([Buffer.from('002408011220', 'hex'), Buffer.from(publicKey.x, 'base64url')]),
  )
  return { id, sign: (bytes) => sign(null, bytes, privateKey) }
}

/** Makes each user of a rating file a peer, and signs its statement. `ids` maps the file's ids to peer ids. */
export function signEveryone(edges, { topic = 'default', expiresAt = Date.now() + LIFETIME_MS } = {}) {
  const lists = new Map(edges.flatMap(({ from, to }) => [from, to]).map((name) => [name, new Map()]))
  for (const { from, to, value } of edges)
    if (from !== to) lists.get(from).set(to, (lists.get(from).get(to) ?? 0) + value)
  const signers = new Map(Array.from(lists.keys(), (name) => [name, newSigner()]))
  const ids = new Map(Array.from(signers, ([name, { id }]) => [name, id]))
  const header = { sequence: 1, expiresAt, damping: 0.85, mu: 0 }
  const statements = Array.from(lists, ([name, list]) => {
    const given = [...list].filter(([, value]) => value !== 0)
    const values = Float64Array.from(given, ([, value]) => value)
    return signStatement(signers.get(name), topic, header, {
      subjects: given.map(([to]) => ids.get(to)),
      values,
      withheld: false,
    })
  })
  return { ids, statements }
}

/** Writes statements into a store, so that a full node started on it holds them although their authors are away. */
export async function stockStore(path, statements) {
  const store = await Store.open(path, (error) => {
    throw error
  })
  for (const statement of statements) store.saveRecord(statement)
  await store.close()
}
