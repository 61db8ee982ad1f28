import { onTestFinished } from 'vitest'
// The built code, since worker threads cannot load TypeScript.
import { startApi } from '../../dist/api/server.js'
import { createNode } from '../../dist/index.js'
import { callApi } from './daemon.js'
import { temporaryFolder } from './temporary.js'

/** A real node and its HTTP API in this process, both stopped when the test ends. */
export async function serveNode({ dir = temporaryFolder(), hosts = [], ...options } = {}) {
  const node = await createNode({ dir, ...options })
  const server = await startApi(node, { dir, hosts })
  const stop = () => server.stop().then(() => node.stop())
  onTestFinished(stop)
  const access = { api: server.url, token: server.token }
  return { ...access, dir, node, stop, call: (name, body = undefined) => callApi(access, name, body) }
}
