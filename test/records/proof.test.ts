import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encodeProof, MAX_PROOF_RATINGS, MAX_PROOF_STATEMENTS } from '../../src/records/proof.js'
import { verifyProof } from '../../src/records/proof-verify.js'
import { denseRaw, randomRatings, startAt } from '../support/dense-boundary.js'
import { signEveryone } from '../support/holder.js'

const vector = JSON.parse(readFileSync(new URL('../../protocols/proof/vector.json', import.meta.url), 'utf8'))
const { proof, now, pretrust } = vector
const verify = (given, options = {}) => verifyProof(given, { pretrust, now, ...options })
const refusal = (message) => expect.objectContaining({ code: 'INVALID_PROOF', message: expect.stringMatching(message) })

test('the vector shows its two walks, under the hubs and the damping of the verifier', () => {
  const walks = (c) => (1 - c) * c * (0.25 + 0.75 * c)
  expect(vector.atLeast).toBeCloseTo(walks(0.85), 15)
  expect(verify(proof)).toMatchObject({ subject: 'café', topic: 'trades', atLeast: expect.closeTo(walks(0.85), 12) })
  expect(verify(proof, { damping: 0.5 }).atLeast).toBeCloseTo(walks(0.5), 12)
  expect(verify(proof, { pretrust: [...pretrust, 'other'] }).atLeast).toBeCloseTo(walks(0.85) / 2, 12)
  expect(verify(proof, { pretrust: ['other'] }).atLeast).toBe(0)
})

test('no set of signed statements overstates a score', () => {
  for (let seed = 0; seed < 8; seed++) {
    const ratings = randomRatings(seed, 12)
    const { ids, statements } = signEveryone(ratings.edges)
    const exact = denseRaw(ratings, startAt('n0', 'n5'))
    const shown = (subject, kept) =>
      verifyProof(encodeProof({ subject: ids.get(subject), topic: 'default', statements: kept }), {
        pretrust: [ids.get('n0'), ids.get('n5')],
      }).atLeast
    for (const subject of ['n0', 'n3', 'n9']) {
      const some = statements.filter(() => ratings.random() < 0.7)
      expect(shown(subject, some)).toBeLessThanOrEqual(exact.get(subject))
      expect(shown(subject, statements)).toBeLessThanOrEqual(exact.get(subject))
      expect(shown(subject, statements)).toBeCloseTo(exact.get(subject), 10)
    }
  }
})

test('each broken rule is named', () => {
  const signed = (from, topic) => signEveryone([{ from, to: 'b', value: 1 }], { topic }).statements[0]
  const [one, other] = [signed('a', 'trades'), signed('c', 'files')]
  const made = (...statements) => encodeProof({ subject: 'b', topic: 'trades', statements })
  const [first, second] = proof.statements
  const cases = [
    [made(one, one), {}, /two statements by/],
    [made(one, other), { now: Date.now() }, /not signed by/],
    [proof, { now: Date.UTC(2030, 0, 15) }, /expired at 2030-01-15/],
    [proof, { now: Date.UTC(2029, 0, 1) }, /more than 90 days/],
    [proof, { subject: 'scam' }, /is about "café", not "scam"/],
    [proof, { topic: 'default' }, /in the topic "trades"/],
    [{ ...proof, subject: 'scam' }, {}, /altered/],
    [{ ...proof, statements: [first] }, {}, /altered/],
    [{ ...proof, statements: [{ ...first, subjects: first.subjects.toReversed() }, second] }, {}, /not signed by/],
    [{ ...proof, atLeast: 1 }, {}, /unknown field "atLeast"/],
    [{ ...proof, format: 'trustmesh-proof/2' }, {}, /this release reads/],
    [{ ...proof, statements: Array(MAX_PROOF_STATEMENTS + 1).fill(first) }, {}, /1025 statements/],
    [
      { ...proof, statements: [{ ...first, subjects: Array(MAX_PROOF_RATINGS + 1).fill(0) }] },
      {},
      /ratings; the limit/,
    ],
    [JSON.stringify(proof).slice(0, -1), {}, /cut short/],
    ['\n', {}, /empty/],
  ]
  for (const [given, options, message] of cases) expect(() => verify(given, options)).toThrow(refusal(message))
})

test('a proof with any one character changed or dropped is refused', () => {
  const text = JSON.stringify(proof)
  for (let at = 0; at < text.length; at++) {
    for (const other of ['', String.fromCharCode(text.charCodeAt(at) ^ 1), text[at] === '0' ? '2' : '0']) {
      expect(() => verify(text.slice(0, at) + other + text.slice(at + 1)), `at ${at}`).toThrow(refusal(/./))
    }
  }
})

test('any other value in any place, and any bytes for a body, are refused as an invalid proof', () => {
  const placesIn = (value, path = []) => [
    path,
    ...(typeof value === 'object' ? Object.keys(value).flatMap((key) => placesIn(value[key], [...path, key])) : []),
  ]
  const values = fc.oneof(fc.jsonValue(), fc.base64String({ maxLength: 120 }), fc.integer({ min: -2, max: 5 }))
  const isRefused = (path, value) => {
    const root = { proof: structuredClone(proof) }
    const keys = ['proof', ...path]
    keys.slice(0, -1).reduce((parent, key) => parent[key], root)[keys.at(-1)] = value
    fc.pre(JSON.stringify(root.proof) !== JSON.stringify(proof))
    expect(() => verify(root.proof)).toThrow(refusal(/^The proof is invalid: \P{Cc}+$/u))
  }
  fc.assert(fc.property(fc.constantFrom(...placesIn(proof)), values, isRefused), { seed: 1, numRuns: 1500 })
})
