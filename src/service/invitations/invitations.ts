import { TrustmeshError } from '../../errors.js'
import { toRatingValue } from '../../graph/rating.js'
import { toTopic } from '../../graph/subject.js'
import { isLoopback, isPrivate, MAX_ADDRESSES } from '../../net/addresses.js'
import type { PeerStatus } from '../../net/peer-status.js'
import type { Engine } from '../engine.js'
import type { Reputation } from '../interface.js'
import type { JoinOptions } from '../options.js'
import { decodeInvitation, encodeInvitation, type InvitationContent } from './format.js'
import type { Invitation, JoinResult } from './interface.js'

/** Weights that have been scaled to add up to 1 twice differ by less than this. */
const WEIGHT_TOLERANCE = 1e-9

/** Addresses that work from anywhere come first, since a private one may take seconds to fail. */
function byReach(addresses: readonly string[]): string[] {
  const rankOf = (address: string): number => 2 * Number(isPrivate(address)) + Number(address.includes('/p2p-circuit'))
  return addresses.toSorted((a, b) => rankOf(a) - rankOf(b))
}

function warningsOf(addresses: readonly string[]): string[] {
  if (addresses.every(isLoopback))
    return ['No other machine can reach this peer. Listen on /ip4/0.0.0.0/tcp/4777 (--listen), or connect to a relay.']
  if (addresses.every(isPrivate))
    return [
      'Only machines on this network can reach this peer. For others, connect to a relay, or give a public address (--announce).',
    ]
  return []
}

/** Makes an invitation from this peer's addresses. Loopback ones are used only where it has no other. */
export function invite({ signer, settings }: Engine, own: readonly string[]): Invitation {
  const usable = own.every(isLoopback) ? own : own.filter((address) => !isLoopback(address))
  const addresses = byReach(usable).slice(0, MAX_ADDRESSES)
  const invitation = encodeInvitation(signer, { addresses, hubs: settings.pretrust })
  return { invitation, addresses, warnings: warningsOf(addresses) }
}

/** Tries each address in turn. Without any, the peer is looked up by its id. */
async function connect(
  service: Reputation,
  { id, addresses }: InvitationContent,
  signal?: AbortSignal,
): Promise<PeerStatus> {
  const failures: TrustmeshError[] = []
  for (const address of addresses.length > 0 ? addresses : [`/p2p/${id}`]) {
    try {
      return await service.connect(address, { signal })
    } catch (error) {
      if (!(error instanceof TrustmeshError) || error.code !== 'UNREACHABLE') throw error
      failures.push(error)
    }
  }
  const reasons = failures.map(({ message }) => message)
  if (addresses.every(isLoopback)) reasons.push('The invitation has no address that another machine can reach.')
  throw new TrustmeshError('UNREACHABLE', reasons.join('\n'), { cause: failures[0] })
}

/** Takes up an invitation. All that it is given is checked before anything changes. */
export async function join(
  service: Reputation,
  engine: Engine,
  text: string,
  options: JoinOptions,
): Promise<JoinResult> {
  const { trust, signal } = options
  const [content, topic] = [decodeInvitation(text), toTopic(options.topic)]
  if (trust !== undefined) toRatingValue(trust)
  if (content.id === service.id)
    throw new TrustmeshError('INVALID_INPUT', "This is this peer's own invitation. Give it to another.")
  const peer = await connect(service, content, signal)
  const tookHubs = await engine.hubs.take(content.hubs)
  const rating = trust === undefined ? undefined : await service.rate(peer.id, trust, { topic })
  await engine.views.catchUp(topic)
  const { pretrust } = engine.settings
  return {
    peer,
    hubs: Array.from(pretrust, ([id, weight]) => ({ id, weight })),
    tookHubs,
    hubsDiffer: [...content.hubs].some(([id, weight]) => Math.abs(weight - (pretrust.get(id) ?? 0)) > WEIGHT_TOLERANCE),
    ...(rating && { rating }),
  }
}
