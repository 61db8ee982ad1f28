// What a settled network must show. Each function returns a sentence for every failure.
import { quote } from '../../errors.js'
import { DEFAULT_TOPIC } from '../../graph/subject.js'
import { isPeerId } from '../../records/identity.js'
import type { Fragment, SignedRecord, Statement } from '../../records/record.js'
import { CENTRAL_TOLERANCE } from '../comparison.js'
import type { VirtualPeer } from '../virtual-peer.js'
import { distanceOf, Reference } from './reference.js'
import type { Simulation, ViewName, Weights } from './simulation.js'

export const VIEWS: readonly ViewName[] = ['personal', 'global']

export interface Tally {
  views: number
  /** Views that rest on two versions of an unreachable author's ratings, and so were allowed the mass through it. */
  excused: number
}

export function describeView({ nameOf }: Simulation, peer: VirtualPeer, view: ViewName): string {
  return `The ${view} view of ${quote(nameOf(peer.id))}`
}

/** The running peers, in groups that can reach each other. */
function islandsOf({ peers, network }: Simulation): VirtualPeer[][] {
  const islands: VirtualPeer[][] = []
  for (const peer of peers.filter(({ running }) => running)) {
    const island = islands.find(([first]) => network.canReach(first.id, peer.id))
    if (island) island.push(peer)
    else islands.push([peer])
  }
  return islands
}

function ratingsIn({ subjects, values }: Statement): Weights {
  return new Map(subjects.map((subject, i) => [subject, values[i]]))
}

/** Only such a fragment is taken at its word while its author is away. */
function standsAlone({ author, subjects, trust, ends, unresolved }: Fragment): boolean {
  const namesPeers = subjects.some((id, i) => id !== author && trust[i] > 0 && isPeerId(id))
  return unresolved === 0 && ends.positions.length === 0 && !namesPeers
}

function agrees(record: SignedRecord, ratings: Weights): boolean {
  const counted = [...ratings].filter(([id, value]) => id !== record.author && value !== 0)
  if (record.kind === 'statement') {
    const stated = ratingsIn(record)
    return record.withheld || (stated.size === counted.length && counted.every(([id, v]) => stated.get(id) === v))
  }
  if (!standsAlone(record)) return true
  const trusted = counted.filter(([, value]) => value > 0)
  const total = trusted.reduce((sum, [, value]) => sum + value, 0)
  const { damping, mu, subjects, trust } = record
  const passed = ((1 - damping) * damping * trusted.length) / (trusted.length + mu)
  const gaps = new Map(subjects.map((id, i) => [id, id === record.author ? 0 : trust[i]]))
  for (const [id, value] of trusted) gaps.set(id, (gaps.get(id) ?? 0) - (passed * value) / total)
  const distance = [...gaps.values()].reduce((sum, gap) => sum + Math.abs(gap), 0)
  return distance <= record.error && !trusted.some(([id]) => isPeerId(id))
}

/**
 * The ratings that an island can know: its own peers' present ones, and the newest statement that it holds of anyone
 * else. An outsider is disputed where the island also holds a record of other ratings.
 */
function knowledgeOf(
  simulation: Simulation,
  island: VirtualPeer[],
): { ratings: Map<string, Weights>; disputed: string[] } {
  const ratings = simulation.currentRatings()
  const inside = new Set(island.map(({ id }) => id))
  const held = island
    .flatMap(({ disk }) => [...disk.records.values()])
    .filter(({ author, topic }) => topic === DEFAULT_TOPIC && !inside.has(author))
    .sort((a, b) => a.sequence - b.sequence)
  for (const record of held) {
    if (record.kind === 'statement' && !record.withheld) ratings.set(record.author, ratingsIn(record))
  }
  const differing = held.filter((record) => !agrees(record, ratings.get(record.author) ?? new Map()))
  return { ratings, disputed: [...new Set(differing.map(({ author }) => author))] }
}

/** While peers are away or cut off, each bound must hold for the ratings that its peer can reach. */
export function checkTrueBounds(simulation: Simulation, tally: Tally): string[] {
  const failures: string[] = []
  const { damping } = simulation.options
  for (const island of islandsOf(simulation)) {
    const { ratings, disputed } = knowledgeOf(simulation, island)
    const reference = new Reference(ratings, simulation.options)
    for (const peer of island) {
      for (const name of VIEWS) {
        const exact = reference.scoresFrom(simulation.startOf(peer, name))
        const view = simulation.viewOf(peer, name)
        const excess = distanceOf(view, exact) - view.errorBound - CENTRAL_TOLERANCE
        // Other ratings can move the share c of the mass through an author, and normalising can double the distance.
        const allowance = disputed.reduce((sum, id) => sum + (4 * damping * (exact.get(id) ?? 0)) / (1 - damping), 0)
        tally.views++
        if (excess > allowance) {
          failures.push(`${describeView(simulation, peer, name)} is ${excess} beyond its bound of ${view.errorBound}`)
        } else if (excess > 0) tally.excused++
      }
    }
  }
  return failures
}

/** With everyone present and no budget in the way, each view must meet the tolerance, and its distrust too. */
export function checkExactViews(simulation: Simulation): string[] {
  const failures: string[] = []
  const { tolerance } = simulation.options
  const reference = new Reference(simulation.currentRatings(), simulation.options)
  for (const peer of simulation.peers) {
    for (const name of VIEWS) {
      const start = simulation.startOf(peer, name)
      const view = simulation.viewOf(peer, name)
      const distances = {
        'a bound': view.errorBound,
        'an error': distanceOf(view, reference.scoresFrom(start)),
        'an error in distrust': distanceOf(view, reference.distrustFrom(start), 'distrust'),
      }
      for (const [what, distance] of Object.entries(distances)) {
        if (!(distance <= tolerance))
          failures.push(`${describeView(simulation, peer, name)} has ${what} of ${distance}`)
      }
    }
  }
  return failures
}

/** No fault of the network may make an honest peer look like a liar. A skewed clock may see a record as expired. */
export function checkNoRefusals({ peers, nameOf }: Simulation): string[] {
  return peers.flatMap(({ id, dropped }) =>
    Object.keys(dropped)
      .filter((fault) => fault !== 'expired')
      .map((fault) => `${quote(nameOf(id))} refused an honest record as ${fault}`),
  )
}
