// The calls that an application makes on its hot paths, on a live node with 5,000 rated peers.
import { generateKeyPair } from '@libp2p/crypto/keys'
import { peerIdFromPrivateKey, peerIdFromString } from '@libp2p/peer-id'
import { createNode } from '../../dist/index.js'

const SUBJECTS = 5000
const ROUNDS = 5
const TARGET = 1_000_000

const newPeers = () =>
  Promise.all(Array.from({ length: SUBJECTS }, async () => peerIdFromPrivateKey(await generateKeyPair('Ed25519'))))
const [known, unknown] = [await newPeers(), await newPeers()]
const node = await createNode()
const inTopic = { topic: 'files' }
for (const options of [{}, inTopic]) {
  await node.rateMany(
    known.map((subject, index) => ({ subject, value: index + 1 })),
    options,
  )
  await node.scores(options)
}

/** Calls for each second of CPU time, in the best round. `call` must be true for every subject. */
function measure(subjectsOf, call, passes = 100) {
  let best = 0
  for (let round = 0; round < ROUNDS; round++) {
    const subjects = subjectsOf()
    const before = process.cpuUsage()
    for (let pass = 0; pass < passes; pass++) {
      for (const subject of subjects) if (!call(subject)) throw new Error(`A wrong answer for ${subject}`)
    }
    const { user, system } = process.cpuUsage(before)
    best = Math.max(best, (passes * subjects.length) / ((user + system) / 1e6))
  }
  return Math.round(best)
}

const isTrusted = (subject) => node.standing(subject) > 0
const isUnknown = (subject) => node.standing(subject) === 0
const cached = {
  'standing, a rated PeerId': measure(() => known, isTrusted),
  'standing, an unknown PeerId': measure(() => unknown, isUnknown),
  'standing, a rated id as text': measure(() => known.map(String), isTrusted),
  'standing, an unknown id as text': measure(() => unknown.map(String), isUnknown),
  'standing, a rated PeerId in a topic': measure(
    () => known,
    (subject) => node.standing(subject, inTopic) > 0,
  ),
}
const others = {
  "standing, a PeerId's first use": measure(() => known.map((peer) => peerIdFromString(peer.toString())), isTrusted, 1),
  recordExchange: measure(
    () => known,
    (subject) => node.recordExchange(subject, 'good'),
  ),
}
await node.stop()
console.table(
  Object.fromEntries(
    Object.entries({ ...cached, ...others }).map(([name, rate]) => [name, { 'calls a second': rate }]),
  ),
)
console.log(
  `The target of a million cached calls a second is ${Math.min(...Object.values(cached)) >= TARGET ? 'met' : 'missed'}.`,
)
