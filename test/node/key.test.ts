import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import { expect, test } from 'vitest'
import { loadKey } from '../../src/node/key.js'
import { loadToken } from '../../src/node/token.js'
import { temporaryFolder } from '../support/temporary.js'

test('starts that race on a new folder agree on one key and one token, which only the owner can read', async () => {
  const dir = join(temporaryFolder(), 'a', 'b')
  const keys = await Promise.all(Array.from({ length: 8 }, () => loadKey(dir)))
  const tokens = await Promise.all(Array.from({ length: 8 }, () => loadToken(dir)))
  expect(new Set([...keys, await loadKey(dir)].map((key) => key.publicKey.toString())).size).toBe(1)
  expect(new Set(tokens).size).toBe(1)
  expect(readdirSync(dir).sort()).toEqual(['api-token', 'key'])
  expect(['.', 'key', 'api-token'].map((name) => statSync(join(dir, name)).mode & 0o777)).toEqual([0o700, 0o600, 0o600])
})

const flipped = (at) => (bytes) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte))

test.each([
  ['empty', () => new Uint8Array()],
  ['cut short', (bytes) => bytes.subarray(0, 40)],
  ['text', () => Buffer.from('not a key')],
  ['one bit off in its private half', flipped(10)],
  ['one bit off in its public half', flipped(60)],
  ['of another type', async () => privateKeyToProtobuf(await generateKeyPair('secp256k1'))],
])('a key that is %s is refused and left as it is', async (_, damage) => {
  const dir = temporaryFolder()
  const path = join(dir, 'key')
  await loadKey(dir)
  const damaged = Buffer.from(await damage(readFileSync(path)))
  writeFileSync(path, damaged)
  await expect(loadKey(dir)).rejects.toMatchObject({ code: 'INVALID_KEY', message: expect.stringContaining(path) })
  expect(readFileSync(path)).toEqual(damaged)
})

test("an operator's own token is used, but never an empty one", async () => {
  const dir = temporaryFolder()
  writeFileSync(join(dir, 'api-token'), 'a-key-of-my-own-choosing\n')
  expect(await loadToken(dir)).toBe('a-key-of-my-own-choosing')
  writeFileSync(join(dir, 'api-token'), '\n')
  await expect(loadToken(dir)).rejects.toMatchObject({ code: 'INVALID_KEY' })
})

test('a file in place of the folder is named as such', async () => {
  const path = join(temporaryFolder(), 'file')
  writeFileSync(path, '')
  await expect(loadKey(path)).rejects.toThrow('as the data folder: it is a file')
})
