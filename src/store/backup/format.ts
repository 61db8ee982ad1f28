import { createHash } from 'node:crypto'
import { TrustmeshError } from '../../errors.js'

/** One file of a data folder, or one row of one of its stores. */
export interface BackupEntry {
  section: (typeof SECTIONS)[number]
  name: Buffer
  value: Buffer
}

/** An entry's first byte is its section's place here, counting from 1. A 0 ends the entries. */
const SECTIONS = ['file', 'db', 'matrices', 'federation'] as const
const MAGIC = Buffer.from('trustmesh backup\n')
const VERSION = 1
const HASH_BYTES = 32
const CHUNK_BYTES = 256 * 1024

export async function* encodeBackup(entries: AsyncIterable<BackupEntry>): AsyncGenerator<Buffer> {
  const hash = createHash('sha256')
  const parts: Buffer[] = [MAGIC, Buffer.of(VERSION)]
  let sizeBytes = 0
  const takeChunk = (): Buffer => {
    const chunk = Buffer.concat(parts.splice(0))
    sizeBytes = 0
    hash.update(chunk)
    return chunk
  }
  for await (const { section, name, value } of entries) {
    const head = Buffer.allocUnsafe(9)
    head[0] = SECTIONS.indexOf(section) + 1
    head.writeUInt32BE(name.length, 1)
    head.writeUInt32BE(value.length, 5)
    parts.push(head, name, value)
    sizeBytes += head.length + name.length + value.length
    if (sizeBytes >= CHUNK_BYTES) yield takeChunk()
  }
  parts.push(Buffer.of(0))
  yield takeChunk()
  yield hash.digest()
}

/** Takes exact numbers of bytes from a stream. It holds only bytes that have come, whatever a length claims. */
function readerOf(source: AsyncIterator<Buffer>): (sizeBytes: number) => Promise<Buffer | undefined> {
  let rest: Buffer = Buffer.alloc(0)
  return async (sizeBytes) => {
    if (rest.length < sizeBytes) {
      const parts = [rest]
      for (let heldBytes = rest.length; heldBytes < sizeBytes; ) {
        const { done, value } = await source.next()
        if (done) return undefined
        parts.push(value)
        heldBytes += value.length
      }
      rest = Buffer.concat(parts)
    }
    const taken = rest.subarray(0, sizeBytes)
    rest = rest.subarray(sizeBytes)
    return taken
  }
}

/** The checksum comes last, so nothing that this yields counts until it has ended. */
export async function* decodeBackup(source: AsyncIterable<Buffer>, label: string): AsyncGenerator<BackupEntry> {
  const chunks = source[Symbol.asyncIterator]()
  const read = readerOf(chunks)
  const hash = createHash('sha256')
  const damaged = (fault: string): TrustmeshError => new TrustmeshError('INVALID_FILE', `${label} is damaged: ${fault}`)
  const take = async (sizeBytes: number): Promise<Buffer> => {
    const bytes = await read(sizeBytes)
    if (!bytes) throw damaged('it ends too soon')
    hash.update(bytes)
    return bytes
  }
  try {
    if (!(await read(MAGIC.length))?.equals(MAGIC)) {
      throw new TrustmeshError('INVALID_FILE', `${label} is not a trustmesh backup`)
    }
    hash.update(MAGIC)
    const [version] = await take(1)
    if (version !== VERSION) {
      const message = `${label} has version ${version}, and this release reads version ${VERSION}. Upgrade trustmesh.`
      throw new TrustmeshError('STORE_VERSION', message)
    }
    for (let [tag] = await take(1); tag !== 0; [tag] = await take(1)) {
      if (tag > SECTIONS.length) throw damaged('it has an entry of no known kind')
      const sizes = await take(8)
      const name = await take(sizes.readUInt32BE(0))
      yield { section: SECTIONS[tag - 1], name, value: await take(sizes.readUInt32BE(4)) }
    }
    if (!(await read(HASH_BYTES))?.equals(hash.digest())) throw damaged('its checksum is wrong')
    if (await read(1)) throw damaged('it goes on after its checksum')
  } finally {
    await chunks.return?.()
  }
}
