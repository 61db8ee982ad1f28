// Attacks on the protocol. A central ranking has no counterpart to them, so the network is held against the cap alone.

import { DEFAULT_TOPIC } from '../../graph/subject.js'
import type { HeldRecord } from '../../protocol/publisher.js'
import type { Offer } from '../../protocol/wire/messages.js'
import { keyText, type RecordFault, type RecordKey, type SignedRecord } from '../../records/record.js'
import { Conspiracy, type Gang, type Plot } from '../simulator/conspiracy.js'
import { cellsOf, evenly, keepEverything, shareOut } from '../simulator/lies.js'
import type { Simulation } from '../simulator/simulation.js'
import type { VirtualPeer } from '../virtual-peer.js'
import type { ScenarioResult, Table } from './scenario.js'
import { labelOf, type Stage } from './stage.js'

const MINTED = 2
/** How far ahead of the truth a withholder claims to be. */
const PRETENDED_LEAD = 2 ** 30

function tableOf(title: string, unit: Table['unit'], columns: readonly string[]): Table {
  return { title, unit, heading: 'attack', columns, rows: [] }
}

function sharesTable(columns: readonly string[]): Table {
  return tableOf("The attackers' share of all trust", 'share', [...columns, 'Cap'])
}

function countRefusing({ peers }: Simulation, fault: RecordFault): number {
  return peers.filter(({ dropped }) => dropped[fault]).length
}

/** Liars withhold their ratings and make their fragments up. */
export function lyingFragments(stage: Stage): ScenarioResult {
  const shares = sharesTable(['Keep it all', 'Share it out', 'Mint as much again'])
  let refusing = 0
  for (const gang of stage.gangs) {
    const plots = [keepEverything(gang, stage.options.damping), shareOut(gang, 1), shareOut(gang, MINTED)]
    const [kept, shared, minted] = plots.map((plot) => {
      const { share, cap, simulation } = stage.attack(gang, plot)
      return { share, cap, refusing: countRefusing(simulation, 'malformed') }
    })
    shares.rows.push({ label: labelOf(gang), values: [kept.share, shared.share, minted.share, kept.cap] })
    refusing = minted.refusing
  }
  return stage.result([shares], `${refusing} peers were sent a fragment that mints, and refused it.`)
}

/** Each liar tells some peers that it keeps everything, and the others that the next liar and its fakes get it all. */
export function equivocation(stage: Stage): ScenarioResult {
  const shares = sharesTable(['Network'])
  const spread = tableOf('Honest peers that', 'count', [
    "hold a liar's fragment",
    'hold its second version',
    'saw both',
  ])
  for (const gang of stage.gangs) {
    const cells = cellsOf(gang)
    const claimOf = (author: string, version: number) => {
      const next = gang.members[(gang.members.indexOf(author) + 1) % gang.members.length]
      const trust = version === 0 ? evenly([author], 1) : evenly([next, ...(cells.get(next)?.fakes ?? [])], 0.999)
      return { trust }
    }
    const { share, cap, simulation } = stage.attack(gang, { claimOf, versions: 2 })
    const liars = new Set(gang.members.map(simulation.idOf))
    const held = simulation.peers.map(({ disk }) =>
      [...disk.records.values()].flatMap((record) =>
        record.kind === 'fragment' && liars.has(record.author) ? [record] : [],
      ),
    )
    const holding = held.filter((records) => records.length > 0).length
    const second = held.filter((records) => records.some(({ trust }) => trust[0] < 1)).length
    shares.rows.push({ label: labelOf(gang), values: [share, cap] })
    spread.rows.push({ label: labelOf(gang), values: [holding, second, countRefusing(simulation, 'conflicting')] })
  }
  return stage.result([shares, spread])
}

/** Liars that also pose as followers of every honest author. */
class Middlemen extends Conspiracy {
  /** Honest records from before a change. */
  readonly hoard = new Map<string, SignedRecord>()
  falseOffers = 0

  constructor(
    simulation: Simulation,
    gang: Gang,
    plot: Plot,
    private readonly withholds: boolean,
  ) {
    super(simulation, gang, plot)
  }

