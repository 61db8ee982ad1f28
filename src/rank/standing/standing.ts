// The standing of every subject. docs/ranking.md has the three rules that this follows.
import type { Rows } from '../../graph/graph.js'
import type { Matrix } from '../equation.js'
import { improve } from '../solvers/improve.js'
import { MIN_KERNEL_ENTRIES } from '../solvers/kernel.js'
import { hasNegative, sizeOf } from '../vectors.js'
import { complaintWeight } from './complaints.js'
import { fadeFactors } from './fade.js'
import { defaultPrior, standingOf } from './formula.js'
import type { ByEntry, RatingNetwork } from './network.js'

/** How often standing solves and weighs. */
export const PASSES = 3
const MAX_SWEEPS = 100_000
/** The residual of a solve, as a share of all mass. A small network is so quick that it gets full precision. */
const LOOSEST_RESIDUAL = 1e-6
const FULL_PRECISION = 1e-14

/** One round of solving and weighing. */
export interface Pass {
  /** By subject: the share of its mass that it may pass on, and complain with. */
  readonly say: Float64Array
  /** By author. */
  readonly masses: Float64Array
  /** By author: the weight of its complaint of size 1. */
  readonly weights: Float64Array
  /** `T` by subject: the trust that it receives. */
  readonly trust: Float64Array
  /** `D` by subject: the weight of the complaints about it. */
  readonly distrust: Float64Array
}

export interface Standings {
  /** By subject, from -1 to 1. */
  readonly standing: Float64Array
  /** In the unit of the masses. */
  readonly prior: number
  /** All trust after the first solve. Dividing by it gives the scale of scores. */
  readonly total: number
  readonly last: Pass
  /** The pass whose `T` and `D` fixed the says of the last. */
  readonly previous: Pass
  readonly fades: ByEntry
}

/** The usual `priorFor`: the given prior or the default, as a share of all trust. */
export function shareOfTrust(prior: number | undefined): RatingNetwork['priorFor'] {
  return (trust) => sizeOf(trust) * (prior ?? defaultPrior(countScored(trust)))
}

/** How many subjects have any trust. */
export function countScored(trust: Float64Array): number {
  let count = 0
  for (let subject = 0; subject < trust.length; subject++) if (trust[subject] !== 0) count++
  return count
}

/** A new vector, or one that has served its turn. With a million subjects, each takes 8 MB. */
function zeros(length: number, spare: Float64Array | undefined): Float64Array {
  return spare?.fill(0) ?? new Float64Array(length)
}

/** Adds each row, times its author's amount and each entry's factor, to `sums`. */
function addRows(
  sums: Float64Array,
  rows: Rows | Matrix | undefined,
  amounts: Float64Array,
  factors?: Float64Array,
): void {
  if (rows === undefined) return
  const { offsets, targets, values } = rows
  const { scales, keepsSelf = true } = rows as Partial<Matrix>
  for (let author = 0; author < amounts.length; author++) {
    const amount = scales ? amounts[author] * scales[author] : amounts[author]
    if (amount === 0) continue
    for (let k = offsets[author], end = offsets[author + 1]; k < end; k++) {
      if (!(values[k] > 0) || (targets[k] === author && !keepsSelf)) continue
      sums[targets[k]] += factors ? amount * values[k] * factors[k] : amount * values[k]
    }
  }
}

/** Starts from nothing, so that whoever is cut off has exactly 0, and the result depends on no earlier one. */
function solveWith(network: RatingNetwork, say: Float64Array, residual: number): Float64Array {
  if (network.solve) return network.solve(say)
  const { follows, source } = network
  const scales = follows.scales ? say.slice(0, source.length) : say.subarray(0, source.length)
  if (follows.scales) for (let author = 0; author < scales.length; author++) scales[author] *= follows.scales[author]
  const masses = new Float64Array(source.length)
  const goal = { absolute: 0, relative: follows.targets.length < MIN_KERNEL_ENTRIES ? FULL_PRECISION : residual }
  improve({ matrix: { ...follows, scales }, source, signed: hasNegative(source) }, masses, source, goal, MAX_SWEEPS)
  return masses
}

/** Whether a change of says alters where any mass goes. */
function movesMass({ follows }: RatingNetwork, masses: Float64Array, from: Float64Array, to: Float64Array): boolean {
  for (let author = 0; author < masses.length; author++) {
    if (from[author] !== to[author] && masses[author] !== 0 && follows.offsets[author + 1] > follows.offsets[author])
      return true
  }
  return false
}

/** An author whose mass is negative has no voice. */
function setVoices(voices: Float64Array, masses: Float64Array, say: Float64Array): void {
  for (let author = 0; author < masses.length; author++) voices[author] = Math.max(masses[author], 0) * say[author]
}

