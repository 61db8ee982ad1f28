import { open } from 'node:fs/promises'
import { fileFaultOf, messageOf, TrustmeshError } from '../../errors.js'
import { GZIP_GRACE_BYTES, MAX_FILE_BYTES, MAX_GZIP_RATIO, overLimit } from '../limits.js'
import type { ReadOptions, Source } from '../options.js'
import { fault } from '../row.js'

/** A chunk may be overwritten once the next is asked for: fresh memory costs more than the reading does. */
export type Chunks = AsyncGenerator<Buffer, void>

const CHUNK_BYTES = 2 ** 20
const TOO_LARGE = `It is larger than ${MAX_FILE_BYTES / 2 ** 30} GiB, the limit`

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** The bytes of a source as they are stored. */
async function* storedBytes(source: Source, { onProgress, onNotice }: ReadOptions): Chunks {
  const progress = { readBytes: 0, totalBytes: undefined as number | undefined, done: false }
  async function* fileBytes(path: string): Chunks {
    const file = await open(path)
    try {
      const stats = await file.stat()
      if (stats.size > MAX_FILE_BYTES) throw overLimit(TOO_LARGE)
      if (stats.isFile()) progress.totalBytes = stats.size
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
      for (;;) {
        const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, null)
        if (bytesRead === 0) return
        yield buffer.subarray(0, bytesRead)
      }
    } finally {
      await file.close()
    }
  }
  try {
    if (source === '-' && process.stdin.isTTY) onNotice?.('Reading from the keyboard. End with Ctrl-D.')
    const chunks =
      source === '-'
        ? process.stdin
        : typeof source === 'string'
          ? fileBytes(source)
          : source instanceof Uint8Array
            ? [source]
            : source
    for await (const chunk of chunks) {
      progress.readBytes += chunk.length
      onProgress?.({ ...progress })
      yield asBuffer(chunk)
    }
  } catch (error) {
    if (error instanceof TrustmeshError) throw error
    const { code } = error as NodeJS.ErrnoException
    const reason = fileFaultOf(error, 'read').replace(/^./, (first) => first.toUpperCase())
    throw new TrustmeshError(code === 'ENOENT' ? 'NOT_FOUND' : 'INVALID_FILE', reason, { cause: error })
  } finally {
    onProgress?.({ ...progress, done: true })
  }
}

/** The same bytes, with at least `sizeBytes` in the first chunk unless there are fewer in all. */
export async function* withHead(
  chunks: Chunks,
  sizeBytes: number,
  convert: (head: Buffer, all: Chunks) => Chunks,
): Chunks {
  try {
    const parts: Buffer[] = []
    for (let size = 0; size < sizeBytes; ) {
      const next = await chunks.next()
      if (next.done) break
      size += next.value.length
      parts.push(size < sizeBytes ? Buffer.from(next.value) : next.value)
    }
    const head = parts.length === 1 ? parts[0] : Buffer.concat(parts)
    async function* all(): Chunks {
      yield head
      yield* chunks
    }
    yield* convert(head, all())
  } finally {
    await chunks.return()
  }
}

async function* gunzipped(chunks: Chunks): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')])
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES })
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk)
  }
  // A failure on either side comes out of the loop below.
  pipeline(copies(), gunzip, () => {})
  let sizeBytes = 0
  try {
    for await (const chunk of gunzip) {
      sizeBytes += chunk.length
      if (sizeBytes > GZIP_GRACE_BYTES && sizeBytes > MAX_GZIP_RATIO * gunzip.bytesWritten) {
        throw overLimit(
          `It unpacks to more than ${MAX_GZIP_RATIO} times its size, the limit. If you trust it, unpack it first`,
        )
      }
      yield chunk
    }
  } catch (error) {
    throw error instanceof TrustmeshError ? error : fault(`The gzip data is damaged or cut short (${messageOf(error)})`)
  }
}

/** The bytes of a source, unpacked where they are gzip. */
export async function* readBytes(source: Source, options: ReadOptions): Chunks {
  const unpack = (head: Buffer, all: Chunks): Chunks => (head[0] === 0x1f && head[1] === 0x8b ? gunzipped(all) : all)
  let sizeBytes = 0
  for await (const chunk of withHead(storedBytes(source, options), 2, unpack)) {
    sizeBytes += chunk.length
    if (sizeBytes > MAX_FILE_BYTES) throw overLimit(TOO_LARGE)
    yield chunk
  }
}
