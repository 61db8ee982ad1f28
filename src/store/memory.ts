// A database in memory, for a page that keeps nothing. memory-level would add 4 kB to every page.
import { AbstractIterator, AbstractLevel } from 'abstract-level'
import type { Database } from './types.js'

type Row = [key: Uint8Array, value: Uint8Array]
type Range = Partial<Record<'gt' | 'gte' | 'lt' | 'lte', Uint8Array>> & { reverse: boolean }
type Operation = { type: 'put'; key: Uint8Array; value: Uint8Array } | { type: 'del'; key: Uint8Array }

/** One character for each byte, so that texts are ordered as their keys are. */
const textOf = (key: Uint8Array): string => String.fromCharCode(...key)

class RowIterator extends AbstractIterator<Database, Uint8Array, Uint8Array> {
  constructor(
    database: Database,
    range: Range,
    private readonly rows: Iterator<Row, undefined>,
  ) {
    super(database, range)
  }

  async _next(): Promise<Row | undefined> {
    // abstract-level decodes a row in place.
    return this.rows.next().value?.slice() as Row | undefined
  }
}

/** It reads, writes and iterates, which is all that a store asks. An iterator sees the rows as they were when it was made. */
export class MemoryDatabase extends AbstractLevel<Uint8Array> {
  private readonly rows = new Map<string, Row>()

  constructor() {
    super({ encodings: { view: true } })
  }

  async _get(key: Uint8Array): Promise<Uint8Array | undefined> {
    return this.rows.get(textOf(key))?.[1]
  }

  async _batch(operations: Operation[]): Promise<void> {
    for (const operation of operations) {
      const { key } = operation
      // The copy lets go of the buffer of which the value is a view.
      if (operation.type === 'put') this.rows.set(textOf(key), [key, operation.value.slice()])
      else this.rows.delete(textOf(key))
    }
  }

  _put(key: Uint8Array, value: Uint8Array): Promise<void> {
    return this._batch([{ type: 'put', key, value }])
  }

  _del(key: Uint8Array): Promise<void> {
    return this._batch([{ type: 'del', key }])
  }

  _iterator(range: Range): RowIterator {
    const [gt, gte, lt, lte] = [range.gt, range.gte, range.lt, range.lte].map((key) => key && textOf(key))
    const isInRange = (key: string): boolean =>
      (gte === undefined ? gt === undefined || key > gt : key >= gte) &&
      (lte === undefined ? lt === undefined || key < lt : key <= lte)
    const keys = [...this.rows.keys()].filter(isInRange).sort()
    if (range.reverse) keys.reverse()
    return new RowIterator(this, range, keys.map((key) => this.rows.get(key) as Row).values())
  }
}
