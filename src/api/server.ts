import { randomBytes } from 'node:crypto'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import type { Logger } from 'pino'
import { messageOf } from '../errors.js'
import { listenError, parseHostPort } from '../node/addresses.js'
import { readStores } from '../node/backup.js'
import { MATRICES_FOLDER } from '../node/folder.js'
import { loadToken } from '../node/token.js'
import { MatrixStore } from '../store/matrices.js'
import { answerChallenge, removeAddressFile, writeAddressFile } from './address-file.js'
import { buildApp } from './app.js'
import { EigenTrustRunner } from './eigentrust/runner.js'
import { EventStreams } from './events.js'
import type { MemberServices } from './federation/routes.js'
import { createGuard } from './guard.js'
import { describeRoutes } from './openapi.js'
import type { Services, Standpoints } from './route.js'
import { plainRoutes, routes } from './routes/index.js'
import { Sessions } from './sessions.js'

export interface ApiOptions {
  /** The node's data folder, where the key and the address file go. */
  dir: string
  /** HOST:PORT. A free port on loopback by default. */
  address?: string
  /** More host names to answer to. */
  hosts?: readonly string[]
  log?: Logger
  federation?: MemberServices['federation']
  /** Joins the other servers of a testnet under this name. Whoever may call one of them may then act as any peer. */
  testnet?: { name: string; standpoints: Standpoints }
}

export interface Api {
  url: string
  token: string
  /** A link that signs one browser in to the dashboard. */
  createLink(): string
  /** Leaves the node running. */
  stop(): Promise<void>
}

/** How long requests in flight may take to finish when the server stops. */
const GRACE_MS = 1000

function urlOf({ address, port }: AddressInfo): string {
  const host = address === '0.0.0.0' ? '127.0.0.1' : address === '::' ? '::1' : address
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`
}

/** Serves a running node over HTTP, so that commands given its data folder can find it. */
export async function startApi(node: Services['node'], options: ApiOptions): Promise<Api> {
  const { dir, address = '127.0.0.1:0', hosts = [], log, testnet } = options
  const { host, port } = parseHostPort(address)
  const token = await loadToken(dir)
  const secret = randomBytes(32).toString('hex')
  const matrices = new MatrixStore(join(dir, MATRICES_FOLDER))
  const services: MemberServices = {
    node,
    scorer: node,
    federation: options.federation,
    events: new EventStreams(node),
    sessions: new Sessions(),
    standpoints: testnet?.standpoints ?? new Map(),
    eigentrust: new EigenTrustRunner(matrices),
    readStores: () => readStores(dir),
    answerChallenge: (challenge) => answerChallenge(secret, challenge),
    describe: () => describeRoutes(routes),
  }
  const table = options.federation ? routes : plainRoutes
  const app = buildApp(table, services, createGuard(token, [address, ...hosts], services.sessions), log)

  const stop = async (): Promise<void> => {
    services.standpoints.delete(node.id)
    services.events.close()
    const deadline = setTimeout(() => app.server.closeAllConnections(), GRACE_MS)
    await app.close()
    clearTimeout(deadline)
    await services.eigentrust.close()
    await removeAddressFile(dir)
  }

  try {
    await app.listen({ host: host === 'localhost' ? '127.0.0.1' : host, port }).catch((error) => {
      throw listenError(address, '--api', messageOf(error), error)
    })
    const url = urlOf(app.server.address() as AddressInfo)
    await writeAddressFile(dir, { api: url, pid: process.pid, secret })
    testnet?.standpoints.set(node.id, { name: testnet.name, services })
    return { url, token, stop, createLink: () => services.sessions.createLink(url).url }
  } catch (error) {
    await stop().catch(() => {})
    throw error
  }
}