/** The trust that each subject holds, whatever its age. */
function heldTrust(
  { size, credits }: RatingNetwork,
  masses: Float64Array,
  voices: Float64Array,
  spare?: Pass,
): Float64Array {
  const held = zeros(size, spare?.trust)
  held.set(masses)
  addRows(held, credits, voices)
  return held
}

/** Scales each subject's trust by the share of its inflow that has not faded. The start's share does not fade. */
function fadeTrust(network: RatingNetwork, trust: Float64Array, voices: Float64Array, fades: ByEntry): void {
  const [whole, left] = [{}, fades].map((factors: ByEntry) => {
    const inflow = new Float64Array(network.size)
    inflow.set(network.source.map(Math.abs))
    addRows(inflow, network.follows, voices, factors.follows)
    addRows(inflow, network.credits, voices, factors.credits)
    return inflow
  })
  for (let subject = 0; subject < trust.length; subject++) {
    if (whole[subject] > 0) trust[subject] *= left[subject] / whole[subject]
  }
}

/** @param given Its `trust` is from `heldTrust`, and is changed in place. */
function weigh(
  network: RatingNetwork,
  given: Pick<Pass, 'masses' | 'say' | 'trust'>,
  voices: Float64Array,
  fades: ByEntry,
  spare?: Pass,
): Pass {
  const { size, complaints, bans } = network
  const { masses, say, trust } = given
  const weights = zeros(masses.length, spare?.weights)
  for (let author = 0; author < masses.length; author++) {
    if (voices[author] > 0 && complaints.offsets[author + 1] > complaints.offsets[author])
      weights[author] = complaintWeight(complaints, author, voices[author], trust)
  }
  const distrust = zeros(size, spare?.distrust)
  addRows(distrust, complaints, weights, fades.complaints)
  addRows(distrust, network.debits, voices, fades.debits)
  const ownTrust = bans ? Math.max(trust[bans.by], 0) : 0
  if (network.dates) fadeTrust(network, trust, voices, fades)
  for (const subject of bans?.subjects ?? []) {
    trust[subject] = 0
    distrust[subject] = ownTrust
  }
  return { say, masses, weights, trust, distrust }
}

/** The say of each subject after a pass, or at the outset. */
function sayAfter({ size, source, isOwn, bans }: RatingNetwork, pass?: Pass, spare?: Pass): Float64Array {
  const say = (spare?.say ?? new Float64Array(size)).fill(1)
  if (pass) {
    const { trust, distrust } = pass
    for (let subject = 0; subject < size; subject++) {
      if (distrust[subject] === 0 || trust[subject] < 0 || (subject < source.length && isOwn(subject))) continue
      say[subject] = Math.max(0, 1 - distrust[subject] / trust[subject])
    }
  }
  for (const subject of bans?.subjects ?? []) say[subject] = 0
  return say
}

/**
 * Each pass solves for the masses with every row scaled by its author's say, weighs the complaints, and finds the
 * next says. A solve that would change nothing is skipped, so a network with no complaints needs none.
 */
export function findStandings(network: RatingNetwork): Standings {
  let say = sayAfter(network)
  const bansMoveMass = network.bans && movesMass(network, network.masses, new Float64Array(say.length).fill(1), say)
  let masses = bansMoveMass ? solveWith(network, say, LOOSEST_RESIDUAL) : network.masses
  const voices = new Float64Array(masses.length)
  setVoices(voices, masses, say)
  const held = heldTrust(network, masses, voices)
  const [prior, total] = [network.priorFor(held), sizeOf(held)]
  // An error matters in proportion to the prior.
  const residual = Math.max(Math.min(prior / total, LOOSEST_RESIDUAL) || 0, FULL_PRECISION)
  const fades = fadeFactors(network, (author) => voices[author] > 0)

  let last = weigh(network, { masses, say, trust: held }, voices, fades)
  let previous = last
  for (let pass = 1; pass < PASSES; pass++) {
    const spare = previous === last ? undefined : previous
    previous = last
    say = sayAfter(network, last, spare)
    if (say.every((value, subject) => value === previous.say[subject])) break
    if (movesMass(network, masses, last.say, say)) masses = solveWith(network, say, residual)
    setVoices(voices, masses, say)
    last = weigh(network, { masses, say, trust: heldTrust(network, masses, voices, spare) }, voices, fades, spare)
  }
  const standing = voices.length === network.size ? voices : new Float64Array(network.size)
  for (let subject = 0; subject < standing.length; subject++) {
    standing[subject] = standingOf(last.trust[subject], last.distrust[subject], prior)
  }
  return { standing, prior, total, last, previous, fades }
}
