import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as webBytes from '../../src/util/bytes.browser.js'
import * as nodeBytes from '../../src/util/bytes.node.js'
import * as webCrypto from '../../src/util/crypto.browser.js'
import * as nodeCrypto from '../../src/util/crypto.node.js'

const texts = fc.string({ unit: fc.constantFrom('a', '\0', '\x7f', 'é', '☕', '😀', '\ufeff', '\ud800') })

test('a browser reads and writes the same text and bytes as Node', () => {
  const resultsOf = (platform, text, bytes) => {
    const written = new Uint8Array(2 + platform.utf8Length(text))
    return [
      platform.writeUtf8(written, text, 2),
      written,
      [...platform.toUtf8(text)],
      platform.fromUtf8(written, 2),
      platform.fromUtf8(bytes),
      platform.toBase64(bytes),
      platform.fromBase64(platform.toBase64(bytes)),
    ]
  }
  fc.assert(
    fc.property(texts, fc.uint8Array(), (text, bytes) => {
      expect(resultsOf(webBytes, text, bytes)).toEqual(resultsOf(nodeBytes, text, bytes))
    }),
    { seed: 1, numRuns: 300 },
  )
})

test("a browser makes Node's signatures, and refuses one for other bytes", async () => {
  const [seed, bytes] = [new Uint8Array(32).fill(7), Uint8Array.of(1, 2, 3)]
  const { publicKey, sign } = webCrypto.keyPairOf(seed)
  const signature = new Uint8Array(nodeCrypto.keyPairOf(seed).sign(bytes))
  expect(sign(bytes)).toEqual(signature)
  for (const verify of [webCrypto.verifySignature, webCrypto.verifySignatureAsync]) {
    expect(await verify(publicKey, bytes, signature)).toBe(true)
    expect(await verify(publicKey, bytes.subarray(1), signature)).toBe(false)
  }
})
