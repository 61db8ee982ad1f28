import { printable, TrustmeshError } from '../errors.js'
import { readBytes } from './input/bytes.js'
import { asUtf8 } from './input/encoding.js'
import { JsonParser, looksLikeJson } from './json/parser.js'
import { MAX_ROW_BYTES, rowTooLong } from './limits.js'
import type { ReadOptions, Source } from './options.js'
import type { Parser, ParserContext, PlainRowSink, Row, Schema } from './row.js'
import { TableParser } from './table/parser.js'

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

function createParser(source: Source, head: Buffer, context: ParserContext): Parser {
  const { inputFormat, delimiter } = context.options
  const isNamedJson = typeof source === 'string' && /\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(source)
  const isJson = inputFormat ? inputFormat === 'json' : !delimiter && (isNamedJson || looksLikeJson(head))
  return isJson ? new JsonParser(context) : new TableParser(context)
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
  onPlainRow?: PlainRowSink,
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
  const parseWaiting = (isLast: boolean): void => {
    const bytes = waiting.subarray(0, waitingBytes)
    parser ??= createParser(source, bytes, { schema, options, onRow, onPlainRow, notice })
    try {
      const rest = bytes.subarray(parser.parse(bytes, isLast))
      if (rest.length > MAX_ROW_BYTES) throw rowTooLong()
      waitingBytes = rest.copy(waiting)
      // Doubling keeps a long row from being scanned again for each small chunk.
      wantedBytes = Math.min(2 * rest.length, MAX_ROW_BYTES + 1)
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
        parseWaiting(false)
        yield
      }
    }
    parseWaiting(true)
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
  onPlainRow?: PlainRowSink,
): Promise<void> {
  for await (const _ of scanPieces(source, schema, options, onRow, onPlainRow));
}

export function noticeRepeats(count: number, source: Source, { onNotice }: ReadOptions): void {
  if (count === 0) return
  const rows = count === 1 ? '1 row repeats an earlier one' : `${count} rows repeat earlier ones`
  onNotice?.(`${nameOf(source)}: ${rows} with the same ids, and their values are added up.`)
}
