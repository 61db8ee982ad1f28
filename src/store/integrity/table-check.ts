// LevelDB keeps a checksum with each block of a table, but Level's binding never has it checked on reading.
// The layout is in LevelDB's doc/table_format.md.

const FOOTER_BYTES = 48
const MAGIC = 0xdb4775248b80fb57n
/** A byte for the compression, then the checksum. */
const TRAILER_BYTES = 5
const CRC_MASK_DELTA = 0xa282ead8

/** Eight tables, to take eight bytes a step. Table `k` is for a byte that `k` more follow. */
const CRC32C_TABLES = Int32Array.from({ length: 8 * 256 }, (_, place) => {
  let crc = place & 0xff
  for (let bit = 0; bit < 8 * (1 + (place >> 8)); bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x82f63b78 : crc >>> 1
  return crc
})

/** What a word adds to the checksum, from the table at `first` on. */
function crcOfWord(word: number, first: number): number {
  const tables = CRC32C_TABLES
  return (
    tables[first + 768 + (word & 0xff)] ^
    tables[first + 512 + ((word >>> 8) & 0xff)] ^
    tables[first + 256 + ((word >>> 16) & 0xff)] ^
    tables[first + (word >>> 24)]
  )
}

function maskedCrc(bytes: Buffer, start: number, end: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let crc = -1
  let at = start
  for (; at + 8 <= end; at += 8) {
    crc = crcOfWord(crc ^ view.getInt32(at, true), 1024) ^ crcOfWord(view.getInt32(at + 4, true), 0)
  }
  for (; at < end; at++) crc = CRC32C_TABLES[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8)
  crc = ~crc
  return (((crc >>> 15) | (crc << 17)) + CRC_MASK_DELTA) >>> 0
}

/** Reading past the end throws a RangeError. */
class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public at = 0,
  ) {}

  fixed(sizeBytes: number): number {
    this.at += sizeBytes
    return this.bytes.readUIntLE(this.at - sizeBytes, sizeBytes)
  }

  varint(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.fixed(1)
      value += (byte & 0x7f) * scale
      if (byte < 0x80) return value
    }
  }
}

/** Undoes Snappy, on a block whose checksum holds. */
function uncompress(input: Buffer): Buffer {
  const cursor = new Cursor(input)
  const output = Buffer.alloc(cursor.varint())
  for (let at = 0; cursor.at < input.length; ) {
    const tag = cursor.fixed(1)
    const [kind, rest] = [tag & 3, tag >> 2]
    if (kind === 0) {
      const length = 1 + (rest < 60 ? rest : cursor.fixed(rest - 59))
      at += input.copy(output, at, cursor.at, cursor.at + length)
      cursor.at += length
    } else {
      const end = at + (kind === 1 ? 4 + (rest & 7) : 1 + rest)
      const distance = kind === 1 ? ((rest >> 3) << 8) + cursor.fixed(1) : cursor.fixed(kind === 2 ? 2 : 4)
      for (; at < end; at++) output[at] = output[at - distance]
    }
  }
  return output
}

/** The block at whose offset and size the cursor stands, if its checksum holds. */
function readBlock(table: Buffer, handle: Cursor): { bytes: Buffer; isCompressed: boolean } | undefined {
  const start = handle.varint()
  const end = start + handle.varint()
  if (end + TRAILER_BYTES > table.length || maskedCrc(table, start, end + 1) !== table.readUInt32LE(end + 1))
    return undefined
  return { bytes: table.subarray(start, end), isCompressed: table[end] !== 0 }
}

/** Checks an index block, and every block that it lists. */
function areBlocksIntact(table: Buffer, handle: Cursor): boolean {
  const block = readBlock(table, handle)
  if (!block) return false
  const index = block.isCompressed ? uncompress(block.bytes) : block.bytes
  const entriesEnd = index.length - 4 * (index.readUInt32LE(index.length - 4) + 1)
  for (const cursor = new Cursor(index); cursor.at < entriesEnd; ) {
    const [_sharedKeyBytes, keyBytes, _valueBytes] = [cursor.varint(), cursor.varint(), cursor.varint()]
    cursor.at += keyBytes
    if (!readBlock(table, cursor)) return false
  }
  return true
}

/** Whether a finished table has a wrong checksum. An unfinished one is LevelDB's to discard, or to report. */
export function isTableDamaged(table: Buffer): boolean {
  if (table.length < FOOTER_BYTES || table.readBigUInt64LE(table.length - 8) !== MAGIC) return false
  const footer = new Cursor(table, table.length - FOOTER_BYTES)
  try {
    // The index of the filters, then that of the data.
    return !(areBlocksIntact(table, footer) && areBlocksIntact(table, footer))
  } catch {
    return true
  }
}
