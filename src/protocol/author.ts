import { checkSignature, readRecord } from '../records/check.js'
import type { Signer } from '../records/identity.js'
import type {
  Fragment,
  FragmentContent,
  RecordHeader,
  RecordKey,
  RecordKind,
  RecordParts,
  SignedRecord,
  Statement,
  StatementContent,
} from '../records/record.js'
import { signFragment, signStatement } from '../records/sign.js'
import type { Step } from './events.js'
import type { ProtocolSettings } from './settings.js'

/** Sequence numbers are saved this many at a time, so that publishing need not wait for the disk. */
export const SEQUENCE_BLOCK = 2 ** 24
/** Bounds the memory that made-up topics can take. Strangers run into their own budget well before this. */
const MAX_IDLE_RECORDS = 16_384

export const NO_RATINGS: StatementContent = { subjects: [], values: new Float64Array(0), withheld: false }

/**
 * Where a run starts counting. The clock carries it past a restored backup's, and the random step makes it unlikely
 * that two runs give one number to different records, even where the clock is wrong too.
 * The caller saves `SEQUENCE_BLOCK` more than this before it starts.
 */
export function firstSequence(reserved: number, now: number, random: number): number {
  return Math.max(reserved, Math.floor(now) * 1000) + Math.floor(random * 2 ** 20)
}

/** Signs this peer's own records. */
export class Author {
  private reserved: number
  private readonly idleRecords = new Map<string, SignedRecord>()

  constructor(
    private readonly step: Step,
    private readonly settings: ProtocolSettings,
    private readonly signer: Signer,
    private sequence: number,
  ) {
    this.reserved = sequence + SEQUENCE_BLOCK
  }

  statement(topic: string, ratings: StatementContent): Statement {
    const content = this.settings.private ? { ...NO_RATINGS, withheld: true } : ratings
    return signStatement(this.signer, topic, this.nextHeader(), content)
  }

  fragment(topic: string, content: FragmentContent): Fragment {
    return signFragment(this.signer, topic, this.nextHeader(), content)
  }

  /** In a topic that this peer does not follow, it still says that it rates no one. Others' bounds depend on it. */
  idleRecord(kind: RecordKind, topic: string): SignedRecord | undefined {
    const known = this.idleRecords.get(kind + topic)
    if (known || this.idleRecords.size === MAX_IDLE_RECORDS) return known
    const none = { positions: new Uint32Array(0), values: new Float64Array(0) }
    const trust = Float64Array.of(1 - this.settings.damping)
    const record =
      kind === 'statement'
        ? this.statement(topic, NO_RATINGS)
        : this.fragment(topic, {
            subjects: [this.signer.id],
            trust,
            distrust: none,
            ends: none,
            unresolved: 0,
            error: 0,
          })
    this.idleRecords.set(kind + topic, record)
    return record
  }

  forgetIdleRecord({ kind, topic }: RecordKey): void {
    this.idleRecords.delete(kind + topic)
  }

  forgetIdleRecords(): void {
    this.idleRecords.clear()
  }

  /**
   * Takes a record that a subscriber says is ours. Returns whether it is ahead of ours; the count then jumps past it.
   * @throws RecordError
   */
  catchUp(ours: SignedRecord, parts: RecordParts): boolean {
    const record = readRecord(ours, parts)
    if (record.sequence <= ours.sequence) return false
    checkSignature(record)
    this.sequence = Math.max(this.sequence, record.sequence) + SEQUENCE_BLOCK
    return true
  }

  private nextHeader(): RecordHeader {
    const { damping, mu, timing } = this.settings
    if (++this.sequence > this.reserved - SEQUENCE_BLOCK / 2) {
      this.reserved = this.sequence + SEQUENCE_BLOCK
      this.step.effects.push({ type: 'reserve', sequence: this.reserved })
    }
    return { sequence: this.sequence, expiresAt: Math.floor(this.step.now + timing.lifetimeMs), damping, mu }
  }
}
