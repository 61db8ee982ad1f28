import { readEdges } from '../../src/formats/index.js'

/** Reads text, bytes or `{ path }` with one of the file readers, and collects its notices. */
export async function readWith(reader, input, options = {}) {
  const notices = []
  const source = typeof input === 'string' ? Buffer.from(input) : (input.path ?? input)
  const result = await reader(source, { ...options, onNotice: (message) => notices.push(message) })
  return { result, notices }
}

/** Each row as `[from, to, value]`, with the time after them where there is one. */
export async function rowsOf(input, options = {}) {
  const { result } = await readWith(readEdges, input, options)
  return result.map(({ from, to, value, time }) => (time === undefined ? [from, to, value] : [from, to, value, time]))
}

/** The ratings in sorted order, as `a>b 5, b>c`. A value of 1 is left out. */
export async function ratingsOf(input, options = {}) {
  const rows = await rowsOf(input, options)
  return rows
    .map(([from, to, value]) => `${from}>${to}${value === 1 ? '' : ` ${value}`}`)
    .sort()
    .join(', ')
}

export async function noticesOf(input, options = {}) {
  return (await readWith(readEdges, input, options)).notices.join('\n')
}

export async function* inChunks(bytes, sizeBytes) {
  for (let start = 0; start < bytes.length; start += sizeBytes) yield bytes.subarray(start, start + sizeBytes)
}
