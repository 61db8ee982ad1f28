import type { KnownPeer, Store } from '../../store/store.js'
import { MAX_ADDRESSES } from '../addresses.js'

type Role = KnownPeer['role']

/** How many absent peers of each role are remembered. Strangers are free to make, so they get little. */
const LIMITS: Record<Role, number> = { chosen: 1024, author: 16_384, stranger: 64 }
const RANKS: Role[] = ['stranger', 'author', 'chosen']

/** The peers that this one has been connected to, and where they were. */
export class AddressBook {
  private readonly peers = new Map<string, KnownPeer>()
  /** The peers that are not connected, the longest absent first. */
  private readonly absent: Record<Role, Set<string>> = { chosen: new Set(), author: new Set(), stranger: new Set() }

  constructor(
    private readonly store: Store,
    stored: readonly KnownPeer[],
  ) {
    for (const peer of stored.toSorted((a, b) => a.lastSeen - b.lastSeen)) {
      this.peers.set(peer.id, peer)
      this.markAbsent(peer)
    }
  }

  get all(): KnownPeer[] {
    return [...this.peers.values()]
  }

  get(id: string): KnownPeer | undefined {
    return this.peers.get(id)
  }

  /**
   * Notes a connected peer. A role is only ever raised.
   * @param addresses They come before those known already, which stay in case a peer does not know its own.
   */
  meet(id: string, addresses: readonly string[], role: Role = 'stranger'): void {
    const known = this.peers.get(id)
    if (known) this.absent[known.role].delete(id)
    this.save({
      id,
      addresses: [...new Set([...addresses, ...(known?.addresses ?? [])])].slice(0, MAX_ADDRESSES),
      lastSeen: Date.now(),
      role: known && RANKS.indexOf(known.role) > RANKS.indexOf(role) ? known.role : role,
    })
  }

  part(id: string): void {
    const known = this.peers.get(id)
    if (known === undefined) return
    this.save({ ...known, lastSeen: Date.now() })
    this.markAbsent(known)
  }

  private save(peer: KnownPeer): void {
    this.peers.set(peer.id, peer)
    this.store.savePeer(peer)
  }

  private markAbsent({ id, role }: KnownPeer): void {
    const absent = this.absent[role].add(id)
    for (const oldest of absent) {
      if (absent.size <= LIMITS[role]) break
      absent.delete(oldest)
      this.peers.delete(oldest)
      this.store.deletePeer(oldest)
    }
  }
}
