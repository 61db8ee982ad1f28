import { expect, test } from 'vitest'
import { distanceFrom, exactView } from '../support/exact-views.js'
import { ask, current, fileOf, newPeer, released } from './builds.js'

const TOLERANCE = 1e-4
const ROUNDING = 1e-12
const KINDS = { light: [], full: ['--mode', 'full'], private: ['--private'] }

/** Each kind of daemon of each build, with the builds taking turns. The full peers are the hubs. */
async function startNetwork() {
  const plans = Object.keys(KINDS).flatMap((kind) => [released, current].map((build) => ({ kind, build })))
  const keyed = await Promise.all(plans.map(async (plan) => ({ ...plan, ...(await newPeer(plan.build)) })))
  const hubs = keyed.filter(({ kind }) => kind === 'full').map(({ id }) => id)
  const peers = await Promise.all(
    keyed.map(async ({ kind, build, dir }) => ({
      ...(await build.start({ dir, args: [...KINDS[kind], '--pretrust', hubs.join(',')] })),
      name: `${build.name} ${kind}`,
      build,
    })),
  )
  for (const [index, peer] of peers.entries()) {
    for (const other of peers.slice(0, index)) await ask(peer, 'POST /v1/peers', { address: other.addresses[0] })
  }
  return { peers, hubs }
}

/** The views that have not converged, or are further from the exact ones than their bound says. */
async function wrongViews(peers, hubs, ratings, views = ['personal', 'global']) {
  const wrong = []
  for (const peer of peers) {
    for (const view of views) {
      const start = view === 'personal' ? [peer.id] : hubs
      const exact = exactView(ratings, new Map(start.map((id) => [id, 1 / start.length])))
      const { scores, errorBound, converged } = await ask(peer, `GET /v1/scores?view=${view}`)
      const [error, distrustError] = ['score', 'distrust'].map((column) => distanceFrom(exact, scores, column))
      if (converged && errorBound <= TOLERANCE && error <= errorBound + ROUNDING && distrustError <= TOLERANCE) continue
      wrong.push({ peer: peer.name, view, error, distrustError, errorBound })
    }
  }
  return wrong
}

test("light, full and private daemons of both builds converge, follow changes, and accept each other's proofs", async () => {
  const { peers, hubs } = await startNetwork()
  const ratings = new Map(peers.map(({ id }) => [id, new Map()]))
  const rate = (peer, subject, value) => {
    ratings.get(peer.id).set(subject, value)
    return ask(peer, 'POST /v1/rating', { subject, value })
  }
  const converge = () => expect.poll(() => wrongViews(peers, hubs, ratings), { interval: 250 }).toEqual([])

  // An odd step leads to the other build, so each peer hears from each kind of the other build, and from one of its own.
  for (const [index, peer] of peers.entries()) {
    for (const step of [1, 2, 3, 5])
      await rate(peer, peers[(index + step) % peers.length].id, 1 + ((index + step) % 3) / step)
    await rate(peer, `liked by ${peer.name}`, 4)
    await rate(peer, 'cheat', -1 - index)
    await rate(peer, `disliked by ${peer.name}`, -1)
  }
  await converge()
  for (const build of [released, current]) {
    for (const [index, peer] of peers.entries()) {
      if (peer.build !== build) continue
      await rate(peer, `new to ${peer.name}`, 3)
      await rate(peer, peers[(index + 2) % peers.length].id, 0)
    }
    await converge()
  }

  const exact = exactView(ratings, new Map(hubs.map((id) => [id, 1 / hubs.length]))).score
  const [oldLight, newLight] = peers
  for (const [prover, verifier] of [
    [oldLight, newLight],
    [newLight, oldLight],
  ]) {
    const { proof, atLeast } = await ask(prover, 'POST /v1/proof', { subject: prover.id })
    const verified = await verifier.build.json('verify', fileOf('proof.json', proof), '--pretrust', hubs.join(','))
    expect(verified).toMatchObject({ subject: prover.id, atLeast: expect.closeTo(atLeast, 9) })
    const requested = await ask(verifier, 'POST /v1/peer-proof', { peer: prover.id })
    for (const bound of [verified.atLeast, requested.atLeast]) {
      expect(bound, prover.name).toBeGreaterThan(0)
      expect(bound, prover.name).toBeLessThanOrEqual(exact.get(prover.id))
    }
  }

  for (const peer of peers) {
    const { forged, malformed, oversized, conflicting } = (await ask(peer, 'GET /v1/status')).dropped
    expect(forged + malformed + oversized + conflicting, `records that ${peer.name} refused`).toBe(0)
  }
})

test('released peers keep trusting a peer that has moved, through its last statement', async () => {
  const { dir, id: previous } = await newPeer(current)
  const start = async (build, args = []) => build.start({ dir: (await newPeer(build)).dir, args })
  const [before, ...friends] = await Promise.all([current.start({ dir }), start(released), start(released, KINDS.full)])
  const ratings = new Map(friends.map(({ id }) => [id, new Map([[previous, 1]])]))
  const meet = (peer) =>
    Promise.all(friends.map((friend) => ask(peer, 'POST /v1/peers', { address: friend.addresses[0] })))
  const wrong = async () => (await wrongViews(friends, [], ratings, ['personal'])).length
  await Promise.all(friends.map((friend) => ask(friend, 'POST /v1/rating', { subject: previous, value: 1 })))
  await ask(before, 'POST /v1/rating', { subject: 'early', value: 1 })
  ratings.set(previous, new Map([['early', 1]]))
  await meet(before)
  await expect.poll(wrong, { interval: 250 }).toBe(0)

  await before.stop()
  const { id } = await current.json('rotate', '--yes', '--dir', dir)
  const moved = await current.start({ dir })
  await ask(moved, 'POST /v1/rating', { subject: 'late', value: 1 })
  await meet(moved)
  ratings.set(previous, new Map([[id, 1]])).set(
    id,
    new Map([
      ['early', 1],
      ['late', 1],
    ]),
  )
  await expect.poll(wrong, { interval: 250 }).toBe(0)
  const { proof } = await ask(moved, 'POST /v1/proof', { subject: 'late', pretrust: [previous] })
  expect((await released.json('verify', fileOf('proof.json', proof), '--pretrust', previous)).atLeast).toBeGreaterThan(
    0,
  )
})
