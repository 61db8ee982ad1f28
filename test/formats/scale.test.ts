import { expect, test } from 'vitest'
import { readEdges, readGraph, readRatings } from '../../src/formats/index.js'

const fileOf = (values) => Buffer.from(values.map((value, i) => `0,${i + 1},${value}\n`).join(''))
const READERS = [readGraph, readEdges, (file, options) => readRatings(file, { ...options, author: '0' })]

test.each([
  [[1, 4, 5], {}, '--neutral 3.'],
  [[0.5, 3.5, 5], {}, '--neutral 3.'],
  [[1, 3, 6, 7, 9, 10], {}, '--neutral 5.5.'],
  [[1, 4, 5], { neutral: 0 }, undefined],
  [[1, 4, 5, -1], {}, undefined],
  [[1, 4, 5, 40], {}, undefined],
  [[1, 4.2, 5], {}, undefined],
  [[3, 4, 5], {}, undefined],
  [[1, 5, 10], {}, undefined],
])('the values %j with %j get the advice %s', async (values, options, advice) => {
  for (const read of READERS) {
    const notices = []
    await read(fileOf(values), { ...options, onNotice: (notice) => notices.push(notice) })
    expect(notices).toEqual(advice ? [expect.stringContaining(advice)] : [])
  }
})

test('neutral is subtracted exactly, and must be a number', async () => {
  const file = fileOf([3.3, 5, 1.1])
  expect([...(await readGraph(file, { neutral: 3.3 })).values]).toEqual([0, 1.7, -2.2])
  for (const read of READERS) await expect(read(file, { neutral: '3' })).rejects.toThrow('must be a finite number')
})
