import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { yamux } from '@libp2p/yamux'
import { multiaddr } from '@multiformats/multiaddr'
import { expect, onTestFinished, test } from 'vitest'
import { withKeepAlive } from '../../../src/node/libp2p/keep-alive.js'
import { startLibp2p } from '../../support/service.js'

/** Passes bytes on to a node, and counts the answers, until `isCut` is set. It then drops them, and closes nothing. */
async function startProxy(node) {
  const proxy = { answers: 0, isCut: false }
  const port = Number(node.getMultiaddrs()[0].toString().split('/')[4])
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1')
    near.on('data', (data) => proxy.isCut || far.write(data))
    far.on('data', (data) => {
      proxy.answers++
      if (!proxy.isCut) near.write(data)
    })
    for (const socket of [near, far]) {
      socket.on('error', () => {})
      onTestFinished(() => void socket.destroy())
    }
  })
  onTestFinished(() => void server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return Object.assign(proxy, { address: multiaddr(`/ip4/127.0.0.1/tcp/${server.address().port}`) })
}

test('a connection lasts while a plain node answers its pings, and ends once that falls silent', async () => {
  const connectionMonitor = { enabled: false }
  const [plain, pinging] = await Promise.all([
    startLibp2p({ connectionMonitor }),
    startLibp2p({ connectionMonitor, streamMuxers: [() => withKeepAlive(yamux()(), 20, 2000)] }),
  ])
  const proxy = await startProxy(plain)
  const connection = await pinging.dial(proxy.address)
  await expect.poll(() => proxy.answers).toBeGreaterThan(30)
  expect(connection.status).toBe('open')
  proxy.isCut = true
  await expect.poll(() => pinging.getConnections()).toEqual([])
})
