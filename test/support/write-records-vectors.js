// Writes protocols/records/vectors.json. Ed25519 signatures are deterministic, so it comes out the same each time.
import { writeFileSync } from 'node:fs'
import { ReleasedEncoder } from '../../dist/protocol/released/codec.js'
import { firstRound } from '../../dist/protocol/statements/ranges.js'
import { FrameEncoder } from '../../dist/protocol/wire/codec.js'
import { makeDelta } from '../../dist/records/delta.js'
import { signerFromSeed } from '../../dist/records/identity.js'
import { signMove, signRetirement } from '../../dist/records/key-record.js'
import { encodeRecord } from '../../dist/records/portable.js'
import { signFragment, signStatement } from '../../dist/records/sign.js'
import { recordBytesToSign } from '../../dist/records/signed-bytes.js'

const hex = (bytes) => Buffer.from(bytes).toString('hex')
const seed = new Uint8Array(32).fill(1)
const author = signerFromSeed(seed)
const hub = signerFromSeed(new Uint8Array(32).fill(2)).id
const now = Date.UTC(2030, 0, 1)
const topic = 'trades'
const header = (sequence, changes) => ({ sequence, expiresAt: Date.UTC(2030, 0, 15), damping: 0.5, mu: 0, ...changes })

const statement = (subjects, values, changes) =>
  signStatement(author, topic, header(1, changes), { subjects, values: Float64Array.from(values), withheld: false })

const subjects = [author.id, 'café', 'scam', hub]
const fragment = (sequence, { trust = [0.5, 0.0625, 0, 0], distrust = 0.5, end = 0.375, endAt = 3 } = {}) =>
  signFragment(author, topic, header(sequence), {
    subjects,
    trust: Float32Array.from(trust),
    distrust: { positions: Uint32Array.of(2), values: Float32Array.of(distrust) },
    ends: { positions: Uint32Array.of(endAt), values: Float32Array.of(end) },
    unresolved: 0,
    error: 2 ** -20,
  })

const [rated, first, second] = [statement([hub, 'café', 'scam'], [3, 1, -5]), fragment(2), fragment(3)]

/** A statement's values are getters, which spreading would lose. */
function fieldsOf(record) {
  if (record.kind === 'fragment') return { ...record, tag: undefined }
  const names = [
    'kind',
    'topic',
    'author',
    'sequence',
    'expiresAt',
    'damping',
    'mu',
    'subjects',
    'values',
    'withheld',
    'body',
    'signature',
  ]
  return Object.fromEntries(names.map((name) => [name, record[name]]))
}

const refused = [
  ['a subject is changed after signing', 'forged', { ...fieldsOf(rated), subjects: [hub, 'cafe', 'scam'] }],
  ['the topic is changed after signing', 'forged', { ...first, topic: 'files' }],
  ['it has expired', 'expired', statement(['café'], [1], { expiresAt: now })],
  ['it lasts more than 90 days', 'expired', statement(['café'], [1], { expiresAt: Date.UTC(2030, 6, 1) })],
  ['a subject is rated twice', 'malformed', statement(['café', 'café'], [1, 1])],
  ['the author rates itself', 'malformed', statement([author.id], [1])],
  ['a rating is zero', 'malformed', statement(['café'], [0])],
  ['a subject is not in NFC', 'malformed', statement(['cafe\u0301'], [1])],
  ['trust and ends exceed 1', 'malformed', fragment(2, { trust: [0.5, 0.25, 0, 0] })],
  ['distrust and ends exceed 1', 'malformed', fragment(2, { distrust: 0.75 })],
  ['the ends exceed the damping', 'malformed', fragment(2, { trust: [0.25, 0, 0, 0], distrust: 0, end: 0.625 })],
  ['a value is negative', 'malformed', fragment(2, { trust: [1, -0.5, 0, 0] })],
  ['an end is not a peer', 'malformed', fragment(2, { endAt: 1 })],
]

const encoders = { subscriber: new ReleasedEncoder(), holder: new ReleasedEncoder() }
const subscribe = (id, kind) => ({
  type: 'subscribe',
  id,
  key: { kind, topic, author: author.id },
  have: 0,
  send: true,
})
const offer = (id, version, record) => ({ type: 'offer', id, version, sequence: 0, distance: 1, record })
const ack = (id, version) => ({ type: 'ack', id, version })
const conversation = [
  ['subscriber', [subscribe(1, 'statement'), subscribe(2, 'fragment')]],
  ['holder', [offer(1, 1, rated), offer(2, 1, first)]],
  ['subscriber', [ack(1, 1), ack(2, 1)]],
  ['holder', [offer(2, 2, second)]],
  ['subscriber', [ack(2, 2), { type: 'cancel', id: 1 }]],
]

const dated = (sequence, values, days) =>
  signStatement(author, topic, header(sequence, { signedAt: now + sequence, lifetimeSeconds: 730 * 86_400 }), {
    subjects: [hub, 'café', 'scam'],
    values: Float64Array.from(values),
    days: Int32Array.from(days),
    withheld: false,
  })
