import { signFragment, signStatement } from '../../src/records/sign.js'
import { Keyring } from '../../src/sim/identity.js'

const keyring = new Keyring(0)
export const [alice, bob, carol] = ['alice', 'bob', 'carol'].map((name) => keyring.signerOf(name))

export const DAY_MS = 86_400_000

/** Without `signedAt`, a record is one of the first release. */
const headerOf = ({ sequence = 1, expiresAt = Date.now() + DAY_MS, damping = 0.85, mu = 0, signedAt = undefined }) => ({
  ...(signedAt && { signedAt, lifetimeSeconds: 730 * 86_400 }),
  sequence,
  expiresAt,
  damping,
  mu,
})

/** Signs whatever it is given, valid or not. */
export function statementOf(signer, ratings, options = {}) {
  const pairs = Array.isArray(ratings) ? ratings : Object.entries(ratings)
  return signStatement(signer, options.topic ?? 'default', headerOf(options), {
    subjects: pairs.map(([subject]) => subject),
    values: Float64Array.from(pairs, ([, value]) => value),
    withheld: options.withheld ?? false,
  })
}

/** Likewise. `trust`, `distrust` and `ends` map subjects to values. */
export function fragmentOf(signer, { trust = {}, distrust = {}, ends = {}, unresolved = 0, error = 0, ...options }) {
  const Floats = options.narrow ? Float32Array : Float64Array
  const subjects = Object.keys({ ...trust, ...distrust, ...ends })
  const columnOf = (values) => {
    const positions = Uint32Array.from(subjects.keys()).filter((i) => subjects[i] in values)
    return { positions, values: Floats.from(positions, (i) => values[subjects[i]]) }
  }
  return signFragment(signer, options.topic ?? 'default', headerOf(options), {
    subjects,
    trust: Floats.from(subjects, (subject) => trust[subject] ?? 0),
    distrust: columnOf(distrust),
    ends: columnOf(ends),
    unresolved,
    error,
  })
}

/** What travels, as new objects, so that nothing cached about the record applies. */
export function partsOf({ subjects, body, signature }) {
  return { subjects: [...subjects], body: body.slice(), signature: Uint8Array.from(signature) }
}

/** Some bytes changed, put in or taken out. Each edit is a triple of natural numbers. */
export function mutated(bytes, edits) {
  const result = [...bytes]
  for (const [how, at, byte] of edits) {
    result.splice(at % (result.length + 1), how % 3 === 0 ? 0 : 1, ...(how % 3 === 1 ? [] : [byte % 256]))
  }
  return Uint8Array.from(result)
}
