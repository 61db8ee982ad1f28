import { join } from 'node:path'
import { noise } from '@chainsafe/libp2p-noise'
import { generateKeyPair } from '@libp2p/crypto/keys'
import { tcp } from '@libp2p/tcp'
import { yamux } from '@libp2p/yamux'
import { createLibp2p } from 'libp2p'
import { expect, onTestFinished } from 'vitest'
import { createNode } from '../../src/node/node.js'
import { reputation } from '../../src/service/service.js'
import { temporaryFolder } from './temporary.js'

/** A plain libp2p node on loopback, as an application would make it. It is stopped when the test ends. */
export async function startLibp2p(options = {}) {
  const libp2p = await createLibp2p({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    transports: [tcp()],
    connectionEncrypters: [noise()],
    streamMuxers: [yamux()],
    connectionManager: { allow: ['/ip4/127.0.0.1'] },
    ...options,
  })
  onTestFinished(() => libp2p.stop())
  return libp2p
}

/** The service in such a node. `restart()` brings up the same peer on the same folder, at a new port. */
export async function startService(init = {}, privateKey = undefined) {
  const key = privateKey ?? (await generateKeyPair('Ed25519'))
  const path = init.path ?? join(temporaryFolder(), 'store')
  const libp2p = await startLibp2p({ privateKey: key, services: { reputation: reputation({ ...init, path }) } })
  return Object.assign(libp2p.services.reputation, {
    libp2p,
    path,
    address: libp2p.getMultiaddrs()[0].toString(),
    async restart(changes = {}) {
      await libp2p.stop()
      return startService({ ...init, path, ...changes }, key)
    },
  })
}

/** An application's node with the service beside its own. */
export async function startHost({ services, ...options } = {}) {
  const path = join(temporaryFolder(), 'store')
  const libp2p = await startLibp2p({ ...options, services: { ...services, reputation: reputation({ path }) } })
  return { libp2p, trust: libp2p.services.reputation }
}

/** A node of trustmesh's own, which is stopped when the test ends. */
export async function startNode(options = {}) {
  const node = await createNode(options)
  onTestFinished(() => node.stop())
  return node
}

export const isLinked = (node, { id }) => node.peers().some((peer) => peer.id === id && peer.connected)

/** Waits until the nodes have all been settled, with no traffic, between two looks. */
export async function untilSettled(...nodes) {
  let earlier = ''
  const isQuiet = async () => {
    const statuses = await Promise.all(nodes.map((node) => node.status()))
    const messages =
      statuses.every(({ settled }) => settled) && statuses.map(({ traffic }) => traffic.messagesSent).join()
    const quiet = messages !== false && messages === earlier
    earlier = messages
    return quiet
  }
  await expect.poll(isQuiet).toBe(true)
}
