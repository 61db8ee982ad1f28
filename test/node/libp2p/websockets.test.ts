import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { multiaddr } from '@multiformats/multiaddr'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { MAX_MESSAGE_BYTES, MAX_OPENING_SOCKETS } from '../../../src/node/libp2p/websockets.node.js'
import { occupyPort } from '../../support/daemon.js'
import { startNode } from '../../support/service.js'

async function startHost(options = {}) {
  const host = await startNode({ listen: ['/ip4/127.0.0.1/tcp/0/ws'], dht: false, ...options })
  return { host, port: Number(host.addresses[0].split('/')[4]) }
}

const startGuest = () => startNode({ dht: false })

test.each([
  ['a frame without a mask', (client) => client.send('x', { mask: false }), 1002],
  ['text that is not UTF-8', (client) => client.send(Buffer.of(0xff), { binary: false }), 1007],
  ['too large a message', (client) => client.send(Buffer.alloc(MAX_MESSAGE_BYTES + 1)), 1009],
])('%s ends its own connection and nothing else', async (_, send, code) => {
  const { host, port } = await startHost()
  const client = new WebSocket(`ws://127.0.0.1:${port}`)
  await once(client, 'open')
  send(client)
  expect((await once(client, 'close'))[0]).toBe(code)
  expect((await (await startGuest()).connect(host.addresses[0])).id).toBe(host.id)
})

test('silent sockets give way to newer ones, and do not keep a node from stopping', async () => {
  const { host, port } = await startHost()
  const guest = await startGuest()
  await guest.connect(host.addresses[0])
  const [connection] = guest.libp2p.getConnections()
  const sockets = []
  for (let i = 0; i <= MAX_OPENING_SOCKETS; i++) {
    sockets.push(connect(port, '127.0.0.1').resume())
    await once(sockets[i], 'connect')
  }
  await expect.poll(() => sockets[0].closed).toBe(true)
  expect([sockets[1].closed, connection.status]).toEqual([false, 'open'])
  await host.stop()
  await expect.poll(() => sockets.every(({ closed }) => closed)).toBe(true)
})

test.each(['host', 'guest'])('a connection that the %s aborts ends on the other side too', async (side) => {
  const [{ host }, guest] = [await startHost({ ping: false }), await startNode({ dht: false, ping: false })]
  await guest.connect(host.addresses[0])
  await expect.poll(() => host.libp2p.getConnections()).toHaveLength(1)
  const [own, other] = (side === 'host' ? [host, guest] : [guest, host]).map(({ libp2p }) => libp2p.getConnections()[0])
  own.abort(new Error('Enough'))
  await expect.poll(() => other.status).not.toBe('open')
})

test('much data passes in messages that the other side takes', async () => {
  const [{ host }, guest] = [await startHost(), await startGuest()]
  let received = 0
  await host.libp2p.handle('/sink/1', (stream) =>
    stream.addEventListener('message', ({ data }) => (received += data.byteLength)),
  )
  const stream = await guest.libp2p.dialProtocol(multiaddr(host.addresses[0]), '/sink/1')
  stream.send(new Uint8Array(3 * MAX_MESSAGE_BYTES))
  await expect.poll(() => received).toBe(3 * MAX_MESSAGE_BYTES)
})

test('a failed dial says why, closes its socket and leaves the global WebSocket as it was', async () => {
  const [guest, global] = [await startGuest(), globalThis.WebSocket]
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  onTestFinished(() => server.close())
  await once(server, 'listening')
  server.on('connection', (socket) => socket.once('message', () => socket.send('\x13/multistream/1.0.0\n\x03na\n')))
  await expect(guest.connect(`/ip4/127.0.0.1/tcp/${server.address().port}/ws`)).rejects.toThrow('Could not connect')
  await expect.poll(() => server.clients.size).toBe(0)

  const unused = createServer()
  const port = await occupyPort(unused)
  await once(unused.close(), 'close')
  await expect(guest.connect(`/ip4/127.0.0.1/tcp/${port}/ws`)).rejects.toThrow('nothing is listening there')
  expect(globalThis.WebSocket).toBe(global)
})
