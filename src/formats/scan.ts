import { printable, TrustmeshError } from '../errors.js'
import { createParser } from './detect.js'
import { readBytes } from './input/bytes.js'
import { asUtf8 } from './input/encoding.js'
import { MAX_HELD_BYTES, MAX_ROW_BYTES, partTooLong, rowTooLong } from './limits.js'
import type { ReadOptions, Source } from './options.js'
import type { Parser, ParserContext, Row, Schema } from './row.js'

/** The layout, the decimal mark and the order of dates are judged from this much. */
const HEAD_BYTES = 2 ** 20
const MAX_NOTICES = 20

/** What a message calls a source. */
export function nameOf(source: Source): string {
  return source === '-' ? 'Standard input' : typeof source === 'string' ? printable(source) : 'The input'
}

/** The same error, as a fault of this file. */
export function inFile(error: unknown, source: Source, line?: number): unknown {
  if (!(error instanceof TrustmeshError)) return error
  const code = error.code === 'INVALID_INPUT' ? 'INVALID_FILE' : error.code
  const place = line === undefined ? nameOf(source) : `${nameOf(source)}, line ${line}`
  return new TrustmeshError(code, `${place}: ${error.message}`, { cause: error.cause })
}

function withRoom(buffer: Buffer<ArrayBuffer>, sizeBytes: number): Buffer<ArrayBuffer> {
  if (buffer.length >= sizeBytes) return buffer
  const larger = Buffer.allocUnsafe(2 * sizeBytes)
  buffer.copy(larger)
  return larger
}

/** Calls `onRow` for each row of a file in any format, and pauses after each piece of the file. */
export async function* scanPieces(
  source: Source,
  schema: Schema,
  options: ReadOptions,
  onRow: (row: Row) => void,
  plainSinkFor?: ParserContext['plainSinkFor'],
): AsyncGenerator<void, void> {
  const noticed = new Set<string>()
  const notice = (message: string): void => {
    if (noticed.has(message) || noticed.size === MAX_NOTICES) return
    noticed.add(message)
    options.onNotice?.(`${nameOf(source)}: ${message}.`)
  }
  let parser: Parser | undefined
  let faultLine: number | undefined
  let waiting = Buffer.alloc(0)
  let waitingBytes = 0
  let wantedBytes = HEAD_BYTES
  const parseWaiting = async (isLast: boolean): Promise<void> => {
    const bytes = waiting.subarray(0, waitingBytes)
    parser ??= await createParser(typeof source === 'string' ? source : '', bytes, isLast, {
      schema,
      options,
      onRow,
      plainSinkFor,
      notice,
    })
    try {
      const rest = bytes.subarray(parser.parse(bytes, isLast))
      const maxBytes = parser.isHolding ? MAX_HELD_BYTES : MAX_ROW_BYTES
      if (rest.length > maxBytes) throw parser.isHolding ? partTooLong() : rowTooLong()
      waitingBytes = rest.copy(waiting)
      // Doubling keeps a long row from being scanned again for each small chunk.
      wantedBytes = Math.min(2 * rest.length, maxBytes + 1)
    } catch (error) {
      faultLine = parser.line
      throw error
    }
  }
  try {
    for await (const chunk of asUtf8(readBytes(source, options), options.encoding, notice)) {
      for (let start = 0; start < chunk.length; start += HEAD_BYTES) {
        waiting = withRoom(waiting, waitingBytes + Math.min(chunk.length - start, HEAD_BYTES))
        waitingBytes += chunk.copy(waiting, waitingBytes, start, start + HEAD_BYTES)
        if (waitingBytes < wantedBytes) continue
        await parseWaiting(false)
        yield
      }
    }
    await parseWaiting(true)
  } catch (error) {
    throw inFile(error, source, faultLine)
  }
  yield
}

export async function scanRows(
  source: Source,
  schema: Schema,
  options: ReadOptions,
  onRow: (row: Row) => void,
  plainSinkFor?: ParserContext['plainSinkFor'],
): Promise<void> {
  for await (const _ of scanPieces(source, schema, options, onRow, plainSinkFor));
}

export function noticeRepeats(count: number, source: Source, { onNotice }: ReadOptions): void {
  if (count === 0) return
  const rows = count === 1 ? '1 row repeats an earlier one' : `${count} rows repeat earlier ones`
  onNotice?.(`${nameOf(source)}: ${rows} with the same ids, and their values are added up.`)
}
