import fc from 'fast-check'
import { MemoryLevel } from 'memory-level'
import { expect, test } from 'vitest'
import { MemoryDatabase } from '../../src/store/memory.js'

const key = fc.string({ unit: fc.constantFrom('a', 'b', '\0', '\uffee', '😀'), minLength: 1, maxLength: 2 })
const write = fc.record({ type: fc.constantFrom('put', 'put', 'del'), key, value: fc.string() })
const range = fc.record(
  { gt: key, gte: key, lt: key, lte: key, reverse: fc.boolean(), limit: fc.nat(5) },
  { requiredKeys: [] },
)

async function resultsOf(database, writes, range, key) {
  await database.batch(writes)
  const iterator = database.iterator(range)
  await database.put(key, 'later')
  const results = [await iterator.all(), await database.keys(range).all(), await database.get(key)]
  await database.del(key)
  return [...results, await database.get(key), await database.iterator().all()]
}

test('it reads, writes and iterates as memory-level does', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(write, { size: 'medium' }), range, key, async (...given) => {
      expect(await resultsOf(new MemoryDatabase(), ...given)).toEqual(await resultsOf(new MemoryLevel(), ...given))
    }),
    { seed: 1, numRuns: 200 },
  )
})
