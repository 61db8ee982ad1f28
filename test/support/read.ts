import { readEdges } from '../../src/formats/index.js'

/** Reads text or bytes with one of the file readers, and collects its notices. */
export async function readWith(reader, input, options = {}) {
  const notices = []
  const source = typeof input === 'string' ? Buffer.from(input) : input
  const result = await reader(source, { ...options, onNotice: (message) => notices.push(message) })
  return { result, notices }
}

/** Each row as `[from, to, value]`, with the time after them where there is one. */
export async function rowsOf(input, options = {}) {
  const { result } = await readWith(readEdges, input, options)
  return result.map(({ from, to, value, time }) => (time === undefined ? [from, to, value] : [from, to, value, time]))
}

export async function noticesOf(input, options = {}) {
  return (await readWith(readEdges, input, options)).notices.join('\n')
}

export async function* inChunks(bytes, sizeBytes) {
  for (let start = 0; start < bytes.length; start += sizeBytes) yield bytes.subarray(start, start + sizeBytes)
}
