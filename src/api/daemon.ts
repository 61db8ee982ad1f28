import '../polyfill.js'
import { join } from 'node:path'
import { type Logger, pino } from 'pino'
import type { Federation } from '../federation/federation.js'
import { isLoopbackHost, parseHostPort } from '../node/addresses.js'
import { type ConfigSources, loadConfig, unknownVariables } from '../node/config.js'
import { FEDERATION_FOLDER } from '../node/folder.js'
import { readNicknames, resolveHubs } from '../node/nicknames.js'
import { createNode, type TrustmeshNode } from '../node/node.js'
import { VERSION } from '../node/version.js'
import { isPeerId } from '../records/identity.js'
import { startApi } from './server.js'

export interface Daemon {
  node: TrustmeshNode
  /** The URL of the HTTP API. */
  api: string
  log: Logger
  stop(): Promise<void>
}

function logEvents(node: TrustmeshNode, log: Logger): void {
  node.addEventListener('peers:change', ({ detail: { id, connected } }) =>
    log.info({ peer: id }, connected ? 'A peer connected' : 'A peer left'),
  )
  node.addEventListener('ratings:change', ({ detail: { merged } }) => merged && log.info(merged))
  node.addEventListener('task:fail', ({ detail }) => log.error({ err: detail }, 'Work in the background failed'))
  // Other peers decide how many records are refused, so at any higher level they could fill the disk.
  node.addEventListener('record:drop', ({ detail }) => log.debug(detail, 'Refused a record'))
  node.addEventListener('scores:change', ({ detail }) => log.debug(detail, 'Scores changed'))
}

/** A configured node with its HTTP API and its log. */
export async function startDaemon(sources: ConfigSources): Promise<Daemon> {
  const { dir, env = {} } = sources
  const { api: address, apiHosts, logLevel, federation: membership, ...settings } = await loadConfig(sources)
  const log = pino(
    {
      level: logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    process.stderr,
  )
  for (const variable of unknownVariables(env)) log.warn({ variable }, 'This environment variable is not a setting')

  const pretrust = settings.pretrust && (await resolveHubs(settings.pretrust, () => readNicknames(dir)))
  for (const hub of Object.keys(pretrust ?? {}).filter((id) => !isPeerId(id))) {
    log.warn({ hub }, "This hub is neither a peer id nor a peer's nickname, so it rates no one")
  }
  // The node comes first: its database locks the folder, so a second daemon never touches the first one's files.
  const node = await createNode({ ...settings, pretrust, dir })
  logEvents(node, log)
  let federation: Federation | undefined
  const stopNode = (): Promise<void> => Promise.resolve(federation?.stop()).finally(() => node.stop())
  const giveUp = async (error: unknown): Promise<never> => {
    await stopNode()
    throw error
  }
  if (membership) {
    const { joinFederation } = await import('../federation/join.js')
    federation = await joinFederation(
      node.libp2p,
      join(dir, FEDERATION_FOLDER),
      membership,
      (level, message, details) => log[level](details, message),
    ).catch(giveUp)
  }
  const api = await startApi(node, { dir, address, hosts: apiHosts, log, federation }).catch(giveUp)
  if (!isLoopbackHost(parseHostPort(address).host)) {
    log.warn({ api: address }, 'The HTTP API is open to other machines, and its key travels unencrypted')
  }
  log.info({ id: node.id, addresses: node.addresses, api: api.url, dir, version: VERSION }, 'Started')
  return {
    node,
    api: api.url,
    log,
    async stop(): Promise<void> {
      await api.stop().finally(stopNode)
      log.info('Stopped')
    },
  }
}
