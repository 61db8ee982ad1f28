import { generateKeyPairFromSeed } from '@libp2p/crypto/keys'
import { expect, test } from 'vitest'
import { signerFromSeed } from '../../../src/records/identity.js'
import { decodeInvitation, encodeInvitation } from '../../../src/service/invitations/format.js'

const seed = new Uint8Array(32).fill(7)
const [signer, key] = [signerFromSeed(seed), await generateKeyPairFromSeed('Ed25519', seed)]
const other = signerFromSeed(new Uint8Array(32)).id
const short = ['/ip4/192.0.2.7/tcp/4777', `/ip4/192.0.2.8/tcp/4777/p2p/${other}/p2p-circuit`]
const content = { addresses: short.map((address) => `${address}/p2p/${signer.id}`), hubs: new Map([[other, 1]]) }
const text = encodeInvitation(signer, content)

/** Written from the specification alone, and signed by libp2p. */
async function bySpecification(body) {
  const signed = Buffer.concat([key.publicKey.raw, Buffer.from(JSON.stringify(body))])
  const signature = await key.sign(Buffer.concat([Buffer.from('\x16\x00trustmesh/invitation/1'), signed]))
  return `trustmesh1:${Buffer.concat([signed, signature]).toString('base64url')}`
}

test('an invitation is what the specification says, and survives being wrapped', async () => {
  expect(text).toBe(await bySpecification({ addresses: short, hubs: [[other, 1]] }))
  expect(decodeInvitation(` ${text.replace(/.{70}/g, '$&\r\n')}\n`)).toEqual({ id: signer.id, ...content })
})

test('every cut, and a change to any character, is refused', () => {
  for (let at = 'trustmesh1:'.length; at < text.length; at++) {
    const altered = text.slice(0, at) + (text[at] === 'A' ? 'B' : 'A') + text.slice(at + 1)
    for (const damaged of [text.slice(0, at), altered])
      expect(() => decodeInvitation(damaged)).toThrow('cut or altered')
  }
  expect(() => decodeInvitation(`${text}=`)).toThrow('cut or altered')
  expect(() => decodeInvitation('\x1b[2J')).toThrow('"\\u001b[2J" is not an invitation')
  expect(() => decodeInvitation(undefined)).toThrow('is not an invitation')
  expect(() => decodeInvitation('trustmesh2:AA')).toThrow('Upgrade')
})

test.each([
  [null, 'cannot be used'],
  [{ addresses: ['/dns4/\x1b[2J/tcp/1'], hubs: [] }, '\\u001b[2J/tcp/1" is not an address'],
  [{ addresses: [`${short[0]}/p2p/${other}`], hubs: [] }, 'ends in a peer id'],
  [{ addresses: Array(17).fill(short[0]), hubs: [] }, 'at most 16 addresses'],
  [{ addresses: [], hubs: [[other, -1]] }, 'is negative'],
  [{ addresses: [], hubs: [[other, '1']] }, 'cannot be used'],
  [{ addresses: [], hubs: [[other, 0]] }, 'cannot be used'],
  [{ addresses: [], hubs: [[{}, 1]] }, 'cannot be used'],
  [{ addresses: [], hubs: [['', 1]] }, 'cannot be used'],
  [{ addresses: [], hubs: ['ab'] }, 'cannot be used'],
])('a signed body of %j is refused', async (body, message) => {
  const signed = await bySpecification(body)
  expect(() => decodeInvitation(signed)).toThrow(message)
})

test('a hub that is written as a CID is read as its id', async () => {
  const signed = await bySpecification({ addresses: [], hubs: [[key.publicKey.toCID().toString(), 2]] })
  expect(decodeInvitation(signed).hubs).toEqual(new Map([[signer.id, 1]]))
})
