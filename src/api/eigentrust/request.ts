import { quote, TrustmeshError } from '../../errors.js'
import type { Problem } from './iterate.js'
import { emptyMatrix, MAX_SIZE, type Matrix, withRepeatsAdded } from './matrix.js'

export type LoadMatrix = (id: string) => Promise<Matrix | undefined>

function refuse(name: string, wanted: string, given: unknown): never {
  const fault = given === undefined ? 'is missing' : `must be ${wanted}, not ${quote(given)}`
  throw new TrustmeshError('INVALID_INPUT', `${name} ${fault}`)
}

/** Reads fields as Go does, which clients rely on: names in any case, `null` as left out, and unknown ones ignored. */
function fieldsOf(name: string, value: unknown): (field: string) => unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(name, 'a JSON object', value)
  const fields = new Map(Object.entries(value).map(([field, item]) => [field.toLowerCase(), item]))
  return (field) => fields.get(field.toLowerCase()) ?? undefined
}

function isWhole(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max
}

function readInline(name: string, field: (field: string) => unknown, shape: 'matrix' | 'vector'): Matrix {
  const scheme = field('scheme') ?? 'inline'
  if (scheme === 'objectstorage') {
    throw new TrustmeshError(
      'INVALID_INPUT',
      `${name} uses objectstorage, but this server opens no URL or file. Send it inline.`,
    )
  }
  if (scheme !== 'inline') refuse(`${name}.scheme`, shape === 'matrix' ? 'inline or stored' : 'inline', scheme)
  const size = field('size')
  if (!isWhole(size, 1, MAX_SIZE)) refuse(`${name}.size`, `a whole number from 1 to ${MAX_SIZE}`, size)
  const entries = field('entries') ?? []
  if (!Array.isArray(entries)) refuse(`${name}.entries`, 'a list', entries)

  const matrix = emptyMatrix(size, entries.length)
  const inRange = `an index from 0 to ${size - 1}`
  entries.forEach((entry, k) => {
    const i = entry?.i ?? entry?.I
    const j = shape === 'matrix' ? (entry?.j ?? entry?.J) : 0
    const v = entry?.v ?? entry?.V
    if (!isWhole(i, 0, size - 1)) refuse(`${name}.entries[${k}].i`, inRange, i)
    if (!isWhole(j, 0, size - 1)) refuse(`${name}.entries[${k}].j`, inRange, j)
    if (!Number.isFinite(v)) refuse(`${name}.entries[${k}].v`, 'a finite number', v)
    if (shape === 'vector' && v <= 0) refuse(`${name}.entries[${k}].v`, 'above 0', v)
    matrix.rows[k] = i
    matrix.columns[k] = j
    matrix.values[k] = v
  })
  return withRepeatsAdded(matrix)
}

export async function readMatrix(name: string, value: unknown, load: LoadMatrix): Promise<Matrix> {
  const field = fieldsOf(name, value)
  if (field('scheme') !== 'stored') return readInline(name, field, 'matrix')
  const id = field('id')
  if (typeof id !== 'string') refuse(`${name}.id`, 'text', id)
  const matrix = await load(id)
  if (!matrix) throw new TrustmeshError('INVALID_INPUT', `There is no stored matrix ${quote(id)}`)
  return matrix
}

export async function readProblem(body: unknown, load: LoadMatrix): Promise<Problem> {
  const field = fieldsOf('The body', body)
  const vector = (name: string): Matrix | undefined =>
    field(name) === undefined ? undefined : readInline(name, fieldsOf(name, field(name)), 'vector')
  const count = (name: string, min: number): number | undefined => {
    const value = field(name)
    return value === undefined || isWhole(value, min, Number.MAX_SAFE_INTEGER)
      ? value
      : refuse(name, `a whole number of at least ${min}`, value)
  }
  const alpha = field('alpha') ?? 0.5
  if (typeof alpha !== 'number' || alpha < 0 || alpha > 1) refuse('alpha', 'a number from 0 to 1', alpha)
  const epsilon = field('epsilon')
  if (epsilon !== undefined && (typeof epsilon !== 'number' || epsilon <= 0 || epsilon > 1)) {
    refuse('epsilon', 'a number above 0 and at most 1', epsilon)
  }
  const checkFreq = count('checkFreq', 1) ?? 1
  return {
    alpha,
    epsilon,
    checkFreq,
    minIterations: count('minIterations', 0) ?? checkFreq,
    maxIterations: count('maxIterations', 0) ?? 0,
    flatTail: count('flatTail', 0) ?? 0,
    numLeaders: count('numLeaders', 0) ?? 0,
    preTrust: vector('preTrust'),
    initialTrust: vector('initialTrust'),
    localTrust: await readMatrix('localTrust', field('localTrust'), load),
  }
}
