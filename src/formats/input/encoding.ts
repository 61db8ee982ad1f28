import { isAscii, isUtf8 } from 'node:buffer'
import { quote, TrustmeshError } from '../../errors.js'
import { fault } from '../row.js'
import { type Chunks, withHead } from './bytes.js'

const HEAD_BYTES = 512
const SAVE_AS_CSV = 'Save or export it as CSV'
const UNPACK = 'Unpack it first; only gzip is read directly'
/** First bytes, in hexadecimal, of files that are not text. */
const OTHER_KINDS: [RegExp, string][] = [
  [/^504b0304/, `It is a zip archive or a workbook, such as .xlsx or .ods. ${SAVE_AS_CSV}`],
  [/^d0cf11e0/, `It is an Excel 97 workbook. ${SAVE_AS_CSV}`],
  [/^5041523115/, `It is a Parquet file. ${SAVE_AS_CSV}`],
  [/^53514c69746520666f726d6174203300/, `It is an SQLite database. ${SAVE_AS_CSV}`],
  [/^80(?:0[23][63]|0[45]95)/, `It is a Python pickle. ${SAVE_AS_CSV}`],
  [/^934e554d5059/, `It is a NumPy array. ${SAVE_AS_CSV}`],
  [/^4152524f57310000/, `It is an Arrow or Feather file. ${SAVE_AS_CSV}`],
  [/^(?:524458..0a)?580a0000000[23]/, `It is an R data file. ${SAVE_AS_CSV}`],
  [/^425a683.314159/, `It is packed with bzip2. ${UNPACK}`],
  [/^fd377a585a/, `It is packed with xz. ${UNPACK}`],
  [/^28b52ffd/, `It is packed with Zstandard. ${UNPACK}`],
  [/^1f8b/, 'It is packed with gzip twice. Unpack it first'],
  [/^.{514}7573746172(?:00|202000)/, `It is a tar archive. ${UNPACK}`],
  [/^(?:fffe0000|0000feff)/, 'It is in UTF-32. Save it as UTF-8'],
  [/^(?:efbbbf)?3c(?:21(?:444f4354595045|646f6374797065)20)?(?:68746d6c|48544d4c)/, `It is a web page. ${SAVE_AS_CSV}`],
]
const MARKS: [string, string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

/** UTF-16 with no mark shows in the zero half of its delimiters and digits. */
function unmarkedEncoding(head: Buffer): string {
  const zeros = [0, 0]
  const size = Math.min(head.length, HEAD_BYTES)
  for (let at = 0; at < size; at++) if (head[at] === 0) zeros[at % 2]++
  const [even, odd] = zeros
  if (Math.max(even, odd) <= size / 8 || Math.min(even, odd) > size / 32) return 'utf-8'
  return odd > even ? 'utf-16le' : 'utf-16be'
}

async function* transcoded(chunks: Chunks, encoding: string, notice?: (message: string) => void): Chunks {
  let decoder: TextDecoder
  try {
    decoder = new TextDecoder(encoding, { fatal: true })
  } catch {
    throw new TrustmeshError('INVALID_INPUT', `The encoding ${quote(encoding)} is not known`)
  }
  const decode = (chunk?: Buffer): Buffer => {
    try {
      // Without `stream`, some releases of Node read windows-1252 as Latin-1.
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }))
    } catch {
      throw fault(`It is not valid ${decoder.encoding}: it is cut short, or needs another --encoding`)
    }
  }
  for await (const chunk of chunks) {
    if (!decoder.encoding.startsWith('utf-') && !isAscii(chunk) && isUtf8(chunk)) {
      notice?.(
        `It looks like UTF-8, but is read as ${decoder.encoding}. --encoding applies to all of a command's files`,
      )
    }
    yield decode(chunk)
  }
  yield decode()
}

async function* skipping(chunks: Chunks, sizeBytes: number): Chunks {
  let skip = sizeBytes
  for await (const chunk of chunks) {
    yield chunk.subarray(skip)
    skip = 0
  }
}

/** Text as UTF-8 with no byte-order mark. A mark beats `encoding`. UTF-8 itself is checked later, by `decodeUtf8`. */
export function asUtf8(chunks: Chunks, encoding: string | undefined, notice?: (message: string) => void): Chunks {
  return withHead(chunks, HEAD_BYTES, (head, all) => {
    const start = head.toString('hex', 0, HEAD_BYTES)
    const otherKind = OTHER_KINDS.find(([pattern]) => pattern.test(start))
    if (otherKind) throw fault(otherKind[1])
    const [mark, used] = MARKS.find(([bytes]) => start.startsWith(bytes)) ?? ['', encoding ?? unmarkedEncoding(head)]
    return used === 'utf-8' ? skipping(all, mark.length / 2) : transcoded(all, used, notice)
  })
}

/** Only the cells in use are checked, so a comment or a spare column in a legacy code page does no harm. */
export function decodeUtf8(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end)
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text
  const western = new TextDecoder('windows-1252').decode(bytes.subarray(start, end), { stream: true })
  throw fault(
    `${quote(text)} is not UTF-8. Name the file's encoding: with --encoding windows-1252 it reads ${quote(western)}. ` +
      'Others are windows-1251, shift_jis, gbk and euc-kr',
  )
}
