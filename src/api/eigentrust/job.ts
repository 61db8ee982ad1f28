import { quote, TrustmeshError } from '../../errors.js'
import { parseJsonBody } from '../json.js'
import { iterate } from './iterate.js'
import { decodeMatrix, encodeMatrix, type Matrix, merged } from './matrix.js'
import { type LoadMatrix, readMatrix, readProblem } from './request.js'

/** Work that grows with a matrix. Bytes go in and bytes come out, so the main thread never handles an entry. */
export type Job =
  | { kind: 'compute'; body: Uint8Array; withStats: boolean }
  | { kind: 'encode'; body: Uint8Array; mergeInto?: string }
  | { kind: 'print'; id: string }

export function noSuchMatrix(id: string): TrustmeshError {
  return new TrustmeshError('NOT_FOUND', `There is no stored matrix ${quote(id)}`)
}

function printMatrix({ size, rows, columns, values }: Matrix): object {
  return { scheme: 'inline', size, entries: Array.from(values, (v, k) => ({ i: rows[k], j: columns[k], v })) }
}

async function compute(body: Uint8Array, withStats: boolean, load: LoadMatrix): Promise<object> {
  const { values, errorBound, stats } = iterate(await readProblem(parseJsonBody(body), load), withStats)
  const entries: { i: number; v: number }[] = []
  values.forEach((v, i) => {
    if (v !== 0) entries.push({ i, v })
  })
  const eigenTrust = { scheme: 'inline', size: values.length, entries, errorBound }
  return withStats ? { eigenTrust, flatTailStats: stats } : eigenTrust
}

function toJson(reply: object): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(reply))
}

/** Resolves to the JSON reply, or for `encode` to the stored form of the matrix. */
export async function runJob(
  job: Job,
  loadBytes: (id: string) => Promise<Uint8Array | undefined>,
): Promise<Uint8Array> {
  const load: LoadMatrix = (id) => loadBytes(id).then((bytes) => bytes && decodeMatrix(bytes))
  if (job.kind === 'compute') return toJson(await compute(job.body, job.withStats, load))
  if (job.kind === 'print') {
    const matrix = await load(job.id)
    if (!matrix) throw noSuchMatrix(job.id)
    return toJson(printMatrix(matrix))
  }
  const given = await readMatrix('matrix', parseJsonBody(job.body), load)
  const base = job.mergeInto === undefined ? undefined : await load(job.mergeInto)
  return encodeMatrix(base ? merged(base, given) : given)
}
