// Four peers on this machine: mallory - alice - bob - carol. Only alice ever sees mallory's spam.
// Run it with `node docs/examples/chat.js`.
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { MIN_STANDING, startChatPeer } from './chat-peer.js'

const PATIENCE_MS = 60_000

async function until(condition) {
  for (const deadline = Date.now() + PATIENCE_MS; !condition(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`)
  }
}

const folder = await mkdtemp(join(tmpdir(), 'chat-'))
const names = new Map()
const peers = []

async function start(name, ...rooms) {
  const heard = []
  const peer = await startChatPeer(join(folder, name), ({ room, from, text }) => {
    heard.push(text)
    console.log(`${name} reads in #${room}: <${names.get(from)}> ${text}`)
  })
  for (const room of rooms) peer.join(room)
  names.set(peer.reputation.id, name)
  peers.push(peer)
  return { ...peer, name, heard, id: peer.reputation.id, address: peer.libp2p.getMultiaddrs()[0] }
}

/** A refused peer learns of it only when the other end hangs up, which can be just after the dial succeeds. */
async function isLetIn(guest, host) {
  await guest.reputation.connect(host.address).catch(() => {})
  return host.libp2p.getConnections(guest.libp2p.peerId).length > 0
}

try {
  const alice = await start('alice', 'lobby', 'garden')
  const bob = await start('bob', 'garden', 'kitchen')
  const carol = await start('carol', 'kitchen')
  const mallory = await start('mallory', 'lobby')
  await bob.reputation.connect(alice.address)
  await carol.reputation.connect(bob.address)
  await mallory.reputation.connect(alice.address)
  await until(() => alice.neighboursIn('garden') && bob.neighboursIn('kitchen') && mallory.neighboursIn('lobby'))

  // Good messages earn trust: bob comes to trust alice, and carol to trust bob.
  await alice.say('garden', 'The roses are out')
  await until(() => bob.heard.length > 0)
  await bob.say('kitchen', 'Soup at noon')
  await until(() => carol.heard.length > 0)

  console.log('mallory spams #lobby')
  await mallory.say('lobby', 'FREE MONEY, click here')
  await until(() => [alice, bob, carol].every(({ reputation }) => reputation.standing(mallory.id) < MIN_STANDING))

  for (const host of [alice, bob, carol]) {
    const hasRated = (await host.reputation.ratings()).some(({ subject }) => subject === mallory.id)
    const verdict = (await isLetIn(mallory, host)) ? 'lets her in' : 'shuts her out'
    console.log(`${host.name} ${hasRated ? 'dealt' : 'never dealt'} with mallory, and ${verdict}`)
  }

  const dave = await start('dave', 'kitchen')
  console.log(`dave is a stranger, and carol ${(await isLetIn(dave, carol)) ? 'lets him in' : 'shuts him out'}`)
} finally {
  await Promise.all(peers.map(({ libp2p }) => libp2p.stop()))
  await rm(folder, { recursive: true, force: true })
}
