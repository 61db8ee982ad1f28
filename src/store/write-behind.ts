import { encodeRecord } from '../records/portable.js'
import type { RecordKey } from '../records/record.js'
import type { SignedRecord } from '../records/statement.js'
import { SerialQueue } from '../util/serial-queue.js'
import { type Database, type Write, write } from './database.js'
import { recordKey } from './keys.js'

/** How long a write is delayed. While a network settles, a record is replaced many times a second. */
const DELAY_MS = 10_000
const HURRIED_DELAY_MS = 20
/** A batch is encoded in one go, so its size bounds how long other work waits. */
const MAX_WRITES_PER_BATCH = 256

const encoded = (_key: string, encode: () => Write): Write => encode()

/** The waiting records of one kind in one topic, by author. An author with none has its record deleted. */
interface RecordGroup extends Omit<RecordKey, 'author'> {
  readonly byAuthor: Map<string, SignedRecord | undefined>
}

/**
 * Delays and batches writes of data that can be fetched again if it is lost. Only a key's last value is written.
 *
 * A join brings 100,000 records at once. So a record has no key until it is written, and records are written in the
 * order of their keys, which spares LevelDB most of its merging. All else follows them, in the order in which it came,
 * so that no time of a check is stored before the records that it covers.
 */
export class WriteBehind {
  private readonly records = new Map<string, RecordGroup>()
  private readonly others = new Map<string, () => Write>()
  /** Those of `others` that are also written before the next batch of records. */
  private readonly early = new Map<string, () => Write>()
  private hurriedTimer: NodeJS.Timeout | undefined
  private timer: NodeJS.Timeout | undefined
  private readonly queue = new SerialQueue()

  constructor(
    private readonly database: Database,
    private readonly onError: (error: Error) => void,
  ) {}

  /**
   * @param encode Called when the write is due, unless another has taken its place.
   * @param isEarly It is what remains of a record, and so must be stored before that is replaced or deleted.
   */
  set(key: string, encode: () => Write, isEarly = false): void {
    if (isEarly) this.early.set(key, encode)
    else this.early.delete(key)
    this.others.delete(key)
    this.others.set(key, encode)
    this.startTimer()
  }

  /** Without a record, the one under this key is deleted. */
  setRecord({ kind, topic, author }: RecordKey, record?: SignedRecord): void {
    const name = `${kind} ${topic}`
    const group = this.records.get(name) ?? { kind, topic, byAuthor: new Map() }
    this.records.set(name, group)
    group.byAuthor.set(author, record)
    this.startTimer()
  }

  delete(key: string): void {
    this.set(key, () => ({ type: 'del', key }))
  }

  hurry(): void {
    if (this.records.size + this.others.size > 0)
      this.hurriedTimer ??= setTimeout(() => void this.flush(), HURRIED_DELAY_MS)
  }

  /** Writes what waits. A failure is only reported. */
  flush(): Promise<void> {
    return this.writeNow().catch(this.onError)
  }

  /** The same, for a caller that must know of a failure. What was not written goes with the next batch. */
  writeNow(): Promise<void> {
    clearTimeout(this.timer)
    clearTimeout(this.hurriedTimer)
    this.timer = this.hurriedTimer = undefined
    return this.queue.take(() => this.writeWaiting())
  }

  private startTimer(): void {
    this.timer ??= setTimeout(() => void this.flush(), DELAY_MS)
  }

  private async writeWaiting(): Promise<void> {
    const { records, others } = this
    const due = new Map(others)
    for (const [name, { kind, topic, byAuthor }] of [...records]) {
      await this.drain(byAuthor, [...byAuthor.keys()].sort(), byAuthor, (author, record) => {
        const key = recordKey({ kind, topic, author })
        return record ? { type: 'put', key, value: encodeRecord(record) } : { type: 'del', key }
      })
      if (byAuthor.size === 0) records.delete(name)
    }
    await this.drain(others, [...due.keys()], due, encoded)
  }

  /** Writes the values of some names. Each stops waiting once it is written, unless another has taken its place. */
  private async drain<Value>(
    waiting: Map<string, Value>,
    names: readonly string[],
    values: ReadonlyMap<string, Value>,
    toWrite: (name: string, value: Value) => Write,
  ): Promise<void> {
    const { early } = this
    for (let first = 0; first < names.length; first += MAX_WRITES_PER_BATCH) {
      while (waiting !== early && early.size > 0) await this.drain(early, [...early.keys()], new Map(early), encoded)
      const batch = names
        .slice(first, first + MAX_WRITES_PER_BATCH)
        .map((name) => [name, values.get(name) as Value] as const)
      await write(
        this.database,
        batch.map(([name, value]) => toWrite(name, value)),
        false,
      )
      for (const [name, value] of batch) if (waiting.get(name) === value) waiting.delete(name)
    }
  }
}
