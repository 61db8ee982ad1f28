// Attacks on the protocol. A central ranking has no counterpart to them, so the network is held against the cap alone.

import { compareVersions, keyText, type RecordFault, type RecordKey, type Version } from '../../records/record.js'
import type { SignedRecord } from '../../records/statement.js'
import { type AttackerGroup, type AttackPlan, Collusion } from '../simulator/collusion.js'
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
  for (const group of stage.groups) {
    const attackPlans = [keepEverything(group, stage.options.damping), shareOut(group, 1), shareOut(group, MINTED)]
    const [kept, shared, minted] = attackPlans.map((attackPlan) => {
      const { share, cap, simulation } = stage.attack(group, attackPlan)
      return { share, cap, refusing: countRefusing(simulation, 'malformed') }
    })
    shares.rows.push({ label: labelOf(group), values: [kept.share, shared.share, minted.share, kept.cap] })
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
  for (const group of stage.groups) {
    const cells = cellsOf(group)
    const claimOf = (author: string, version: number) => {
      const next = group.members[(group.members.indexOf(author) + 1) % group.members.length]
      const trust = version === 0 ? evenly([author], 1) : evenly([next, ...(cells.get(next)?.fakes ?? [])], 0.999)
      return { trust }
    }
    const { share, cap, simulation } = stage.attack(group, { claimOf, versions: 2 })
    const liars = new Set(group.members.map(simulation.idOf))
    const held = simulation.peers.map(({ topic }) => [...liars].flatMap((liar) => topic?.fragments.get(liar) ?? []))
    const holding = held.filter((records) => records.length > 0).length
    const second = held.filter((records) => records.some(({ trust }) => trust[0] < 1)).length
    shares.rows.push({ label: labelOf(group), values: [share, cap] })
    spread.rows.push({ label: labelOf(group), values: [holding, second, countRefusing(simulation, 'conflicting')] })
  }
  return stage.result([shares, spread])
}

/** Liars that also pose as followers of every honest author. */
class Middlemen extends Collusion {
  /** Honest records from before a change. */
  readonly hoard = new Map<string, SignedRecord>()
  falseOffers = 0

  constructor(
    simulation: Simulation,
    group: AttackerGroup,
    attackPlan: AttackPlan,
    private readonly withholds: boolean,
  ) {
    super(simulation, group, attackPlan)
  }

  override recordOf(key: RecordKey, asker: string): SignedRecord | undefined {
    const record = this.hoard.get(keyText(key))
    return record === undefined ? super.recordOf(key, asker) : this.withholds ? undefined : record
  }

  claimOf(key: RecordKey): Version | undefined {
    const record = this.hoard.get(keyText(key))
    if (record === undefined) return undefined
    this.falseOffers++
    return { sequence: record.sequence + (this.withholds ? PRETENDED_LEAD : 0), tag: record.tag }
  }
}

/**
 * Half of the attackers' raters think better of it, and then go away. A third of the other peers lose their records,
 * and must fetch them again with the attackers at hand.
 */
function stageReplay(
  stage: Stage,
  group: AttackerGroup,
  withholds: boolean,
): { share: number; cap: number; counts: number[] } {
  const label = labelOf(group)
  const simulation = stage.prepare(group)
  const { network, peers, hubs } = simulation
  const middlemen = new Middlemen(simulation, group, keepEverything(group, stage.options.damping), withholds)
  const members = middlemen.enter()
  stage.runWithFaults(simulation, label)
  for (const { topic } of peers) if (topic?.statement) middlemen.hoard.set(keyText(topic.statement), topic.statement)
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
    peer.disk.records = peer.disk.guests = []
  }
  for (const peer of forgetful) peer.start()
  for (const peer of peers) if (peer.running) for (const member of members) network.connect(member, peer)
  settled &&= simulation.recover()
  if (!settled) stage.fail(label, ['The network did not settle.'])

  const held = peers.flatMap(({ topic }) => [...absent].flatMap((author) => topic?.replica.wanted.get(author) ?? []))
  const outdated = held.filter((record) => compareVersions(record, middlemen.hoard.get(keyText(record))) <= 0)
  const counts = [middlemen.falseOffers, peers.filter(({ dropped }) => dropped.undelivered).length, outdated.length]
  return { ...stage.measure(simulation, middlemen.ids, label), counts }
}

/** Attackers offer the records from before they lost trust, or promise newer ones and send nothing. */
export function replay(stage: Stage): ScenarioResult {
  const shares = sharesTable(['Replaying', 'Withholding'])
  const records = tableOf('Records of the absent authors', 'count', [
    'False offers',
    'Peers that saw through one',
    'Outdated, taken as current',
  ])
  for (const group of stage.groups) {
    const [replaying, withholding] = [false, true].map((withholds) => stageReplay(stage, group, withholds))
    shares.rows.push({ label: labelOf(group), values: [replaying.share, withholding.share, replaying.cap] })
    records.rows.push({ label: `replaying, ${labelOf(group)}`, values: replaying.counts })
    records.rows.push({ label: `withholding, ${labelOf(group)}`, values: withholding.counts })
  }
  return stage.result([shares, records])
}
