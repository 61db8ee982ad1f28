import { onTestFinished } from 'vitest'
import { createTestPeer } from './test-peer.js'

/** A test peer that is stopped when the test ends. */
export async function startTestPeer(options = {}) {
  const peer = await createTestPeer(options)
  onTestFinished(peer.stop)
  return peer
}
