import { Level } from 'level'
import { expect, onTestFinished, test, vi } from 'vitest'
import { signerFromSeed } from '../../src/records/identity.js'
import { keyOf, recordKey } from '../../src/store/keys.js'
import { Store } from '../../src/store/store.js'
import { alice, bob, statementOf } from '../support/records.js'
import { temporaryFolder } from '../support/temporary.js'

async function openStore() {
  const [database, errors] = [new Level(temporaryFolder()), []]
  const store = await Store.open(database, (error) => errors.push(error.message))
  onTestFinished(() => store.close().then(() => database.close()))
  return { database, store, errors, batch: vi.spyOn(database, 'batch') }
}

const ratingsIn = async (store) =>
  Object.fromEntries((await store.loadRecords()).map(({ author, subjects }) => [author, subjects]))

test('records are written in the order of their keys, and before the time of a check', async () => {
  const { store, batch } = await openStore()
  const signers = Array.from({ length: 300 }, (_, k) => signerFromSeed(new Uint8Array(32).fill(k % 256, k >> 8)))
  const statements = signers.map((signer) => statementOf(signer, { shop: 1 }))
  store.saveSyncedAt('default', 1)
  for (const statement of statements) store.saveRecord(statement)
  await store.flush()
  const keys = [...new Set(statements.map((statement) => recordKey(statement)))].sort()
  expect(batch.mock.calls.flatMap(([writes]) => writes.map(({ key }) => key))).toEqual([
    ...keys,
    keyOf('synced', 'default'),
  ])
})

test('what changes during a write, or fails to be written, goes with the next', async () => {
  const { database, store, batch } = await openStore()
  store.saveRecord(statementOf(alice, { first: 1 }))
  store.saveRecord(statementOf(bob, { first: 1 }))
  store.saveSyncedAt('default', 1)
  batch.mockRejectedValueOnce(new Error('The disk is away'))
  await expect(store.flush()).rejects.toMatchObject({ code: 'STORE_FAILED' })
  expect([await ratingsIn(store), await store.loadSyncedAt()]).toEqual([{}, new Map()])

  batch.mockImplementationOnce((...given) => {
    store.saveRecord(statementOf(alice, { second: 1 }))
    store.deleteRecord(statementOf(bob, {}))
    store.saveSyncedAt('default', 2)
    return Level.prototype.batch.apply(database, given)
  })
  await store.flush()
  expect(await ratingsIn(store)).toEqual({ [alice.id]: ['first'], [bob.id]: ['first'] })
  expect(await store.loadSyncedAt()).toEqual(new Map([['default', 1]]))
  await store.flush()
  expect(await ratingsIn(store)).toEqual({ [alice.id]: ['second'] })
  expect(await store.loadSyncedAt()).toEqual(new Map([['default', 2]]))
})

test('a row that cannot be read is reported once, and the record that is fetched in its place stays', async () => {
  const { database, store, errors } = await openStore()
  const statement = statementOf(alice, { shop: 1 })
  await database.put(recordKey(statement), 'not a record')
  expect([await ratingsIn(store), await ratingsIn(store)]).toEqual([{}, {}])
  expect(errors).toEqual([expect.stringContaining(alice.id)])
  store.saveRecord(statement)
  await store.flush()
  expect(await ratingsIn(store)).toEqual({ [alice.id]: ['shop'] })
})

test('what remains of a record is stored before the record goes', async () => {
  const { store, batch } = await openStore()
  const [displaced, dropped] = [statementOf(alice, { first: 1 }), statementOf(bob, { first: 1 })]
  store.saveRecord(statementOf(alice, { second: 1 }))
  store.saveDisplaced(displaced, true)
  store.deleteRecord(dropped)
  store.saveDropped(dropped)
  await store.flush()
  expect(batch.mock.calls[0][0].map(({ key }) => key)).toEqual([
    keyOf('displaced', 'default', alice.id, String(displaced.sequence)),
    keyOf('dropped', 'default', bob.id),
  ])
})
