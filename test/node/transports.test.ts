import { createServer } from 'node:net'
import { tcp } from '@libp2p/tcp'
import { expect, onTestFinished, test } from 'vitest'
import { createNode } from '../../src/index.js'
import { occupyPort } from '../support/daemon.js'

async function start(options) {
  const node = await createNode({ dht: false, ...options })
  onTestFinished(() => node.stop())
  return node
}

test('a node listens on WebSockets, another reaches it there, and a port in use is named', async () => {
  const [host, guest] = [await start({ listen: ['/ip4/127.0.0.1/tcp/0/ws'] }), await start()]
  const [address] = host.addresses
  expect(address).toContain('/ws/p2p/')
  expect((await guest.connect(address)).id).toBe(host.id)
  await expect(
    guest.connect(`/ip4/127.0.0.1/tcp/${await occupyPort(createServer((socket) => socket.destroy()))}/ws`),
  ).rejects.toMatchObject({ code: 'UNREACHABLE' })
  await expect(start({ listen: [address.split('/p2p/')[0]] })).rejects.toMatchObject({ code: 'IN_USE' })
})

test("an application's own transport listens and dials", async () => {
  const calls = []
  /** TCP, under addresses that no built-in transport takes. */
  const own = (components) => {
    const inner = tcp()(components)
    const mine = (addresses) => addresses.filter((address) => String(address).includes('/sctp/'))
    const asTcp = (address) => address.decapsulate('/sctp/1')
    return {
      [Symbol.toStringTag]: 'own',
      listenFilter: mine,
      dialFilter: mine,
      dial: (address, options) => calls.push('dial') && inner.dial(asTcp(address), options),
      createListener(options) {
        const listener = inner.createListener(options)
        const listen = listener.listen.bind(listener)
        return Object.assign(listener, { listen: (address) => calls.push('listen') && listen(asTcp(address)) })
      },
    }
  }
  const host = await start({ transports: [own], listen: ['/ip4/127.0.0.1/tcp/0/sctp/1'] })
  const guest = await start({ transports: [own] })
  expect((await guest.connect(host.addresses[0].replace('/p2p/', '/sctp/1/p2p/'))).id).toBe(host.id)
  expect(calls).toEqual(['listen', 'dial'])
  await expect(start({ transports: ['webrtc'] })).rejects.toThrow('must list libp2p transports')
})
