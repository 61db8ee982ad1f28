import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startTestnet, trustmesh } from '../../support/daemon.js'
import { temporaryFolder } from '../../support/temporary.js'

const RING = 'from,to,value\nann,ben,1\nben,../cy,1\n../cy,ann,1\nann,dee,-1\n'
const sharesAroundRing = [1, 0.85, 0.85 ** 2].map((mass) => mass / (1 + 0.85 + 0.85 ** 2))

test.each([[[]], [['--mode', 'full', '--dht']]])('testnet --once %j gives each peer the exact views', async (flags) => {
  const args = ['testnet', '-', '--pretrust', 'ben', '--once', '--json', ...flags]
  const { status, stdout } = await trustmesh(args, { input: RING })
  expect(status).toBe(0)
  const { peers, messages, bytes } = JSON.parse(stdout)
  expect(peers.map(({ id }) => id).sort()).toEqual(['../cy', 'ann', 'ben', 'dee'])
  const ranked = (...ids) => ids.map((id, i) => ({ id, score: expect.closeTo(sharesAroundRing[i], 4) }))
  const dee = { id: 'dee', score: 0 }
  for (const { global } of peers) expect(global.scores).toMatchObject([...ranked('ben', '../cy', 'ann'), dee])
  expect(peers.find(({ id }) => id === 'ann').personal.scores).toMatchObject([...ranked('ann', 'ben', '../cy'), dee])
  expect(bytes).toBeGreaterThan(messages)
})

test("a running testnet's peers take commands, by the file's ids", async () => {
  const { peers } = await startTestnet(RING)
  const dirOf = (name) => peers.find(({ id }) => id === name).dir
  expect(dirOf('../cy')).toMatch(/[\\/]peer_\d$/)
  await trustmesh(['rate', 'dee', '1', '--dir', dirOf('ben')])
  const score = async () =>
    JSON.parse((await trustmesh(['score', 'dee', '--json', '--dir', dirOf('ann')])).stdout).score
  await expect.poll(score).toBeCloseTo(0.36125 / (1.85 + 2 * 0.36125), 4)
})

test('a folder with files in it, an absent hub and too many peers are each refused', async () => {
  const dir = temporaryFolder()
  writeFileSync(join(dir, 'notes'), '')
  for (const [flags, message] of [
    [['--dir', dir], 'has files in it'],
    [['--pretrust', 'zed'], '"zed" is not among the 20 peers'],
    [['--peers', '1001'], 'at most 1000 peers'],
  ]) {
    const { status, stderr } = await trustmesh(['testnet', '--once', ...flags])
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
  }
})

test('in the demo, the fakes get far less than PageRank gives them', async () => {
  const { status, stdout } = await trustmesh(['demo'])
  expect([status, stdout]).toEqual([0, expect.stringContaining('All 48 views are within their own bounds')])
  const [ours, pageRank] = [/They got ([\d.]+)%/, /give them ([\d.]+)%/].map((figure) => Number(figure.exec(stdout)[1]))
  expect(ours).toBeLessThan(pageRank / 5)
})
