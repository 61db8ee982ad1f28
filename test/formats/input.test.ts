import { truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readEdges, readGraph, streamEdges } from '../../src/formats/index.js'
import { MAX_FILE_BYTES } from '../../src/formats/limits.js'
import { requireData } from '../support/data.js'
import { inChunks, noticesOf, rowsOf } from '../support/read.js'
import { temporaryFolder } from '../support/temporary.js'

const TEXT = 'from,to\r\nZoë,€uro\r\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')
const western = Buffer.from(TEXT.replace('€', '\x80'), 'latin1')

test.each([
  ['a UTF-8 mark', Buffer.from(`\ufeff${TEXT}`), {}],
  ['UTF-16', utf16(`\ufeff${TEXT}`), {}],
  ['big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16(), {}],
  ['UTF-16 with no mark', utf16(TEXT), {}],
  ['a code page', western, { encoding: 'windows-1252' }],
  ['a mark against the flag', Buffer.from(`\ufeff${TEXT}`), { encoding: 'windows-1252' }],
  ['a code page in a comment alone', Buffer.concat([Buffer.from('# caf\xe9\n', 'latin1'), Buffer.from(TEXT)]), {}],
  ['gzip', gzipSync(TEXT), {}],
  ['gzip in two members', Buffer.concat([gzipSync(TEXT.slice(0, 11)), gzipSync(TEXT.slice(11))]), {}],
  ['gzipped UTF-16 JSON', gzipSync(utf16('\ufeff[["Zoë","€uro"]]')), {}],
])('reads %s, even a byte at a time', async (_, bytes, options) => {
  expect(await rowsOf(bytes, options)).toEqual([['Zoë', '€uro', 1]])
  expect(await rowsOf(inChunks(bytes, 1), options)).toEqual([['Zoë', '€uro', 1]])
})

test.each([
  [/line 2.*--encoding windows-1252 it reads "Zoë"/, western],
  [/gzip data is damaged or cut short/, gzipSync(TEXT).subarray(0, -6)],
  [/not valid utf-16le/, utf16(`\ufeff${TEXT}`).subarray(0, -1)],
  [/workbook/, Buffer.from('PK\x03\x04')],
])('refuses with %s', async (reason, bytes) => {
  await expect(rowsOf(bytes)).rejects.toThrow(reason)
})

test('names a path that it cannot read', async () => {
  const folder = temporaryFolder()
  await expect(readGraph(folder)).rejects.toThrow(`${folder}: It is a folder`)
  await expect(readGraph(join(folder, 'x'))).rejects.toMatchObject({ code: 'NOT_FOUND' })
})

test('refuses a file past the limit from its size alone', async () => {
  const path = join(temporaryFolder(), 'sparse.csv')
  writeFileSync(path, 'a,b\n')
  truncateSync(path, MAX_FILE_BYTES + 1)
  await expect(readGraph(path)).rejects.toThrow('larger than 16 GiB')
})

test.each([
  ['a line', Buffer.from('a,b\n'), Buffer.alloc(2 ** 16, 'x'), 'line 2: The row is longer than 4 MiB'],
  ['a quote', Buffer.from('a,b\n"'), Buffer.alloc(2 ** 16, 'x\n'), 'line 2: The row is longer than 4 MiB'],
  ['a JSON string', Buffer.from('[["'), Buffer.alloc(2 ** 16, 'x'), 'longer than 4 MiB'],
  ['a gzip bomb', gzipSync('a,b\n'), gzipSync(Buffer.alloc(2 ** 22, `# ${'x'.repeat(61)}\n`)), 'more than 250 times'],
])('stops reading %s that never ends', async (_, head, filler, reason) => {
  let isClosed = false
  async function* endless() {
    try {
      yield head
      for (;;) yield filler
    } finally {
      isClosed = true
    }
  }
  await expect(readGraph(endless())).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining(reason),
  })
  await expect.poll(() => isClosed).toBe(true)
})

const MANY = Array.from({ length: 30_000 }, (_, i) => [`é "${i % 997}"\n${'-'.repeat(i % 40)}`, `peer-${i}`, i / 8])

test.each([
  ['CSV', MANY.map(([from, to, value]) => `"${from.replaceAll('"', '""')}",${to},${value}\r\n`).join(''), 59_999],
  [
    'JSON',
    `{"trades":[${MANY.map(([from, to, value]) => JSON.stringify({ from, to, value })).join(',\r\n')}]}`,
    30_000,
  ],
])('%s of many pieces loses no row and no line', async (_, text, lastLine) => {
  expect(text.length).toBeGreaterThan(1.2 * 2 ** 20)
  const edges = await readEdges(inChunks(Buffer.from(text), 61))
  expect(JSON.stringify(edges.map(({ from, to, value }) => [from, to, value])) === JSON.stringify(MANY)).toBe(true)
  expect(edges.at(-1).line).toBe(lastLine)
})

test('a gzip file of many chunks is read whole', async () => {
  const path = join(temporaryFolder(), 'stored.csv.gz')
  const text = Array.from({ length: 40_000 }, (_, row) => `${'a'.repeat(80)},${row}\n`).join('')
  writeFileSync(path, gzipSync(text, { level: 0 }))
  expect((await readGraph(path)).targets.length).toBe(40_000)
})

test('streaming reads no further than it is asked, and reports progress', async () => {
  const path = join(temporaryFolder(), 'long.csv')
  writeFileSync(path, Buffer.alloc(2 ** 23, `${'a'.repeat(61)},b\n`))
  const reports = []
  for await (const batch of streamEdges(path, { onProgress: (progress) => reports.push(progress) })) {
    expect(batch[0]).toMatchObject({ to: 'b', value: 1, line: 1 })
    break
  }
  expect(reports.at(-1)).toEqual({ readBytes: 2 ** 20, totalBytes: 2 ** 23, done: true })
})

test.for([
  ['soc-sign-bitcoinotc.csv.gz', 5881, 35_592, 3563],
  ['out.advogato', 6539, 51_127, 0],
  ['soc-sign-epinions.txt.gz', 131_828, 841_372, 123_705],
  ['soc-Slashdot0902.txt.gz', 82_168, 948_464, 0],
  ['email-Eu-core.txt.gz', 1005, 25_571, 0],
])('%s has its published counts', async ([name, ...counts], context) => {
  const notices = []
  const { ids, values } = await readGraph(requireData(context, name), { onNotice: (message) => notices.push(message) })
  expect([ids.length, values.length, values.filter((value) => value < 0).length]).toEqual(counts)
  expect(notices).toEqual([])
})

test('a file in UTF-8 that is read in a legacy code page gets a notice', async () => {
  const options = { encoding: 'windows-1252' }
  expect(await noticesOf('zoé,b,1\n', options)).toContain('It looks like UTF-8, but is read as windows-1252')
  expect(await noticesOf(Buffer.from('zoé,b,1\n', 'latin1'), options)).toBe('')
})
