// Reads what a service starts from out of its store.
import { firstSequence, SEQUENCE_BLOCK } from '../protocol/author.js'
import type { ProtocolEvent } from '../protocol/events.js'
import { Nicknames } from '../store/nicknames.js'
import { loadRatings, type SavedRatings } from '../store/own-history.js'
import { Pins } from '../store/pins.js'
import type { KnownPeer, Store } from '../store/store.js'
import type { ServiceSettings } from './settings.js'

export interface Saved {
  readonly sequence: number
  readonly pins: Pins
  readonly nicknames: Nicknames
  /** No node has run on this store before. */
  readonly isNew: boolean
  readonly ratings: SavedRatings
  readonly peers: KnownPeer[]
}

/** This peer's own data. It also reserves this run's sequence numbers. */
export async function loadSaved(store: Store): Promise<Saved> {
  const reserved = await store.loadSequence()
  const ratings = await loadRatings(store.database, reserved)
  const sequence = firstSequence(reserved, Date.now(), Math.random())
  await store.saveSequence(sequence + SEQUENCE_BLOCK)
  const [pins, nicknames] = [await Pins.load(store.database), await Nicknames.load(store.database)]
  return { sequence, pins, nicknames, ratings, isNew: reserved === 0, peers: await store.loadPeers() }
}

/**
 * The stored records, as the state machine's first event, and the topics to follow.
 * @param rated The topics in which this peer has ratings.
 */
export async function loadRecords(
  store: Store,
  settings: ServiceSettings,
  rated: Iterable<string>,
): Promise<{ event: ProtocolEvent; topics: Set<string> }> {
  const topics = new Set([...settings.topics, ...rated])
  const stored = await store.loadRecords()
  // A topic that was only ever asked about, and in which no one rates, is not worth following for good.
  for (const record of stored) {
    const { topic, author } = record
    if (!topics.has(topic) && author !== settings.id && record.subjects.some((subject) => subject !== author))
      topics.add(topic)
  }
  // This peer's own statement stays wherever it said something, so that the next one does not end before it.
  const records = stored.filter(
    (record) => topics.has(record.topic) || (record.author === settings.id && record.subjects.length > 0),
  )
  for (const { topic } of records) topics.add(topic)
  if (records.length < stored.length)
    for (const record of stored) if (!topics.has(record.topic)) store.deleteRecord(record)
  const syncedAt = new Map([...(await store.loadSyncedAt())].filter(([topic]) => topics.has(topic)))
  const event = {
    type: 'restore',
    records,
    guests: await store.loadRecords('guest'),
    displaced: await store.loadRecords('displaced'),
    dropped: await store.loadDropped(),
    syncedAt,
    keyRecords: await store.loadKeyRecords(),
    oldKeys: settings.oldKeys,
  } as const
  return { event, topics }
}
