// Writes protocols/proof/vector.json. Ed25519 signatures are deterministic, so it comes out the same each time.
import { writeFileSync } from 'node:fs'
import { signerFromSeed } from '../../dist/records/identity.js'
import { encodeProof } from '../../dist/records/proof.js'
import { signStatement } from '../../dist/records/sign.js'

const [hub, friend] = [1, 2].map((byte) => signerFromSeed(new Uint8Array(32).fill(byte)))
const header = { sequence: 1, expiresAt: Date.UTC(2030, 0, 15), damping: 0.85, mu: 0 }
const sign = (signer, ratings) => {
  const content = { subjects: Object.keys(ratings), values: Float64Array.from(Object.values(ratings)), withheld: false }
  return signStatement(signer, 'trades', header, content)
}
const statements = [sign(hub, { [friend.id]: 3, café: 1 }), sign(friend, { café: 2, scam: -5 })]
const vector = {
  now: Date.UTC(2030, 0, 1),
  pretrust: [hub.id],
  damping: 0.85,
  atLeast: 0.11315625,
  proof: encodeProof({ subject: 'café', topic: 'trades', statements }),
}
writeFileSync(new URL('../../protocols/proof/vector.json', import.meta.url), `${JSON.stringify(vector, null, 2)}\n`)
