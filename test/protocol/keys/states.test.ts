import fc from 'fast-check'
import { expect, test } from 'vitest'
import { renameFragment, renameHubs, renameRatings, trustAfterMoves } from '../../../src/protocol/keys/rename.js'
import { KeyStates, MAX_HEIRS, MAX_MOVES_FOLLOWED } from '../../../src/protocol/keys/states.js'

/** `'a>b c'` is a move from a to b, and the retirement of c. */
const recordsOf = (text) => text.split(' ').map((word) => ({ key: word.split('>')[0], successor: word.split('>')[1] }))
const statesOf = (text) => new KeyStates(recordsOf(text))
const chain = (length) => Array.from({ length }, (_, i) => `k${i}>k${i + 1}`).join(' ')
const renamed = (text, ratings) => {
  const list = { subjects: Object.keys(ratings), values: Float64Array.from(Object.values(ratings)) }
  const { subjects, values, counted = values } = renameRatings(statesOf(text), 'me', list)
  return subjects.map((subject, k) => `${subject} ${values[k]} ${counted[k]}`).sort()
}

test.each([
  ['a>b', { a: { movedTo: 'b' } }],
  ['a>b a', { a: { retiredBy: 'own word' } }],
  ['a>b a>c', { a: { retiredBy: 'two moves' } }],
  ['x>a a>b b>a', { x: { movedTo: 'a' }, a: { retiredBy: 'circle' }, b: { retiredBy: 'circle' } }],
  ['a>b b>a b>c c>d', { a: { retiredBy: 'circle' }, b: { retiredBy: 'two moves' }, c: { movedTo: 'd' } }],
])('the states after %s', (text, expected) => {
  expect(Object.fromEntries(statesOf(text).all)).toEqual(expected)
})

test('states do not depend on the order of records, and only go up', () => {
  const key = fc.constantFrom(...'abcdef')
  const word = fc.oneof(
    { weight: 6, arbitrary: fc.uniqueArray(key, { minLength: 2, maxLength: 2 }).map((ids) => ids.join('>')) },
    key,
  )
  const levelOf = (state) => (state?.retiredBy ? 2 : state ? 1 : 0)
  const property = fc.property(fc.uniqueArray(word, { minLength: 2, maxLength: 9 }), (words) => {
    const [all, reversed, fewer] = [words, words.toReversed(), words.slice(1)].map((list) => statesOf(list.join(' ')))
    for (const id of 'abcdef') {
      expect(reversed.all.get(id)).toEqual(all.all.get(id))
      expect(reversed.heirsOf(id).toSorted()).toEqual(all.heirsOf(id).toSorted())
      expect(levelOf(all.all.get(id))).toBeGreaterThanOrEqual(levelOf(fewer.all.get(id)))
      expect(all.heirsOf(id)).toEqual(expect.arrayContaining(fewer.heirsOf(id)))
    }
  })
  fc.assert(property, { seed: 1, numRuns: 400 })
})

test('trust follows a chain up to the limit, and a complaint reaches the end of any', () => {
  expect(statesOf(chain(MAX_MOVES_FOLLOWED)).currentOf('k0')).toBe(`k${MAX_MOVES_FOLLOWED}`)
  expect(statesOf(chain(MAX_MOVES_FOLLOWED + 1)).currentOf('k0')).toBeUndefined()
  const long = statesOf(chain(20_000))
  expect(long.differences(new KeyStates()).size).toBe(20_000)
  expect(long.heirsOf('k0')).toHaveLength(MAX_HEIRS + 1)
  expect(long.heirsOf('k0')).toContain('k20000')
})

test('later moves cannot crowd the first out of the heirs', () => {
  const decoys = Array.from({ length: 15 }, (_, i) => `k0>d${i} d${i}>e${i} e${i}>f${i}`).join(' ')
  expect(statesOf(`${chain(5)} ${decoys}`).heirsOf('k0')).toContain('k5')
})

test('ratings are renamed', () => {
  expect(renamed('a>b', { a: 2, b: 3, c: 1 })).toEqual(['b 5 5', 'c 1 1'])
  expect(renamed('a>b b>c', { a: -2 })).toEqual(['a -2 0', 'b -2 0', 'c -2 -2'])
  expect(renamed('a>b', { a: -1, b: 10 })).toEqual(['a -1 0', 'b -1 -1', 'b 10 10'])
  expect(renamed('a>b a', { a: 2, c: 1 })).toEqual(['c 1 1'])
  expect(renamed('a>b a>c', { a: -2, b: -1 })).toEqual(['a -2 -2', 'b -3 -1', 'c -2 0'])
  expect(renamed('a>me', { a: 2, c: 1 })).toEqual(['c 1 1'])
  expect(renamed('a>b', { a: 1e308, b: 1e308 })).toEqual([`b ${Number.MAX_VALUE} ${Number.MAX_VALUE}`])
})

test('a fragment that knows of no move is renamed, and its bound says so', () => {
  const column = (position, value) => ({ positions: Uint32Array.of(position), values: Float64Array.of(value) })
  const fragment = {
    subjects: ['me', 'a', 'bad', 'hub'],
    trust: Float64Array.of(0.5, 0.125, 0, 0),
    distrust: column(2, 0.5),
    ends: column(3, 0.25),
    unresolved: 0,
    error: 0,
  }
  const { subjects, trust, distrust, ends, error } = renameFragment(statesOf('a>b bad>worse hub>top'), fragment, 0.5)
  const named = ({ positions, values }) => Array.from(positions, (position, k) => `${subjects[position]} ${values[k]}`)
  expect(subjects.flatMap((subject, k) => (trust[k] ? `${subject} ${trust[k]}` : []))).toEqual(['me 0.5', 'b 0.125'])
  expect([named(distrust), named(ends), error]).toEqual([['bad 0.5', 'worse 0.5'], ['top 0.25'], 0.5])
})

test("a retired hub's weight goes to the others", () => {
  const weights = new Map(Object.entries({ a: 0.25, c: 0.5, d: 0.25 }))
  expect(Object.fromEntries(renameHubs(statesOf('a>b c'), weights))).toEqual({ b: 0.5, d: 0.5 })
})

test('trust is put on the new id, but never in place of a complaint', () => {
  const ratings = { a: 2, b: 1, c: -1, e: 4, f: -1, g: 1 }
  const moves = new Map(Object.entries({ a: 'b', c: 'd', e: 'f', g: 'me' }))
  expect(Object.fromEntries(trustAfterMoves(moves, (id) => ratings[id], 'me'))).toEqual({ a: 0, b: 3, e: 0, g: 0 })
})
