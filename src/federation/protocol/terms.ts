import { createHash } from 'node:crypto'
import { quote } from '../../errors.js'
import type { Term } from './generated/federation.js'

export const FEDERATION_ALGORITHMS = ['eigentrust', 'pagerank', 'dirichletrank', 'twostage'] as const
export type FederationAlgorithm = (typeof FEDERATION_ALGORITHMS)[number]

export const DEFAULT_FEDERATION_TOLERANCE = 1e-6
/** The most members. A member's index must fit in a byte, and reports grow with the square of the count. */
export const MAX_MEMBERS = 128
const FINGERPRINT_BYTES = 8

/** What all members must agree on. */
export interface Terms {
  /** In the order of their names. */
  readonly members: readonly { readonly name: string; readonly id: string }[]
  readonly topic: string
  readonly algorithm: FederationAlgorithm
  readonly damping: number
  readonly mu: number
  /** The weights as given, not scaled. With none, every id starts alike. */
  readonly pretrust: ReadonlyMap<string, number>
  readonly tolerance: number
  readonly prior?: number
}

function hashOf(texts: readonly string[]): Buffer {
  const hash = createHash('sha256')
  for (const text of texts) hash.update(`${Buffer.byteLength(text)}:${text}`)
  return hash.digest().subarray(0, FINGERPRINT_BYTES)
}

function describePretrust(pretrust: Terms['pretrust']): string {
  if (pretrust.size === 0) return 'none'
  const sorted = [...pretrust].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
  return `${pretrust.size} ids with hash ${hashOf(sorted.flat().map(String)).toString('hex')}`
}

/** The terms as text. One that the model does not use is left out. */
export function listTerms({ members, topic, algorithm, damping, mu, pretrust, tolerance, prior }: Terms): Term[] {
  const values = [
    ['topic', topic],
    ['algorithm', algorithm],
    ['damping', algorithm === 'dirichletrank' ? undefined : damping],
    ['mu', algorithm === 'dirichletrank' || algorithm === 'twostage' ? mu : undefined],
    ['pretrust', describePretrust(pretrust)],
    ['tolerance', tolerance],
    ['prior', prior],
    ...members.map(({ name, id }) => [`member ${name}`, id]),
  ]
  return values.flatMap(([name, value]) => (value === undefined ? [] : { name: String(name), value: String(value) }))
}

export function fingerprintOf(terms: readonly Term[]): Uint8Array<ArrayBuffer> {
  return new Uint8Array(hashOf(terms.flatMap(({ name, value }) => [name, value])))
}

/** A phrase for each term that differs. */
export function differencesBetween(here: readonly Term[], there: readonly Term[]): string[] {
  const shown = (terms: readonly Term[], name: string): string => {
    const value = terms.find((term) => term.name === name)?.value
    return value === undefined ? 'not set' : quote(value)
  }
  return [...new Set([...here, ...there].map(({ name }) => name))]
    .filter((name) => shown(here, name) !== shown(there, name))
    .map((name) => `${quote(name)} is ${shown(there, name)} there and ${shown(here, name)} here`)
}
