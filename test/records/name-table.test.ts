import { expect, test } from 'vitest'
import { NameTable } from '../../src/records/name-table.js'

function addAll(table, names) {
  const bytes = Buffer.concat(names)
  let end = 0
  const bounds = names.flatMap(({ length }) => {
    end += length
    return [end - length, end]
  })
  const numbers = []
  table.addAll(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bounds, names.length, numbers)
  return numbers
}

test('each name keeps its number and its spelling', () => {
  const table = new NameTable()
  const odd = ['a', 'a\0', 'a\0\0\0\0', 'café', '日本', 'x'.repeat(255), 'x'.repeat(256)]
  const names = [...odd, ...Array.from({ length: 5000 }, (_, k) => `name ${k}`)]
  const twice = names.flatMap((name) => [Buffer.from(name), Buffer.from(name)])
  for (let round = 0; round < 2; round++) expect(addAll(table, twice)).toEqual(names.flatMap((_, k) => [k, k]))
  expect(names.map((_, k) => table.nameOf(k))).toEqual(names)
})

test('names that are made to have one hash keep their numbers', () => {
  const rotated = (word) => (word << 13) | (word >>> 19)
  // The second word undoes what the first has done to the hash.
  const names = Array.from({ length: 500 }, (_, k) =>
    Buffer.from(Int32Array.of(k, rotated(Math.imul(rotated(8) ^ k, 0x9e3779b1))).buffer),
  )
  const table = new NameTable()
  for (let round = 0; round < 2; round++) expect(addAll(table, names)).toEqual([...names.keys()])
  expect(table.overflow.size).toBeGreaterThan(400)
})
