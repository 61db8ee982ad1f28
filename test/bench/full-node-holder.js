// For full-node.bench.js: a full node on a stocked store. The argument is `{dir, pretrust, tolerance, hub}`, where `hub`
// names the user whose key it takes, if any. It tells its parent its address. On the message `{users, gapMs}` it changes
// one rating of each of those users in turn, as if it had just heard of that, and says when it has done.
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { generateKeyPairFromSeed } from '@libp2p/crypto/keys'
import { createNode } from '../../dist/node/node.js'
import { signerFromSeed } from '../../dist/records/identity.js'
import { DAY_MS } from '../../dist/records/record.js'
import { signStatement } from '../../dist/records/sign.js'
import { saveRatings } from '../../dist/store/own-history.js'
import { Store } from '../../dist/store/store.js'
import { headerOf, seedOf } from '../support/holder.js'

const { hub, ...options } = JSON.parse(process.argv[2])

/** A node signs its own ratings, so the hub's must be in the store as ratings too. */
async function becomeHub() {
  const { id } = signerFromSeed(seedOf(hub))
  const store = await Store.open(join(options.dir, 'db'), console.error)
  const { subjects, values, days } = (await store.loadRecords()).find(({ author }) => author === id)
  await saveRatings(
    store.database,
    'default',
    subjects.map((subject, i) => ({ subject, value: values[i], time: days[i] * DAY_MS })),
  )
  await store.close()
  return generateKeyPairFromSeed('Ed25519', seedOf(hub))
}

const node = await createNode({ ...options, mode: 'full', privateKey: hub && (await becomeHub()) })
const { driver } = node.libp2p.services.reputation.started
const topic = driver.protocol.topics.get('default')
const { replica } = topic
while (!topic.settled) await sleep(50)
process.send(node.libp2p.getMultiaddrs()[0].toString())

process.on('disconnect', () => process.exit(0))
process.on('message', async ({ users, gapMs }) => {
  const began = performance.now()
  for (const [k, { name, id }] of users.entries()) {
    const { subjects, values, days, sequence } = replica.get(id)
    // The change is one of three in turn: a rating doubles, changes its sign, or goes.
    const last = subjects.length - 1
    values[last] *= [2, -1, 1][k % 3]
    const end = k % 3 === 2 ? last : last + 1
    const content = { subjects: subjects.slice(0, end), values: values.slice(0, end), days: days?.slice(0, end) }
    replica.accept(signStatement(signerFromSeed(seedOf(name)), 'default', headerOf(sequence + 1), content), [])
    driver.dispatch({ type: 'wake' })
    await sleep(began + (k + 1) * gapMs - performance.now())
  }
  process.send('done')
})
