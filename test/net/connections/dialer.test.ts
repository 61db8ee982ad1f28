import { expect, test } from 'vitest'
import { dial } from '../../../src/net/connections/dialer.js'

test('only so many dials run at once, and the next begins as soon as one ends', async () => {
  const opening = []
  const openConnection = () => new Promise((resolve) => opening.push(() => resolve({ direction: 'inbound' })))
  const dials = Array.from({ length: 25 }, () =>
    dial(
      { connectionManager: { getConnections: () => [], getDialQueue: () => [], openConnection } },
      [],
      new AbortController().signal,
    ),
  )
  await expect.poll(() => opening.length).toBe(24)
  opening[0]()
  await expect.poll(() => opening.length).toBe(25)
  for (const finish of opening) finish()
  await Promise.all(dials)
})
