import { createHash } from 'node:crypto'
import { signerFromSeed } from '../../dist/records/identity.js'
import { DAY_MS } from '../../dist/records/record.js'
import { signStatement } from '../../dist/records/sign.js'
import { Store } from '../../dist/store/store.js'

const RECORDS_PER_FLUSH = 10_000
const WRITER = 2 ** 27
const YEAR_SECONDS = 365 * 86_400

/** The private key of a user of a rating file, which follows from its name. */
export function seedOf(name) {
  return createHash('sha256').update(name).digest()
}

/** The header that a peer with the default settings signs. */
export function headerOf(sequence, signedAt = Date.now()) {
  const lifetimeSeconds = (730 * DAY_MS) / 1000
  return { sequence, signedAt, expiresAt: signedAt + 60 * DAY_MS, lifetimeSeconds, damping: 0.85, mu: 0 }
}

/** Makes each user of a rating file a peer, and signs its statement. `ids` maps the file's ids to peer ids. */
export function signEveryone(edges, { topic = 'default' } = {}) {
  const header = headerOf(Date.now())
  const lists = new Map(edges.flatMap(({ from, to }) => [from, to]).map((name) => [name, new Map()]))
  for (const { from, to, value, time = header.signedAt } of edges) {
    const earlier = lists.get(from).get(to)?.value ?? 0
    if (from !== to) lists.get(from).set(to, { value: earlier + value, time })
  }
  const signers = new Map(Array.from(lists.keys(), (name) => [name, signerFromSeed(seedOf(name))]))
  const ids = new Map(Array.from(signers, ([name, { id }]) => [name, id]))
  const statements = Array.from(lists, ([name, list]) => {
    const given = [...list].filter(([, { value }]) => value !== 0)
    // Each rating is a change of its own, stamped with its second as a daemon would. Those of the data predate 2026.
    const stamps = given.map(([, { time }]) => [WRITER, 2 + (Math.floor(time / 1000) % YEAR_SECONDS)])
    const vector = new Map(given.length > 0 ? [[WRITER, 2 + YEAR_SECONDS]] : [])
    return signStatement(signers.get(name), topic, header, {
      subjects: given.map(([to]) => ids.get(to)),
      values: Float64Array.from(given, ([, { value }]) => value),
      days: Int32Array.from(given, ([, { time }]) => Math.floor(time / DAY_MS)),
      stamps: { vector, ratings: stamps, removals: new Map() },
      withheld: false,
    })
  })
  return { ids, statements }
}

/** Writes statements into a store, so that a full node started on it holds them although their authors are away. */
export async function stockStore(path, statements) {
  const store = await Store.open(path, (error) => {
    throw error
  })
  let count = 0
  for (const statement of statements) {
    store.saveRecord(statement)
    if (++count % RECORDS_PER_FLUSH === 0) await store.flush()
  }
  await store.close()
}
