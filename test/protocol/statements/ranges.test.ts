import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compareRound, firstRound } from '../../../src/protocol/statements/ranges.js'
import { positionOf } from '../../../src/records/statement.js'
import { CodecSizer } from '../../../src/sim/simulator/meter.js'
import { madeUpId, times } from '../../support/test-peer.js'

const item = (author, version) => [
  author,
  version ? { position: positionOf(author), digest: version * 7919, sequence: version } : undefined,
]

/** Runs a comparison. Gives the authors that either side listed or found the other to lack, and the bytes of the ranges. */
function compare(...sides) {
  const [named, sizer] = [new Set(), new CodecSizer()]
  let bytes = 0
  for (let round = firstRound(sides[0], 42), turn = 1; round; turn = 1 - turn) {
    bytes += sizer.sizeOf([{ type: 'ranges', topic: 'default', ...round }])
    const { reply, toList, inListed } = compareRound(sides[turn], round)
    for (const author of [...toList, ...inListed]) named.add(author)
    round = reply
  }
  return { named, bytes }
}

test('every author that both want, at different versions, is named', () => {
  const versions = fc.constantFrom([1, 1], [1, 1], [1, 1], [1, 2], [0, 1], [0, 0], [1, undefined], [undefined, 2])
  const property = fc.property(fc.array(versions, { maxLength: 600, size: 'max' }), (pairs) => {
    const sides = [0, 1].map(
      (side) => new Map(pairs.flatMap((pair, i) => (pair[side] === undefined ? [] : [item(madeUpId(i), pair[side])]))),
    )
    const { named } = compare(...sides)
    const differing = pairs.flatMap(([a, b], i) => (a !== b && a !== undefined && b !== undefined ? [madeUpId(i)] : []))
    expect(differing.filter((author) => !named.has(author))).toEqual([])
  })
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('equal sets of 100,000 take one round, and one difference under a kilobyte', () => {
  const ours = new Map(times(100_000, (i) => item(madeUpId(i), 1)))
  expect(compare(ours, ours)).toMatchObject({ named: new Set(), bytes: expect.toSatisfy((bytes) => bytes < 200) })
  const { named, bytes } = compare(ours, new Map([...ours, item(madeUpId(5), 2)]))
  expect(named).toContain(madeUpId(5))
  expect(bytes + 43 * named.size).toBeLessThan(1000)
})
