import { type Command, Option } from 'commander'
import type { Input, Output } from '../../api/client.js'
import type { Routes } from '../../api/routes/index.js'
import { isLoopbackAddress } from '../../node/addresses.js'
import { resolveDataFolder } from '../../node/folder.js'
import { BOUNDARIES } from '../../rank/local-view/options.js'
import type { ViewOptions } from '../../service/options.js'
import { addOutputOptions, type OutputFlags, parseCount, parseIdsOption } from '../options/index.js'
import type { OutputFormat } from '../output/index.js'

export interface NodeFlags extends OutputFlags {
  dir?: string
  topic?: string
  /** False with `--no-names`. */
  names?: boolean
}

export interface ViewFlags extends NodeFlags, Omit<ViewOptions, 'signal'> {
  pretrust?: Map<string, number>
}

export interface CommandSpec {
  name: string
  summary: string
  /** What the command's own help says after the summary. */
  details?: string
  /** Each follows the word `trustmesh`. */
  examples: string[]
  /** The help of `--topic`, or false where the command has no topic. */
  topic?: string | false
  /** It accepts or shows nicknames. */
  names?: boolean
  /** The choices of `--format`. With none, there is only `--json`. */
  formats?: readonly OutputFormat[]
}

/** A command with `--dir`, `--topic`, `--json` and examples. */
export function nodeCommand(program: Command, spec: CommandSpec): Command {
  const { name, summary, details, examples, topic = 'the topic (default: "default")', formats } = spec
  const command = program
    .command(name)
    .summary(summary)
    .description([`${summary[0].toUpperCase()}${summary.slice(1)}.`, details].filter(Boolean).join(' '))
    .option('--dir <dir>', 'the data folder (default: $TRUSTMESH_DIR, or ~/.trustmesh)')
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  trustmesh ${example}`).join('\n')}`)
  if (topic) command.option('--topic <topic>', topic)
  if (spec.names) command.option('--no-names', 'neither accept nor show nicknames')
  return formats ? addOutputOptions(command, formats) : command.option('--json', 'print JSON')
}

export const ALL_FORMATS = ['table', 'csv', 'json'] as const

export function addViewOptions(command: Command): Command {
  const view = new Option('--view <view>', "yours (the default), the hubs', or your neighbourhood with your pins")
  const local = [
    new Option('--radius <hops>', 'how far the neighbourhood reaches (default: 2)').argParser(parseCount),
    new Option('--boundary <whose>', 'whose opinion holds beyond it (default: friends)').choices(BOUNDARIES),
    new Option('--boundary-topic <topic>', "take the boundary from another topic's local view"),
    new Option('--pin-radius <hops>', 'how far to follow those who depend on a pin (default: 64)').argParser(
      parseCount,
    ),
  ]
  command
    .addOption(view.choices(['personal', 'global', 'local']))
    .option('--pretrust <ids>', 'the global view from these hubs: id or id=weight, separated by commas', parseIdsOption)
  for (const option of local) command.addOption(option.helpGroup('The local view:'))
  return command
}

export function isLocal({ view, radius, boundary, boundaryTopic, pinRadius }: ViewFlags): boolean {
  return view === 'local' || (radius ?? boundary ?? boundaryTopic ?? pinRadius) !== undefined
}

/** Calls the daemon that the flags point to. */
export async function ask<Name extends keyof Routes>(
  flags: NodeFlags,
  name: Name,
  input?: Input<Name>,
): Promise<Output<Name>> {
  const { callDaemon } = await import('../../api/client.js')
  return callDaemon(resolveDataFolder(flags.dir), name, input)
}

export const OPEN_TO_OTHERS = '--listen /ip4/0.0.0.0/tcp/4777'

/** How to let other machines in, where none can connect. */
export function reachHint(addresses: readonly string[]): string | undefined {
  if (addresses.length === 0) {
    return 'This peer is waiting for a relay. "trustmesh id" shows its address once it is connected to one.'
  }
  if (!addresses.every(isLoopbackAddress)) return undefined
  return `Other machines cannot connect to this peer. To let them in, start its daemon with ${OPEN_TO_OTHERS}`
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** A time for people, to the second. */
export function formatTime(timeMs: number): string {
  const date = new Date(timeMs)
  return Number.isNaN(date.getTime()) ? String(timeMs) : date.toISOString().replace(/\.\d+Z$/, 'Z')
}
