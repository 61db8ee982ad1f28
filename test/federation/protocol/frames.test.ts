import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { TrustmeshError } from '../../../src/errors.js'
import { Frame } from '../../../src/federation/protocol/generated/federation.js'
import { Member } from '../../../src/federation/protocol/member.js'
import { Ownership } from '../../../src/federation/protocol/ownership.js'
import { RatingTable } from '../../../src/federation/protocol/ratings.js'
import { errorBoundOf } from '../../../src/federation/protocol/reports.js'
import { fingerprintOf, listTerms } from '../../../src/federation/protocol/terms.js'
import { federationOf } from '../../support/federation.js'

const vectors = JSON.parse(readFileSync(new URL('../../../protocols/federation/vectors.json', import.meta.url), 'utf8'))
const terms = { ...vectors.settings, pretrust: new Map(Object.entries(vectors.settings.pretrust)) }
const south = () => new Member({ terms, self: 1, ratings: new RatingTable(), epoch: 1 }, 0)

describe('the test vectors', () => {
  test('owners', () => {
    const ownership = new Ownership(vectors.ownership.members)
    for (const [id, owner] of vectors.ownership.owners) expect(ownership.members[ownership.of(id)], id).toBe(owner)
  })

  test('terms and their fingerprint', () => {
    expect(listTerms(terms)).toEqual(vectors.terms)
    expect(Buffer.from(fingerprintOf(vectors.terms)).toString('hex')).toBe(vectors.fingerprint)
  })

  test("north's first flow to south, and what south makes of it", () => {
    const federation = federationOf(terms, vectors.flow.ratings)
    const flows = []
    federation.onFrame = (frame, from) => from === 0 && Frame.decode(frame).flow && flows.push(Buffer.from(frame))
    federation.start(0, { epoch: vectors.flow.epoch })
    federation.start(1)
    federation.run()
    expect(flows[0].toString('hex')).toBe(vectors.flow.frame)
    const member = south()
    member.receive(0, Buffer.from(vectors.flow.frame, 'hex'), 0)
    member.iteration.solve(0)
    expect([[...member.block.trust], [...member.block.distrust]]).toEqual([vectors.flow.trust, vectors.flow.distrust])
  })

  test.each(vectors.refused)('refuses a frame with $fault', ({ frame }) => {
    const member = south()
    expect(() => member.receive(0, Buffer.from(frame, 'hex'), 0)).toThrow(TrustmeshError)
    expect(member.block.inflows[0].flow.stamp.version).toBe(0)
    expect([member.block.size, member.remotes.get(0).link.epoch]).toEqual([0, 0])
  })

  test('the error bound', () => {
    expect(errorBoundOf(vectors.bound.reports, 0)).toBeCloseTo(vectors.bound.errorBound, 12)
  })
})

test('ids spread evenly, and a new member takes ids only for itself', () => {
  const [three, four] = [new Ownership([...'abc']), new Ownership([...'abcd'])]
  const counts = [0, 0, 0, 0]
  const ids = Array.from({ length: 20_000 }, (_, id) => String(id))
  for (const id of ids) counts[four.of(id)]++
  expect(ids.filter((id) => four.of(id) !== 3 && four.of(id) !== three.of(id))).toEqual([])
  for (const count of counts) expect(Math.abs(count - 5000)).toBeLessThan(250)
})
