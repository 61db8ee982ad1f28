import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { peerIdFromPrivateKey } from '@libp2p/peer-id'
import { callDaemon } from '../../api/client.js'
import { type AddRating, Upload } from '../../api/federation/upload.js'
import { printable, quote, TrustmeshError } from '../../errors.js'
import { Ownership } from '../../federation/protocol/ownership.js'
import type { FederatedResult } from '../../federation/protocol/results.js'
import { MAX_MEMBERS } from '../../federation/protocol/terms.js'
import { FEDERATION, type FederationSettings } from '../../federation/settings.js'
import type { FederationStatus } from '../../federation/status.js'
import { toPretrustWeights } from '../../graph/rating.js'
import { CONFIG_FILE } from '../../node/folder.js'
import { loadKey } from '../../node/key.js'
import { findFault } from '../../util/validate.js'
import { MemberProcess } from './member-process.js'

export type Model = Omit<FederationSettings, 'members'>

export interface FederationReport {
  /** Each member's own subjects. */
  members: (FederatedResult & { name: string })[]
  /** The most updates that one member sent to another. */
  rounds: number
  messages: number
  bytes: number
  /** The subjects in all flows together: the entries of one round. */
  boundary: number
}

const POLL_MS = 100
const ANY_PORT = '/ip4/127.0.0.1/tcp/0'

/** Members as daemon processes on loopback. Whoever makes one must call `stop`. */
export class FederationTestnet {
  readonly members: MemberProcess[] = []
  private temporary: string | undefined

  /** They do not know each other's addresses until `connect`. */
  async start(count: number, model: Model, dir?: string): Promise<void> {
    if (count > MAX_MEMBERS)
      throw new TrustmeshError('INVALID_INPUT', `A federation has at most ${MAX_MEMBERS} members`)
    const fault = findFault(FEDERATION, { ...model, members: [] }, 'option')
    if (fault) throw new TrustmeshError('INVALID_INPUT', fault)
    if (dir !== undefined && (await readdir(dir).catch(() => [])).length > 0) {
      throw new TrustmeshError('IN_USE', `The folder ${printable(dir)} is not empty. A testnet needs a new one.`)
    }
    if (dir === undefined) this.temporary = await mkdtemp(join(tmpdir(), 'trustmesh-'))
    const root = resolve(dir ?? (this.temporary as string))
    const names = Array.from({ length: count }, (_, i) => `member-${String(i + 1).padStart(String(count).length, '0')}`)
    const members: FederationSettings['members'] = []
    for (const name of names) members.push({ name, id: String(peerIdFromPrivateKey(await loadKey(join(root, name)))) })
    const configure = (name: string, listen: string): Promise<void> => {
      const config = { listen: [listen], api: '127.0.0.1:0', logLevel: 'warn', federation: { ...model, members } }
      return writeFile(join(root, name, CONFIG_FILE), `${JSON.stringify(config, undefined, 2)}\n`)
    }
    for (const name of names) {
      await configure(name, ANY_PORT)
      this.members.push(new MemberProcess(name, join(root, name)))
    }
    // So that a member can be started again by hand, and finds the others.
    const addresses = await Promise.all(this.members.map(async ({ ready }) => (await ready).addresses[0]))
    for (const [index, address] of addresses.entries()) members[index].address = address
    for (const [index, name] of names.entries()) await configure(name, addresses[index].replace(/\/p2p\/.*/, ''))
  }

  /** Gives each member its own authors' ratings. `scan` may pause, and the rows so far are then sent. */
  async load(
    scan: (add: AddRating) => AsyncIterable<void> | Iterable<void>,
    { pretrust = [], signal }: Pick<Model, 'pretrust'> & { signal?: AbortSignal } = {},
  ): Promise<{ read: number; repeats: number }> {
    const ownership = new Ownership(this.members.map(({ name }) => name))
    const uploads = this.members.map(({ dir }) => new Upload(dir))
    const unseen = toPretrustWeights(pretrust)
    const pieces = scan((author, subject, value) => {
      if (unseen.size > 0) for (const id of [author, subject]) unseen.delete(id)
      uploads[ownership.of(author)].add(author, subject, value)
    })
    for await (const _ of pieces) {
      signal?.throwIfAborted()
      await Promise.all(uploads.map((upload) => upload.flush()))
    }
    const [missing] = unseen.keys()
    if (missing !== undefined) {
      throw new TrustmeshError('INVALID_INPUT', `The pre-trusted id ${quote(missing)} is not in the graph`)
    }
    const replies = await Promise.all(uploads.map((upload) => upload.commit()))
    const total = (field: 'read' | 'repeats'): number => replies.reduce((sum, reply) => sum + (reply[field] ?? 0), 0)
    return { read: total('read'), repeats: total('repeats') }
  }

  async connect(): Promise<void> {
    const dials = this.members.map(async ({ dir }, index) => {
      for (const { ready } of this.members.slice(index + 1)) {
        const body = { address: (await ready).addresses[0] }
        const dial = (): Promise<unknown> => callDaemon(dir, 'POST /v1/peers', { body })
        // A handshake can time out while all the members are laying out their ratings on a few cores.
        await dial().catch(dial).catch(dial)
      }
    })
    await Promise.all(dials)
  }

  statuses(): Promise<FederationStatus[]> {
    return Promise.all(this.members.map(({ dir }) => callDaemon(dir, 'GET /v1/federation')))
  }

  /** Waits until every member sees all the others, and has nothing left to do. */
  async settle(signal?: AbortSignal, onProgress?: (status: FederationStatus) => void): Promise<void> {
    const isDone = ({ settled, members }: FederationStatus): boolean =>
      settled && members.every(({ state }) => state === 'self' || state === 'present')
    // Watching one member is enough until it is done, and leaves the processors to the work.
    for (let watched = 0; watched >= 0; ) {
      for (const member of this.members) member.checkRunning()
      const status = await callDaemon(this.members[watched].dir, 'GET /v1/federation')
      onProgress?.(status)
      if (isDone(status)) watched = (await this.statuses()).findIndex((other) => !isDone(other))
      else await delay(POLL_MS, undefined, { signal })
    }
  }

  async report(): Promise<FederationReport> {
    const statuses = await this.statuses()
    const total = (figure: (status: FederationStatus) => number): number =>
      statuses.reduce((sum, status) => sum + figure(status), 0)
    const shares = this.members.map(async ({ name, dir }) => ({
      name,
      ...(await callDaemon(dir, 'GET /v1/federation/scores')),
    }))
    return {
      members: await Promise.all(shares),
      rounds: Math.max(...statuses.map(({ rounds }) => rounds)),
      messages: total(({ traffic }) => traffic.messagesSent),
      bytes: total(({ traffic }) => traffic.bytesSent),
      boundary: total(({ members }) => members.reduce((sum, { boundary }) => sum + boundary, 0)),
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.members.map((member) => member.stop()))
    if (this.temporary) await rm(this.temporary, { recursive: true, force: true })
  }
}
