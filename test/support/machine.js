// A node in a process of its own. Each message calls a method, and `start` replaces the node.
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { pipeline } from 'node:stream'
import { createNode } from '../../dist/index.js'

let node
const own = {
  async start(options) {
    await node?.stop()
    node = await createNode(options)
    return node.id
  },
  /** Passes connections from an open port to one on loopback, as a TLS proxy does. */
  async proxy(from, to) {
    await once(
      createServer((near) => pipeline(near, connect(to, '127.0.0.1'), near, () => {})).listen(from),
      'listening',
    )
  },
}

process.on('disconnect', () => Promise.resolve(node?.stop()).finally(() => process.exit()))
process.on('message', async ([method, ...parameters]) => {
  try {
    process.send({ result: await (own[method] ?? node[method])(...parameters) })
  } catch (error) {
    process.send({ error: error.message })
  }
})
