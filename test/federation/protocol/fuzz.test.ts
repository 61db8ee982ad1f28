import { expect, test } from 'vitest'
import { TrustmeshError } from '../../../src/errors.js'
import { ALL } from '../../../src/federation/protocol/answers.js'
import { Frame } from '../../../src/federation/protocol/generated/federation.js'
import { Member } from '../../../src/federation/protocol/member.js'
import { packNames } from '../../../src/federation/protocol/names.js'
import { seededRandom } from '../../../src/graph/random.js'
import { federationOf, madeUpEdges, termsOf } from '../../support/federation.js'

const TRIALS = Number(process.env.FEDERATION_TRIALS ?? 150)
const KINDS = ['hello', 'ack', 'report', 'flow', 'query', 'answer']
const NUMBERS = [0, 1, 2, -1, 4097, 2 ** 32 - 1, 2 ** 46, 2 ** 53, 1e30, 1e-320, Number.NaN, Number.POSITIVE_INFINITY]

/** What the member `a` sent to `b` in a whole run. */
const federation = federationOf(termsOf(2, { tolerance: 0.01 }), madeUpEdges(30, 100, 1), 1, { chunkSubjects: 8 })
const sent = []
federation.onFrame = (frame, from) => from === 0 && sent.push(Uint8Array.from(frame))
federation.startAll().run()
federation.query(0, { subjects: ['u1', 'u2', 'é'] })
const decoded = sent.map((frame) => Frame.decode(frame))
const placesOf = (kind) => [...decoded.keys()].filter((place) => decoded[place][kind])

/** The member `b`, as it is when the frame at this place arrives. */
function memberBefore(place) {
  const { terms, ratings, members } = federation
  const member = new Member({ terms, self: 1, ratings: ratings[1], epoch: members[1].iteration.epoch }, 0)
  member.connected(0, true, 0)
  for (const frame of sent.slice(0, place)) member.receive(0, frame, 0)
  member.query({ top: ALL }, 0, () => {})
  while (member.take(0, 0));
  return member
}

function damageBytes(bytes, pick) {
  const copy = [...bytes]
  const at = pick(copy.length + 1)
  const edits = [
    () => copy.splice(at, 1, pick(256)),
    () => copy.splice(at, 1, copy[at] ^ (1 << pick(8))),
    () => copy.splice(at, 1 + pick(8)),
    () => copy.splice(at, 0, ...Array(1 + pick(10)).fill(255)),
    () => copy.splice(at),
  ]
  edits[pick(edits.length)]()
  return Uint8Array.from(copy)
}

/** Changes one field at any depth, so that the frame still decodes. */
function damageField(value, pick) {
  if (typeof value === 'number') return NUMBERS[pick(NUMBERS.length)]
  if (typeof value === 'boolean') return !value
  if (typeof value === 'string') return `${value}\u001b`
  if (value instanceof Uint8Array) return damageBytes(value, pick)
  if (Array.isArray(value) && pick(3) === 0) return pick(2) ? value.slice(1) : [...value, ...value]
  const keys = Object.keys(value)
  const key = keys[pick(keys.length)]
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: damageField(value[key], pick) })
}

function damagedFrame(place, kind, pick) {
  if (pick(3) === 0) return damageBytes(sent[place], pick)
  try {
    return Frame.encode({ ...decoded[place], [kind]: damageField(decoded[place][kind], pick) })
  } catch {
    // The number does not fit its field.
    return damageBytes(sent[place], pick)
  }
}

const heldBy = (member) => [member.remotes.get(0).link.epoch, member.iteration.epoch, ...member.save(0)].join()

test.each(KINDS)('a damaged %s is refused whole with a clear error, or leaves the member working', (kind) => {
  const random = seededRandom(KINDS.indexOf(kind))
  const pick = (count) => Math.floor(random() * count)
  const places = placesOf(kind)
  let refused = 0
  for (let trial = 0; trial < TRIALS; trial++) {
    const place = places[pick(Math.min(places.length, 4))]
    const member = memberBefore(place)
    const before = heldBy(member)
    try {
      member.receive(0, damagedFrame(place, kind, pick), 0)
    } catch (error) {
      if (!(error instanceof TrustmeshError)) throw error
      expect([error.code, heldBy(member)]).toEqual(['INVALID_MESSAGE', before])
      refused++
    }
    member.tick(4000)
    for (let frames = 0; member.take(0, 4000); frames++) expect(frames).toBeLessThan(100)
    const { scores, errorBound } = member.share(4000)
    expect(errorBound).toBeLessThanOrEqual(2)
    expect(scores.filter(({ score, distrust, standing }) => !Number.isFinite(score + distrust + standing))).toEqual([])
  }
  expect(refused).toBeGreaterThan(0)
  expect(refused).toBeLessThan(TRIALS)
})

test('a frame with two messages, and a query of too many names, are refused', () => {
  const [flow, report, query] = ['flow', 'report', 'query'].map((kind) => decoded[placesOf(kind)[0]])
  const member = memberBefore(0)
  const receive = (frame) => () => member.receive(0, Frame.encode(frame), 0)
  expect(receive({ ...flow, ...report })).toThrow('more than one message')
  expect(receive({ ...query, query: { id: 1, names: packNames(Array(4097).fill('x')) } })).toThrow('4097 subjects')
})
