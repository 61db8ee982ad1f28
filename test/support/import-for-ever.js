// node import-for-ever.js PATH FIRST: each import gives the same 12,000 pairs its number, which is printed once stored.
import { writeSync } from 'node:fs'
import { packNames } from '../../dist/federation/protocol/names.js'
import { FederationStore } from '../../dist/federation/store.js'

const PART_ROWS = 4000

const [path, first] = process.argv.slice(2)
const { store } = await FederationStore.open(path, Date.now())
const parts = ['a', 'b', 'c'].map((author) =>
  packNames(Array.from({ length: PART_ROWS }, (_, subject) => [author, String(subject)]).flat()),
)
for (let value = Number(first); ; value++) {
  const id = store.newImport()
  const values = new Float64Array(PART_ROWS).fill(value)
  for (const [part, names] of parts.entries()) await store.stage(id, part, { names, values })
  await store.commit(id, parts.length)
  writeSync(1, `${value}\n`)
  if (value % 2 === 0) await store.replace(store.ratings.rows())
}
