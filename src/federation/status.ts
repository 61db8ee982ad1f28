import type { Member, RemoteMember } from './protocol/member.js'
import { totalOf } from './protocol/reports.js'

export const MEMBER_STATES = ['self', 'present', 'away', 'differs'] as const

export interface MemberStatus {
  name: string
  id: string
  state: (typeof MEMBER_STATES)[number]
  /** How its settings differ from this member's. */
  differences: string[]
  /** Its subjects that have a score or distrust, as it last reported. */
  subjects: number
  /** The subjects in this member's flow to it, and how many versions of that flow it was sent. */
  boundary: number
  rounds: number
  /** Milliseconds since 1970. */
  lastHeard?: number
  /** Why it cannot be reached, or why its last frame was refused. */
  problem?: string
}

export interface EngineStatus {
  name: string
  topic: string
  algorithm: string
  tolerance: number
  /** The ratings held here, and those of them whose authors belong to another member. */
  ratings: number
  misplaced: number
  /** The subjects of the whole federation. */
  subjects: number
  errorBound: number
  converged: boolean
  /** Whether nothing is left to do among the members that can be reached. */
  settled: boolean
  rounds: number
  /** The frames that were refused. */
  refused: number
  members: MemberStatus[]
}

export interface FederationTraffic {
  messagesSent: number
  messagesReceived: number
  bytesSent: number
  bytesReceived: number
  /** The streams from peers that are not members. */
  strangers: number
}

export interface FederationStatus extends EngineStatus {
  traffic: FederationTraffic
}

function stateOf(remote: RemoteMember | undefined): MemberStatus['state'] {
  if (!remote) return 'self'
  return remote.link.isLive ? 'present' : remote.link.differences?.length ? 'differs' : 'away'
}

export function statusOf(member: Member, problems: ReadonlyMap<number, string>, refused: number): EngineStatus {
  const { terms, block, iteration, remotes, converged, settled } = member
  const { reports, errorBound } = iteration
  const members = terms.members.map(({ name, id }, index): MemberStatus => {
    const remote = remotes.get(index)
    return {
      name,
      id,
      state: stateOf(remote),
      differences: remote?.link.differences ?? [],
      subjects: reports[index]?.subjects ?? 0,
      boundary: block.outflows[index].stamp.subjects,
      rounds: remote?.link.rounds ?? 0,
      lastHeard: remote?.link.lastHeardAt,
      problem: problems.get(index),
    }
  })
  return {
    name: terms.members[block.directory.self].name,
    topic: terms.topic,
    algorithm: terms.algorithm,
    tolerance: terms.tolerance,
    ratings: block.layout.rows.targets.length,
    misplaced: block.layout.misplaced,
    subjects: totalOf(reports, ({ subjects }) => subjects),
    errorBound,
    converged,
    settled,
    rounds: Math.max(...members.map(({ rounds }) => rounds)),
    refused,
    members,
  }
}
