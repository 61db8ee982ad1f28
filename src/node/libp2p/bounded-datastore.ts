import { MemoryDatastore } from 'datastore-core/memory'
import { Key, type Pair, type Query } from 'interface-datastore'
import { TrustmeshError } from '../../errors.js'

/** All are guesses. A peer's entry is about 600 bytes, and a holder's in the DHT about 130. */
export const DATASTORE_LIMITS = {
  peers: { entryBytes: 16 * 1024, totalBytes: 8 * 1024 * 1024 },
  dht: { entryBytes: 1024, totalBytes: 4 * 1024 * 1024 },
} as const

type Part = keyof typeof DATASTORE_LIMITS

/** How many holders of a DHT key to give, the newest first. kad-dht would list them all, with their addresses. */
export const MAX_HOLDERS_PER_ANSWER = 20

const HOLDERS_PREFIX = '/dht/provider/'
const ENTRY_OVERHEAD_BYTES = 256
/** Entries are evicted in batches, since finding those that are in use takes a while. */
const FILL_AFTER_EVICTION = 0.9

const partOf = (name: string): Part => (name.startsWith('/dht/') ? 'dht' : 'peers')

/**
 * What libp2p remembers of other peers and for the DHT. Strangers can write to both, and libp2p bounds neither.
 * Here the entries that were written longest ago make room.
 */
export class BoundedDatastore extends MemoryDatastore {
  private readonly sizes: Record<Part, Map<string, number>> = { peers: new Map(), dht: new Map() }
  private readonly usedBytes: Record<Part, number> = { peers: 0, dht: 0 }

  /**
   * An entry's key ends in the peer that it is about.
   * @param own The endings of this node's own entries, which have no limit.
   * @param inUse The endings of entries that must not go for now.
   */
  constructor(
    private readonly own: ReadonlySet<string>,
    private readonly inUse: () => ReadonlySet<string>,
  ) {
    super()
  }

  override put(key: Key, value: Uint8Array): Key | Promise<Key> {
    const name = key.toString()
    const part = partOf(name)
    const isOwn = this.own.has(key.baseNamespace())
    const { entryBytes, totalBytes } = DATASTORE_LIMITS[part]
    if (!isOwn && name.length + value.length > entryBytes) {
      throw new TrustmeshError('LIMIT_EXCEEDED', `An entry of the ${part} store may have ${entryBytes} bytes`)
    }
    this.delete(key)
    const sizeBytes = isOwn ? 0 : ENTRY_OVERHEAD_BYTES + name.length + value.length
    if (this.usedBytes[part] + sizeBytes > totalBytes) this.evict(part)
    this.sizes[part].set(name, sizeBytes)
    this.usedBytes[part] += sizeBytes
    // A small value is a slice of a shared buffer. Copying it lets that buffer be freed.
    return super.put(key, new Uint8Array(value))
  }

  override delete(key: Key): void {
    const name = key.toString()
    const part = partOf(name)
    this.usedBytes[part] -= this.sizes[part].get(name) ?? 0
    this.sizes[part].delete(name)
    super.delete(key)
  }

  /** Each question for holders is a query, so only the entries that match are built. */
  override *_all({ prefix = '' }: Query): Generator<Pair> {
    const names = [...this.sizes.peers.keys(), ...this.sizes.dht.keys()].filter((name) => name.startsWith(prefix))
    for (const name of prefix.startsWith(HOLDERS_PREFIX) ? names.slice(-MAX_HOLDERS_PER_ANSWER) : names) {
      const key = new Key(name)
      if (this.has(key)) yield { key, value: this.get(key) as Uint8Array }
    }
  }

  private evict(part: Part): void {
    const inUse = this.inUse()
    for (const [name, sizeBytes] of this.sizes[part]) {
      if (this.usedBytes[part] <= FILL_AFTER_EVICTION * DATASTORE_LIMITS[part].totalBytes) return
      const key = new Key(name)
      if (sizeBytes > 0 && !inUse.has(key.baseNamespace())) this.delete(key)
    }
  }
}
