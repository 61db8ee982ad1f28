import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey, peerIdFromString } from '@libp2p/peer-id'
import { base36 } from 'multiformats/bases/base36'
import { expect, test } from 'vitest'
import { respellHubs, usualSpelling } from '../../src/records/peer-spelling.js'

test.each(['Ed25519', 'secp256k1', 'RSA'])('each spelling of a %s id gives what libp2p reads', async (type) => {
  const peer = peerIdFromPrivateKey(await generateKeyPair(type))
  for (const text of [peer.toString(), peer.toCID().toString(), peer.toCID().toString(base36)])
    expect(usualSpelling(text)).toBe(peerIdFromString(text).toString())
})

test("a file's CID, and text that only begins like a peer's, stay as they are", () => {
  for (const text of ['bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku', 'bafz'.padEnd(65, '!'), 'bafz'])
    expect(usualSpelling(text)).toBe(text)
})

test('two weights for one hub add up', async () => {
  const peer = peerIdFromPrivateKey(await generateKeyPair('Ed25519'))
  expect(respellHubs({ [`${peer}`]: 1, [`${peer.toCID()}`]: 2 })).toEqual(new Map([[`${peer}`, 3]]))
})
