import { readRecords } from '#platform/records/reader'
import { openDatabase } from '#platform/store/open'
import { fromBase64, toBase64 } from '#platform/util/bytes'
import { TrustmeshError } from '../errors.js'
import type { DroppedAuthor, HeldKeyRecord } from '../protocol/events.js'
import { type KeyRecord, readKeyRecord } from '../records/key-record.js'
import { encodeRecord } from '../records/portable.js'
import { RecordError, type RecordKey } from '../records/record.js'
import type { SignedRecord } from '../records/statement.js'
import {
  checkFormat,
  type Database,
  getJson,
  parseJson,
  putJson,
  scan,
  storeError,
  type Write,
  write,
} from './database.js'
import { keyOf, namesOf, PREFIXES, recordKey, SEQUENCE_KEY } from './keys.js'
import { WriteBehind } from './write-behind.js'

export interface KnownPeer {
  readonly id: string
  readonly addresses: readonly string[]
  readonly lastSeen: number
  /** `chosen` by the operator, an `author` whose records are wanted, or a `stranger` that came by. */
  readonly role: 'chosen' | 'author' | 'stranger'
}

/** An application's databases have no lock of their own. */
const borrowed = new WeakSet<Database>()

/** A node's data. What only this node has is synced before it counts; what peers can send again is written behind. */
export class Store {
  private readonly behind: WriteBehind

  private constructor(
    readonly database: Database,
    private readonly isOurs: boolean,
    private readonly onError: (error: Error) => void,
  ) {
    this.behind = new WriteBehind(database, onError)
  }

  /**
   * @param place A LevelDB folder, or a database that its owner closes.
   * @param onError Told of failures that no caller is waiting for.
   */
  static async open(place: string | Database, onError: (error: Error) => void): Promise<Store> {
    if (typeof place === 'string') return new Store(await openDatabase(place), true, onError)
    await place.open().catch((error) => Promise.reject(storeError('open the database', error)))
    await checkFormat(place, 'The database')
    if (borrowed.has(place)) throw new TrustmeshError('IN_USE', 'The database is in use by another trustmesh node')
    borrowed.add(place)
    return new Store(place, false, onError)
  }

  async close(): Promise<void> {
    await this.behind.flush()
    if (this.isOurs) await this.database.close()
    else borrowed.delete(this.database)
  }

  async loadSequence(): Promise<number> {
    const sequence = await getJson(this.database, SEQUENCE_KEY).catch((error) => {
      throw storeError("read the store's sequence number, which may be damaged", error)
    })
    return Number(sequence ?? 0)
  }

  saveSequence(sequence: number): Promise<void> {
    return write(this.database, [putJson(SEQUENCE_KEY, sequence)], true)
  }

  /** Signatures were checked before the records were stored. One that cannot be read is reported and fetched again. */
  async loadRecords(kind: 'record' | 'guest' | 'displaced' = 'record'): Promise<SignedRecord[]> {
    const records: SignedRecord[] = []
    const faulty: Write[] = []
    await readRecords((read) =>
      scan(this.database, PREFIXES[kind], (key, bytes) => {
        try {
          records.push(read(bytes))
        } catch (error) {
          if (!(error instanceof RecordError)) throw error
          this.onError(storeError(`read the stored ${key}`, error))
          faulty.push({ type: 'del', key })
        }
      }),
    )
    // They go at once, since a deletion that waited could follow the record that is fetched in its place.
    if (faulty.length > 0) await write(this.database, faulty, false).catch(this.onError)
    return records
  }

  saveRecord(record: SignedRecord, isGuest = false): void {
    if (!isGuest) {
      this.behind.setRecord(record, record)
      return
    }
    const key = recordKey(record, isGuest)
    this.behind.set(key, () => ({ type: 'put', key, value: encodeRecord(record) }))
  }

  deleteRecord(key: RecordKey, isGuest = false): void {
    if (isGuest) this.behind.delete(recordKey(key, isGuest))
    else this.behind.setRecord(key)
  }

  saveDisplaced(statement: SignedRecord, isKept: boolean): void {
    const key = keyOf(PREFIXES.displaced, statement.topic, statement.author, String(statement.sequence))
    this.behind.set(
      key,
      () => (isKept ? { type: 'put', key, value: encodeRecord(statement) } : { type: 'del', key }),
      isKept,
    )
  }

  async loadDropped(): Promise<DroppedAuthor[]> {
    const dropped: DroppedAuthor[] = []
    await scan(this.database, PREFIXES.dropped, (key, bytes) => {
      const [topic, author] = namesOf(PREFIXES.dropped, key)
      dropped.push({ topic, author, sequence: Number(parseJson(bytes)) })
    })
    return dropped.sort((a, b) => a.sequence - b.sequence)
  }

  /** A sequence number of 0 removes it. */
  saveDropped({ topic, author, sequence }: DroppedAuthor): void {
    const key = keyOf(PREFIXES.dropped, topic, author)
    this.behind.set(key, () => (sequence === 0 ? { type: 'del', key } : putJson(key, sequence)), sequence > 0)
  }

  /** In the order in which they came. */
  async loadKeyRecords(): Promise<HeldKeyRecord[]> {
    const held: HeldKeyRecord[] = []
    await scan(this.database, PREFIXES.keyRecord, (_, bytes) => {
      const { record, heldAt } = parseJson(bytes) as { record: string; heldAt: number }
      held.push({ record: readKeyRecord(fromBase64(record)), heldAt })
    })
    return held.sort((a, b) => a.heldAt - b.heldAt)
  }

  /** Without `heldAt`, it is removed. */
  saveKeyRecord({ key: id, successor, bytes }: KeyRecord, heldAt: number | undefined): void {
    const key = keyOf(PREFIXES.keyRecord, id, ...(successor ? [successor] : []))
    this.behind.set(key, () =>
      heldAt === undefined ? { type: 'del', key } : putJson(key, { record: toBase64(bytes), heldAt }),
    )
    this.behind.hurry()
  }

  /** By topic. */
  async loadSyncedAt(): Promise<Map<string, number>> {
    const dates = new Map<string, number>()
    await scan(this.database, PREFIXES.synced, (key, bytes) =>
      dates.set(namesOf(PREFIXES.synced, key)[0], Number(parseJson(bytes))),
    )
    return dates
  }

  saveSyncedAt(topic: string, date: number): void {
    const key = keyOf(PREFIXES.synced, topic)
    this.behind.set(key, () => putJson(key, date))
  }

  async loadPeers(): Promise<KnownPeer[]> {
    const peers: KnownPeer[] = []
    await scan(this.database, PREFIXES.peer, (key, bytes) => {
      peers.push({ ...(parseJson(bytes) as KnownPeer), id: namesOf(PREFIXES.peer, key)[0] })
    })
    return peers
  }

  savePeer({ id, addresses, lastSeen, role }: KnownPeer): void {
    const key = keyOf(PREFIXES.peer, id)
    this.behind.set(key, () => putJson(key, { addresses, lastSeen, role }))
    this.behind.hurry()
  }

  deletePeer(id: string): void {
    this.behind.delete(keyOf(PREFIXES.peer, id))
  }

  /** Records have stopped changing for now, so those that wait are worth writing soon. */
  hurry(): void {
    this.behind.hurry()
  }

  /** Resolves once what is written behind has been written, and rejects if it could not be. */
  flush(): Promise<void> {
    return this.behind.writeNow()
  }
}
