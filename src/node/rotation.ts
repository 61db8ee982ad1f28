// Gives a stopped peer a new key, or retires one. The peer publishes either when it next runs.
import { generateKeyPair } from '@libp2p/crypto/keys'
import type { PrivateKey } from '@libp2p/interface'
import { openStorage } from '#platform/node/storage'
import { quote, TrustmeshError } from '../errors.js'
import { MAX_CLOCK_SEQUENCE } from '../protocol/author.js'
import { KeyStates } from '../protocol/keys/states.js'
import { usualSpelling } from '../records/peer-spelling.js'
import type { OldKey, ReputationInit } from '../service/interface.js'
import { toPlace } from '../service/settings.js'
import { forgetHistory } from '../store/own-history.js'
import { Store } from '../store/store.js'
import { object } from '../util/schema.js'
import { findFault } from '../util/validate.js'
import { idOfKey } from './old-keys.js'
import type { NodeStorage } from './storage.js'

/** Names a peer that is not running, as it was given to `createNode`. */
export interface KeyOptions extends Pick<ReputationInit, 'database'> {
  /** The data folder, or in a browser the name of the database. */
  dir: string
}

/** What `rotateKey` has done. */
export interface Rotation {
  /** The peer's new id. */
  id: string
  previous: string
  /** Given where the previous key was retired. The new one then starts with no reputation. */
  retired?: boolean
}

interface Keys {
  readonly storage: NodeStorage
  readonly store: Store
  readonly key: PrivateKey
  readonly oldKeys: OldKey[]
}

const OPTIONS = { dir: { type: 'string' }, database: { type: 'object' } } as const

/** The open store is the lock that keeps a node from running meanwhile. */
async function withKeys<Result>(options: KeyOptions, change: (keys: Keys) => Promise<Result>): Promise<Result> {
  const storage = await openStorage(options.dir, options.database, true)
  let store: Store | undefined
  try {
    store = await Store.open(toPlace(storage.place), () => {})
    const key = await storage.loadKey()
    return await change({ storage, store, key, oldKeys: await storage.loadOldKeys(key) })
  } finally {
    await store?.close()
    await storage.close()
  }
}

function checkOptions(options: unknown, others: object = {}): void {
  const fault = findFault(object({ ...OPTIONS, ...others }, ['dir']), options, 'option')
  if (fault) throw new TrustmeshError('INVALID_CONFIG', fault)
}

/**
 * Gives a stopped peer a new key, to which its trust and its complaints move. It keeps its ratings, and keeps the old key
 * so that `retireKey` can still void a theft. The move is published when the peer next runs. Rotate in one folder only,
 * since a second move retires the key.
 *
 * @example
 * const { id, previous } = await rotateKey({ dir: './trust' })
 */
export async function rotateKey(options: KeyOptions): Promise<Rotation> {
  checkOptions(options)
  return withKeys(options, async ({ storage, store, key, oldKeys }) => {
    const previous = idOfKey(key)
    const isOwn = (old: OldKey): boolean => idOfKey(old.key) === previous
    const own = oldKeys.find(isOwn)
    const state = new KeyStates((await store.loadKeyRecords()).map(({ record }) => record)).all.get(previous)
    const retired = own?.retired === true || state?.retiredBy !== undefined
    const movedTo = own?.movedTo ?? state?.movedTo
    if (movedTo && !retired) {
      throw new TrustmeshError(
        'INVALID_KEY',
        `${previous} has already moved to ${movedTo}, and a second move would retire it. If you made that move, use that key. If you did not, retire this one first.`,
      )
    }
    // A thief can use up a key's sequence numbers. The new key has all of them again.
    if ((await store.loadSequence()) > MAX_CLOCK_SEQUENCE) await store.saveSequence(1000 * Date.now())
    // The same goes for the counters in a thief's statement that has been merged.
    if (retired) await forgetHistory(store.database)
    const next = await generateKeyPair('Ed25519')
    const id = idOfKey(next)
    await storage.saveKeys(
      [...oldKeys.filter((old) => !isOwn(old)), retired ? { ...own, key, retired } : { key, movedTo: id }],
      next,
    )
    return { id, previous, ...(retired && { retired }) }
  })
}

/**
 * Retires a stopped peer's key for good, as after a theft: it loses all trust and say, and any move from it is void.
 * That is published when the peer next runs. `rotateKey` then gives the peer a fresh id.
 *
 * @param options `id` chooses one of the peer's earlier keys instead of its current one.
 * @example
 * const { retired } = await retireKey({ dir: './trust' })
 */
export async function retireKey(options: KeyOptions & { id?: string }): Promise<{ id: string; retired: string }> {
  checkOptions(options, { id: { type: 'string' } })
  return withKeys(options, async ({ storage, key, oldKeys }) => {
    const id = idOfKey(key)
    const retired = usualSpelling(options.id ?? id)
    const all = oldKeys.some((old) => idOfKey(old.key) === id)
      ? oldKeys
      : [...oldKeys, ...(retired === id ? [{ key }] : [])]
    if (!all.some((old) => idOfKey(old.key) === retired)) {
      const known = [...new Set([id, ...oldKeys.map((old) => idOfKey(old.key))])].join(', ')
      throw new TrustmeshError('NOT_FOUND', `This peer does not have the key of ${quote(options.id)}. It has ${known}.`)
    }
    await storage.saveKeys(all.map((old) => (idOfKey(old.key) === retired ? { ...old, retired: true } : old)))
    return { id, retired }
  })
}