  override heldRecordOf(key: RecordKey, holder: string, asker: string): HeldRecord {
    const record = this.hoard.get(keyText(key))
    if (record === undefined) return super.heldRecordOf(key, holder, asker)
    return { record: this.withholds ? { ...record, sequence: record.sequence + PRETENDED_LEAD } : record, distance: 2 }
  }

  alter(offer: Offer): Offer {
    // The gang's own records all have the sequence number 1.
    if (offer.sequence <= 1) return offer
    this.falseOffers++
    return this.withholds ? { ...offer, record: undefined } : offer
  }
}

/**
 * Half of the attackers' raters think better of it, and then go away. A third of the other peers lose their records,
 * and must fetch them again with the attackers at hand.
 */
function stageReplay(stage: Stage, gang: Gang, withholds: boolean): { share: number; cap: number; counts: number[] } {
  const label = labelOf(gang)
  const simulation = stage.prepare(gang)
  const { network, peers, hubs } = simulation
  const middlemen = new Middlemen(simulation, gang, keepEverything(gang, stage.options.damping), withholds)
  const members = middlemen.enter()
  stage.runWithFaults(simulation, label)
  for (const { disk } of peers) {
    for (const [key, record] of disk.records) if (!middlemen.ids.has(record.author)) middlemen.hoard.set(key, record)
  }
  const ratesGang = ({ id, ratings }: VirtualPeer): boolean =>
    !hubs.has(id) && members.some((m) => (ratings.get(m.id) ?? 0) > 0)
  const repenting = peers.filter(ratesGang).filter((_, i) => i % 2 === 0)
  for (const peer of repenting) peer.setRatings(new Map([...peer.ratings].filter(([id]) => !middlemen.ids.has(id))))
  let settled = simulation.recover()
  for (const peer of repenting) peer.stop()
  const absent = new Set(repenting.map(({ id }) => id))
  const isNear = ({ ratings }: VirtualPeer): boolean => [...ratings.keys()].some((id) => absent.has(id))
  const forgetful = peers.filter((peer, i) => peer.running && !hubs.has(peer.id) && (isNear(peer) || i % 3 === 0))
  for (const peer of forgetful) {
    peer.stop()
    peer.disk.records.clear()
  }
  for (const peer of forgetful) peer.start()
  for (const peer of peers) if (peer.running) for (const member of members) network.connect(member, peer)
  settled &&= simulation.recover()
  if (!settled) stage.fail(label, ['The network did not settle.'])

  const slots = peers.flatMap(({ protocol }) => Object.values(protocol?.topics.get(DEFAULT_TOPIC)?.slots ?? {}))
  const outdated = slots
    .flatMap((byAuthor) => [...absent].flatMap((author) => byAuthor.get(author) ?? []))
    .filter((slot) => slot.record && slot.record.sequence <= (middlemen.hoard.get(keyText(slot))?.sequence ?? 0))
  const believed = outdated.filter(({ kind, availability }) => kind === 'statement' || availability === 'live')
  const counts = [middlemen.falseOffers, outdated.length, believed.length]
  return { ...stage.measure(simulation, middlemen.ids, label), counts }
}

/** Attackers offer the records from before they lost trust, or promise newer ones and send nothing. */
export function replay(stage: Stage): ScenarioResult {
  const shares = sharesTable(['Replaying', 'Withholding'])
  const records = tableOf('Records of the absent authors', 'count', [
    'False offers',
    'Outdated, held',
    'Outdated, taken as current',
  ])
  for (const gang of stage.gangs) {
    const [replaying, withholding] = [false, true].map((withholds) => stageReplay(stage, gang, withholds))
    shares.rows.push({ label: labelOf(gang), values: [replaying.share, withholding.share, replaying.cap] })
    records.rows.push({ label: `replaying, ${labelOf(gang)}`, values: replaying.counts })
    records.rows.push({ label: `withholding, ${labelOf(gang)}`, values: withholding.counts })
  }
  return stage.result([shares, records])
}
