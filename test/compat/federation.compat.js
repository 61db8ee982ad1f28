import { expect, test } from 'vitest'
import { denseRank, errorOf, randomEdges } from '../support/dense-rank.js'
import { ask, csvOf, current, fileOf, newPeer, released } from './builds.js'

const TOLERANCE = 1e-8
const ROUNDING = 1e-12

test('members of both builds converge in one federation, and follow a change on each side', async () => {
  // Each member dials those before it, so each build both dials the other and is dialled by it.
  const builds = [released, current, released]
  const keys = await Promise.all(builds.map(newPeer))
  const members = keys.map(({ id }, index) => ({ name: `m${index}`, id }))
  const edges = randomEdges(3, 120, 900)
  const pretrust = { [edges[0].from]: 2, n60: 1 }
  const file = fileOf('ratings.csv', csvOf(edges))
  const daemons = []
  for (const [index, build] of builds.entries()) {
    const settings = fileOf('federation.json', { federation: { members, pretrust, tolerance: TOLERANCE } })
    const daemon = await build.start({ dir: keys[index].dir, args: ['--federation', settings] })
    members[index].address = daemon.addresses[0]
    await daemon.json('import', file, '--shard')
    daemons.push(daemon)
  }

  const converge = async () => {
    const exact = denseRank(edges, { pretrust })
    for (const daemon of daemons) {
      const check = async () => {
        const result = await ask(daemon, 'GET /v1/scores?view=global')
        expect(result).toMatchObject({ converged: true, stale: [] })
        expect(result.errorBound).toBeLessThanOrEqual(TOLERANCE)
        expect(errorOf(result, exact)).toBeLessThanOrEqual(result.errorBound + ROUNDING)
        return true
      }
      await expect.poll(check, { interval: 250 }).toBe(true)
    }
    return exact
  }
  let exact = await converge()
  for (const [index, daemon] of daemons.slice(0, 2).entries()) {
    const { ratings } = await ask(daemon, 'GET /v1/federation/ratings')
    const [from] = ratings.map(({ author }) => author).sort((a, b) => exact.get(b) - exact.get(a))
    const to = `newcomer@m${1 - index}`
    await ask(daemon, 'POST /v1/federation/rating', { author: from, subject: to, value: 20 })
    edges.push({ from, to, value: 20 })
    exact = await converge()
    expect(exact.get(to)).toBeGreaterThan(1000 * TOLERANCE)
  }
})
