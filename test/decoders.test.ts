// Seeded fuzzing of the small decoders. Frames, records, proofs and rating files have fuzz tests beside their own.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { multiaddr } from '@multiformats/multiaddr'
import { ClassicLevel } from 'classic-level'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runJob } from '../src/api/eigentrust/job.js'
import { decodeMatrix, encodeMatrix, MAX_SIZE } from '../src/api/eigentrust/matrix.js'
import { TrustmeshError } from '../src/errors.js'
import { parseIds } from '../src/formats/ids.js'
import { toSubject } from '../src/graph/subject.js'
import { readAddresses } from '../src/net/addresses.js'
import { loadConfig } from '../src/node/config.js'
import { loadKey } from '../src/node/key.js'
import { decodeBackup, encodeBackup } from '../src/store/backup/format.js'
import { isTableDamaged } from '../src/store/integrity/table-check.js'
import { alice, mutated } from './support/records.js'
import { temporaryFolder } from './support/temporary.js'

/** Edits that only replace a byte come as often as all others, since more of them get past the first check. */
const edits = fc.array(
  fc.tuple(fc.constantFrom(0, 1, 2, 2), fc.nat(), fc.oneof(fc.nat(), fc.integer({ min: 44, max: 57 }))),
  {
    minLength: 1,
    maxLength: 3,
  },
)

/** Demands a typed error or a value that passes `check`, and counts how often each came. */
async function fuzz(original, decode, check, numRuns = 500) {
  const outcomes = { read: 0, refused: 0 }
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = Buffer.from(mutated(Buffer.from(original), changes))
    try {
      check(await decode(bytes), bytes)
      outcomes.read++
    } catch (error) {
      if (!(error instanceof TrustmeshError)) throw error
      outcomes.refused++
    }
  })
  await fc.assert(property, { seed: 1, numRuns })
  return outcomes
}

function expectBoth({ read, refused }) {
  expect(Math.min(read, refused)).toBeGreaterThan(5)
}

async function collect(items) {
  const all = []
  for await (const item of items) all.push(item)
  return all
}

test('a backup', async () => {
  const entries = ['file', 'db'].map((section) => ({ section, name: Buffer.from('name'), value: Buffer.from('value') }))
  const backup = Buffer.concat(await collect(encodeBackup(Readable.from(entries))))
  const decode = (bytes) => collect(decodeBackup(Readable.from([bytes]), 'The backup'))
  const { refused } = await fuzz(backup, decode, (_, bytes) => expect(bytes).toEqual(backup))
  expect(refused).toBeGreaterThan(450)
})

test("a store's table", async () => {
  const dir = temporaryFolder()
  const database = new ClassicLevel(dir)
  await database.batch(Array.from({ length: 50 }, (_, i) => ({ type: 'put', key: `key ${i}`, value: `value ${i}` })))
  await database.compactRange('a', 'z')
  await database.close()
  const table = readFileSync(
    join(
      dir,
      readdirSync(dir).find((name) => name.endsWith('.ldb')),
    ),
  )
  expect(isTableDamaged(table)).toBe(false)
  let found = 0
  await fuzz(table, isTableDamaged, (isDamaged) => {
    found += Number(isDamaged)
  })
  expect(found).toBeGreaterThan(450)
})

test('a key file', async () => {
  const dir = temporaryFolder()
  const key = await loadKey(dir)
  const decode = (bytes) => {
    writeFileSync(join(dir, 'key'), bytes)
    return loadKey(dir)
  }
  const { refused } = await fuzz(readFileSync(join(dir, 'key')), decode, ({ raw }) => expect(raw).toEqual(key.raw), 100)
  expect(refused).toBeGreaterThan(80)
})

test('a configuration file', async () => {
  const dir = temporaryFolder()
  const decode = (bytes) => {
    writeFileSync(join(dir, 'config.json'), bytes)
    return loadConfig({ dir })
  }
  const text = '{"damping": 0.85, "maxLinks": 128, "pretrust": {"alice": 2, "bob": 1}, "topics": ["files", "trades"]}'
  const check = ({ damping, maxLinks }) => expect(damping > 0 && damping < 1 && Number.isInteger(maxLinks)).toBe(true)
  expectBoth(await fuzz(text, decode, check, 300))
})

test('a list of ids', async () => {
  const check = (weights) =>
    expect([...weights].every(([id, weight]) => toSubject(id) === id && Number.isFinite(weight))).toBe(true)
  expectBoth(await fuzz('a=1.5,b\\,c,YQ==,é=2e3', (bytes) => parseIds(bytes.toString()), check))
})

test("a peer's address", async () => {
  const teller = multiaddr('/ip4/192.0.2.1/tcp/1')
  let kept = 0
  const check = (addresses) => {
    kept += addresses.length
    for (const address of addresses) expect(multiaddr(address).getComponents().at(-1).value).toBe(alice.id)
  }
  for (const address of [
    '/ip4/192.0.2.2/tcp/4777',
    '/dns4/peer.example/tcp/1',
    `/ip6/2001:db8::1/tcp/1/p2p/${alice.id}`,
  ]) {
    await fuzz(
      multiaddr(address).bytes,
      (bytes) => readAddresses([bytes], alice.id, { remoteAddr: teller, direction: 'inbound' }),
      check,
    )
  }
  expect(kept).toBeGreaterThan(50)
})

test('a go-eigentrust request', async () => {
  const entries = '[{"i":0,"j":1,"v":10.5},{"i":1,"j":2,"v":-1000},{"i":2,"j":0,"v":1e300}]'
  const text = `{"localTrust":{"size":3,"entries":${entries}},"preTrust":{"size":3,"entries":[{"i":0,"v":100}]},"alpha":0.25}`
  const decode = (body) => runJob({ kind: 'compute', body, withStats: false }, async () => undefined)
  const check = (reply) => {
    const { entries, errorBound } = JSON.parse(Buffer.from(reply).toString())
    expect([errorBound, ...entries.map(({ v }) => v)].every(Number.isFinite)).toBe(true)
  }
  expectBoth(await fuzz(text, decode, check))
})

test('a stored matrix', async () => {
  const matrix = {
    size: 3,
    rows: Uint32Array.of(0, 2),
    columns: Uint32Array.of(1, 0),
    values: Float64Array.of(1, 1e308),
  }
  const check = ({ size, rows, columns, values }) =>
    expect(size <= MAX_SIZE && Math.max(...rows, ...columns) < size && values.every(Number.isFinite)).toBe(true)
  expectBoth(await fuzz(encodeMatrix(matrix), decodeMatrix, check))
})
