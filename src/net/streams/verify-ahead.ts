import { type Delivery, isDelta, type Keys, type Records } from '../../protocol/wire/messages.js'
import { readRecord, verifyAhead } from '../../records/check.js'
import { verifyKeyRecordAhead } from '../../records/key-record.js'
import { RecordError } from '../../records/record.js'
import { TimeSlicer } from '../../util/time-slicer.js'

/** For fewer, the way to another thread and back costs more than the check. */
const MIN_RECORDS = 4

/**
 * Checks the signatures of a batch off the main thread, and puts the records as read in place of their parts.
 * It refuses nothing. The state machine finds any fault again, and reports it.
 */
export function verifyRecords(message: Records | Keys): Promise<unknown> | undefined {
  if (message.records.length < MIN_RECORDS) return undefined
  // Reading and hashing stay in this thread.
  const slicer = new TimeSlicer()
  if (message.type === 'keys')
    return Promise.all(message.records.map((record) => slicer.run(() => verifyKeyRecordAhead(record))))
  const { kind, topic, records } = message
  const check = (delivery: Delivery, i: number): Promise<void> | undefined => {
    try {
      if (isDelta(delivery)) return undefined
      const record = readRecord({ kind, topic, author: delivery.author }, delivery)
      ;(records as Delivery[])[i] = record
      return verifyAhead(record)
    } catch (error) {
      if (error instanceof RecordError) return undefined
      throw error
    }
  }
  return Promise.all(records.map((delivery, i) => slicer.run(() => check(delivery, i))))
}
