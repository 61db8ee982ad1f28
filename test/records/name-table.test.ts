import { expect, test } from 'vitest'
import { NameTable } from '../../src/records/name-table.js'

const read = (table, name) => table.read(Buffer.from(`[${name}]`), 1, 1 + Buffer.byteLength(name))

test('each name is read as it is, whether it is new or known', () => {
  const table = new NameTable()
  // The first two have the same hash.
  const names = ['costarring', 'liquid', 'café', '日本', ...Array.from({ length: 5000 }, (_, k) => `name ${k}`)]
  for (let round = 0; round < 2; round++) expect(names.map((name) => read(table, name))).toEqual(names)
})

test('a name that is empty, or not in NFC, is refused', () => {
  expect(() => read(new NameTable(), '')).toThrow('cannot be empty')
  expect(() => read(new NameTable(), 'cafe\u0301')).toThrow('not in NFC')
})
