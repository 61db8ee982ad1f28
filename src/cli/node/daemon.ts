import { type Command, Option } from 'commander'
import type { Daemon } from '../../api/daemon.js'
import { messageOf } from '../../errors.js'
import type { TypedSettings } from '../../node/config.js'
import { resolveDataFolder } from '../../node/folder.js'
import { flagOf, SETTING_NAMES, SETTINGS, type SettingName, type Settings } from '../../node/settings.js'
import type { Schema } from '../../util/schema.js'
import { limitHeapGrowth } from '../heap.js'
import { notice, printJson, printLine } from '../output/index.js'
import { onStopSignal } from '../signals.js'
import { type NodeFlags, nodeCommand, reachHint } from './shared.js'

type DaemonFlags = NodeFlags & TypedSettings & { config?: string }

/** How long stopping may take, within the 5 s that the manual promises. Acknowledged ratings are on disk already. */
const STOP_DEADLINE_MS = 4000

const PLACEHOLDERS: Partial<Record<SettingName, string>> = {
  listen: 'multiaddr',
  announce: 'multiaddr',
  bootstrap: 'multiaddr',
  pretrust: 'ids',
  federation: 'file',
  api: 'host:port',
  apiHosts: 'names',
  topics: 'names',
  logLevel: 'level',
}

/** Commander is given no defaults, since they would beat the environment and the file. */
function optionsOf(name: SettingName): Option[] {
  const schema: Schema = SETTINGS[name]
  const flag = flagOf(name)
  const text = schema.description ?? ''
  const help = `${text[0].toLowerCase()}${text.slice(1)}`
  if (schema.type === 'boolean') return [new Option(flag, help), new Option(`--no-${flag.slice(2)}`).hideHelp()]
  const placeholder = PLACEHOLDERS[name] ?? schema.enum?.join('|') ?? 'n'
  const option = new Option(
    `${flag} <${placeholder}>`,
    schema.default === undefined ? help : `${help} (default: ${schema.default})`,
  )
  if (schema.type === 'array' || schema.anyOf) option.argParser((item, earlier: string[] = []) => [...earlier, item])
  return [option]
}

function announce({ node, api }: Daemon, dir: string, json: boolean | undefined): void {
  const { id, addresses } = node
  if (json) {
    printJson({ id, addresses, api })
    return
  }
  printLine(`Peer id      ${id}`)
  for (const address of addresses) printLine(`Address      ${address}`)
  printLine(`HTTP API     ${api}`)
  printLine(`Data folder  ${dir}`)
  notice(reachHint(addresses) ?? 'To let others join you, run: trustmesh invite')
  notice('Ready. Give commands from another terminal, and stop with Ctrl-C.')
}

async function runDaemon(flags: DaemonFlags, command: Command): Promise<void> {
  const stopping = new Promise<string>(onStopSignal)
  void stopping.then(() =>
    setTimeout(() => {
      notice('error: The daemon did not stop in time, so it is exiting as it is')
      process.exit(1)
    }, STOP_DEADLINE_MS).unref(),
  )
  // The daemon keeps running if the reader of its log goes away.
  process.stderr.on('error', () => {})

  const { parseFlags } = await import('../../node/config.js')
  let settings: Settings
  try {
    settings = parseFlags(flags)
  } catch (error) {
    command.error(`error: ${messageOf(error)}`)
  }
  const dir = resolveDataFolder(flags.dir)
  const { startDaemon } = await import('../../api/daemon.js')
  const daemon = await startDaemon({ dir, flags: settings, env: process.env, file: flags.config })
  await limitHeapGrowth('daemon')
  announce(daemon, dir, flags.json)

  daemon.log.info({ signal: await stopping }, 'Stopping')
  await daemon.stop()
  // A dial or a name lookup that is still under way must not hold the process.
  process.exit(0)
}

export function addDaemonCommand(program: Command): void {
  const command = nodeCommand(program, {
    name: 'daemon',
    summary: 'run a peer until it is stopped',
    details:
      'Each setting can also come from the environment, as TRUSTMESH_MAX_LINKS for --max-links, or from a file. ' +
      'Flags beat the environment, which beats the file. Give a flag again to add to its list.',
    topic: false,
    examples: [
      'daemon',
      'daemon --listen /ip4/0.0.0.0/tcp/4777',
      'daemon --bootstrap /ip4/192.0.2.7/tcp/4777/p2p/12D3KooW... --pretrust 12D3KooW...',
      'daemon --dir ./second --listen /ip4/127.0.0.1/tcp/0 --api 127.0.0.1:0',
    ],
  }).option('--config <file>', 'the configuration file (default: config.json in the data folder)')
  for (const option of SETTING_NAMES.flatMap(optionsOf)) command.addOption(option.helpGroup('Settings:'))
  command.action(runDaemon)
}
