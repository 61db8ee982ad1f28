import type { Libp2p } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import { messageOf, quote, TrustmeshError } from '../errors.js'
import { toPretrustWeights } from '../graph/rating.js'
import { compareSubjects, toSubject, toTopic } from '../graph/subject.js'
import { addressOfPeer, peerOf, toMultiaddr } from '../net/addresses.js'
import { DEFAULT_MU } from '../rank/options.js'
import { DEFAULT_DAMPING } from '../rank/result.js'
import { Federation, type FederationInit } from './federation.js'
import type { MemberAddress } from './links.js'
import { DEFAULT_FEDERATION_TOLERANCE, MAX_MEMBERS, type Terms } from './protocol/terms.js'
import type { FederationSettings } from './settings.js'

const MEMBER_NAME = /^[A-Za-z0-9][\w.-]{0,63}$/

type Listed = MemberAddress & { name: string }

function toMember({ name, id: given, address = [] }: FederationSettings['members'][number]): Listed {
  if (!MEMBER_NAME.test(name)) {
    throw new Error(`The name ${quote(name)} must be 1 to 64 letters, digits, dots, dashes and underscores`)
  }
  let id: string
  try {
    id = peerIdFromString(given).toString()
  } catch {
    throw new Error(
      `The id of ${name}, ${quote(given)}, is not a peer id. Each member gets its own from: trustmesh id --offline`,
    )
  }
  const addresses = [address].flat().map(toMultiaddr)
  const stray = addresses.find((one) => (peerOf(one) ?? id) !== id)
  if (stray) throw new Error(`The address of ${name}, ${quote(String(stray))}, ends in another peer's id`)
  return { name, id, addresses: addresses.map((one) => addressOfPeer(one, id)) }
}

function toMembers(given: FederationSettings['members']): Listed[] {
  if (given.length === 0 || given.length > MAX_MEMBERS) {
    throw new Error(`It must have 1 to ${MAX_MEMBERS} members, not ${given.length}`)
  }
  const members = given.map(toMember).sort((a, b) => compareSubjects(a.name, b.name))
  for (const field of ['name', 'id'] as const) {
    const twin = members.find((member, index) => members.findIndex((other) => other[field] === member[field]) < index)
    if (twin) throw new Error(`Two members have the ${field} ${quote(twin[field])}`)
  }
  return members
}

/** The weights as given. Scaling them would round differently for another order of the same ids. */
function toWeights(pretrust: NonNullable<FederationSettings['pretrust']>): Map<string, number> {
  toPretrustWeights(pretrust)
  const given = Array.isArray(pretrust) ? pretrust.map((id): [string, number] => [id, 1]) : Object.entries(pretrust)
  return new Map(given.filter(([, weight]) => weight > 0).map(([id, weight]) => [toSubject(id), weight]))
}

/** Checks what the schema cannot, and finds this peer among the members. */
export function planFederation(
  settings: FederationSettings,
  ownId: string,
): Pick<FederationInit, 'terms' | 'self' | 'addresses' | 'tuning'> {
  try {
    const members = toMembers(settings.members)
    const self = members.findIndex(({ id }) => id === ownId)
    if (self < 0) throw new Error(`This peer is not among its members. Add an entry with the id ${ownId}`)
    const terms: Terms = {
      members: members.map(({ name, id }) => ({ name, id })),
      topic: toTopic(settings.topic),
      algorithm: settings.algorithm ?? 'eigentrust',
      damping: settings.damping ?? DEFAULT_DAMPING,
      mu: settings.mu ?? DEFAULT_MU,
      pretrust: toWeights(settings.pretrust ?? []),
      tolerance: settings.tolerance ?? DEFAULT_FEDERATION_TOLERANCE,
      prior: settings.prior,
    }
    const { standby } = settings
    return { terms, self, addresses: members, tuning: standby === undefined ? {} : { standby } }
  } catch (cause) {
    throw new TrustmeshError('INVALID_CONFIG', `The setting "federation": ${messageOf(cause)}`, { cause })
  }
}

/** Makes a libp2p node a member. `path` is the folder of the federation's database. */
export async function joinFederation(
  libp2p: Libp2p,
  path: string,
  settings: FederationSettings,
  log: FederationInit['log'],
): Promise<Federation> {
  const plan = planFederation(settings, libp2p.peerId.toString())
  return Federation.start(libp2p, { ...plan, path, log })
}
