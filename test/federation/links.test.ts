import { readFileSync } from 'node:fs'
import * as lp from 'it-length-prefixed'
import { expect, onTestFinished, test } from 'vitest'
import { joinFederation, planFederation } from '../../src/federation/join.js'
import { Frame } from '../../src/federation/protocol/generated/federation.js'
import { FEDERATION_PROTOCOL, MAX_FRAME_BYTES } from '../../src/federation/protocol/member.js'
import { packNames } from '../../src/federation/protocol/names.js'
import { fingerprintOf, listTerms } from '../../src/federation/protocol/terms.js'
import { startLibp2p } from '../support/service.js'
import { temporaryFolder } from '../support/temporary.js'

const vectors = JSON.parse(readFileSync(new URL('../../protocols/federation/vectors.json', import.meta.url), 'utf8'))

test('over real streams, strangers and bad flows are refused, and a good flow is then used', async () => {
  const [north, south, stranger] = await Promise.all([startLibp2p(), startLibp2p(), startLibp2p()])
  const members = Object.entries({ north, south }).map(([name, { peerId }]) => ({ name, id: String(peerId) }))
  const settings = { members, pretrust: vectors.settings.pretrust }
  const member = await joinFederation(south, temporaryFolder(), settings, () => {})
  onTestFinished(() => member.stop())
  const fingerprint = fingerprintOf(listTerms(planFederation(settings, members[0].id).terms))
  const good = { ...Frame.decode(Buffer.from(vectors.flow.frame, 'hex')), fingerprint }
  const framed = (frame) => lp.encode.single(Frame.encode(frame))
  const dial = (from) => from.dialProtocol(south.getMultiaddrs(), FEDERATION_PROTOCOL)
  const scoresOf = async () => (await member.call('share', undefined)).scores

  // The reset may overtake the end of the dial.
  const unwelcome = await dial(stranger).catch(() => undefined)
  if (unwelcome?.status === 'open') unwelcome.send(framed(good))
  await expect.poll(async () => (await member.status()).traffic).toMatchObject({ strangers: 1, bytesReceived: 0 })
  await expect.poll(() => unwelcome?.status).not.toBe('open')

  const stream = await dial(north)
  const faults = [
    [{ ...good, to: 'west' }, 'A frame for "west" came to "south"'],
    [{ ...good, flow: { ...good.flow, names: packNames(['x@north']) } }, `"x@north", which is north's`],
    [{ ...good, flow: { ...good.flow, trust: good.flow.trust.map(() => 255) } }, 'has the value NaN'],
  ]
  for (const [index, [frame, problem]] of faults.entries()) {
    stream.send(framed(frame))
    await expect.poll(async () => (await member.status()).refused).toBe(index + 1)
    expect((await member.status()).members[0].problem).toContain(problem)
  }
  const before = await scoresOf()
  expect(before.filter(({ distrust }) => distrust > 0)).toEqual([])

  stream.send(framed(good))
  await expect.poll(async () => (await scoresOf()).length).toBeGreaterThan(before.length)

  stream.send(lp.encode.single(new Uint8Array(MAX_FRAME_BYTES + 1)).subarray(0, 100))
  await expect.poll(() => stream.status).toBe('reset')
  expect((await member.status()).refused).toBe(faults.length)
})