const [base, next] = [dated(4, [3, 1, -5], [21_900, 21_901, 21_902]), dated(5, [3, 2, -5], [21_900, 21_915, 21_902])]
const mention = (record, hops = 0) => ({
  author: author.id,
  sequence: record?.sequence ?? 0,
  tag: record?.tag ?? 0,
  hops,
  isUnwanted: false,
})
const delivery = ({ subjects, body, signature }) => ({ author: author.id, subjects, body, signature })
const want = (id, entry, walk) => ({
  type: 'want',
  id,
  topic,
  kind: 'statement',
  entries: [entry],
  ...(walk && { walk }),
})
const records = (id, record) => ({ type: 'records', id, topic, kind: 'statement', records: [record], isLast: true })
const syncEncoders = { asker: new FrameEncoder(), holder: new FrameEncoder() }
const syncConversation = [
  [
    'asker',
    [{ type: 'ping', time: now, peers: [] }, want(1, mention(), { limit: 1000, maxBytes: 65_536, except: [hub] })],
  ],
  ['holder', [{ type: 'pong', time: now, peers: [hub] }, records(1, delivery(base))]],
  [
    'asker',
    [
      {
        type: 'ranges',
        topic,
        ...firstRound(
          new Map([
            [author.id, base],
            [hub, undefined],
          ]),
          99,
        ),
      },
      { type: 'follow', topic, author: hub, mode: 'watch' },
    ],
  ],
  [
    'holder',
    [
      { type: 'fragment', topic, author: hub, sequence: 0, tag: 0, distance: 0, canRelay: true },
      { type: 'have', topic, entries: [mention(next, 8)], isListing: false },
    ],
  ],
  ['asker', [want(2, mention(base))]],
  ['holder', [records(2, { ...makeDelta(base, next), author: author.id })]],
]
const withHex = (messages) =>
  JSON.parse(
    JSON.stringify(messages, function (key, value) {
      return ArrayBuffer.isView(this[key]) ? hex(this[key]) : value
    }),
  )

const successorSeed = new Uint8Array(32).fill(3)
const successor = signerFromSeed(successorSeed)
const [move, retirement] = [signMove(author, successor), signRetirement(author)]
const joined = (...parts) => parts.map(hex).join('')
const half = (record, k) => record.bytes.subarray(96 * k, 96 * (k + 1))
const refusedKeys = [
  [
    'the successor has not signed',
    'forged',
    joined(half(move, 0), half(move, 1).slice(0, 32), half(move, 0).slice(32)),
  ],
  ['half of a move is taken for a retirement', 'forged', joined(half(move, 0))],
  ['a move is turned round', 'forged', joined(half(move, 1), half(move, 0))],
  [
    'the consent was given to another key',
    'forged',
    joined(half(move, 0), half(signMove(signerFromSeed(new Uint8Array(32)), successor), 1)),
  ],
  ['a key moves to itself', 'malformed', joined(half(move, 0), half(move, 0))],
  ['it is cut short', 'malformed', joined(move.bytes.subarray(0, 191))],
]

const vectors = {
  now,
  privateKey: hex(seed),
  author: author.id,
  accepted: [rated, first, second].map((record) => {
    const { body, signature, ...content } = fieldsOf(record)
    const signed = recordBytesToSign(record, record.subjects, body)
    return { content, signed: hex(signed), portable: hex(encodeRecord(record)) }
  }),
  refused: refused.map(([because, fault, record]) => ({ because, fault, portable: hex(encodeRecord(record)) })),
  conversation: conversation.map(([from, messages]) => ({
    from,
    messages: messages.map(({ record, ...rest }) => ({ ...rest, accepted: record && record.sequence - 1 })),
    frame: hex(encoders[from].encode(new Set(messages))[0]),
  })),
  keys: {
    successorPrivateKey: hex(successorSeed),
    successor: successor.id,
    move: hex(move.bytes),
    retirement: hex(retirement.bytes),
    refused: refusedKeys.map(([because, fault, bytes]) => ({ because, fault, bytes })),
    frame: hex(
      new FrameEncoder().encode(
        new Set([
          { type: 'key-sums', salt: 99, count: 2, sums: [4_000_000_000] },
          { type: 'keys', records: [move, retirement] },
        ]),
      )[0],
    ),
  },
  sync: {
    statements: [base, next].map((record) => hex(encodeRecord(record))),
    conversation: syncConversation.map(([from, messages]) => ({
      from,
      messages: withHex(messages),
      frame: hex(syncEncoders[from].encode(new Set(messages))[0]),
    })),
  },
}
const plain = (_key, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value)
writeFileSync(
  new URL('../../protocols/records/vectors.json', import.meta.url),
  `${JSON.stringify(vectors, plain, 2)}\n`,
)
