import { isUtf8 } from 'node:buffer'
import { TrustmeshError } from '../errors.js'
import { readBytes } from './input/bytes.js'
import { asUtf8 } from './input/encoding.js'
import { overLimit } from './limits.js'
import type { Source } from './options.js'
import { fault } from './row.js'
import { nameOf } from './scan.js'

/** The whole of a small text file, which may be packed with gzip, or in UTF-16 as PowerShell writes it. */
export async function readText(source: Source, maxBytes: number): Promise<string> {
  const chunks: Buffer[] = []
  let sizeBytes = 0
  try {
    for await (const chunk of asUtf8(readBytes(source, {}), undefined)) {
      sizeBytes += chunk.length
      if (sizeBytes > maxBytes) throw overLimit(`It is larger than ${maxBytes / 2 ** 20} MiB, the limit`)
      chunks.push(Buffer.from(chunk))
    }
    const bytes = Buffer.concat(chunks)
    if (!isUtf8(bytes)) throw fault('It is not UTF-8 text')
    return bytes.toString()
  } catch (cause) {
    if (!(cause instanceof TrustmeshError)) throw cause
    throw new TrustmeshError(cause.code, `${nameOf(source)}: ${cause.message}`, { cause })
  }
}
