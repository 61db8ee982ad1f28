import { join } from 'node:path'
import { createInterface } from 'node:readline/promises'
import type { Command } from 'commander'
import { printable, TrustmeshError } from '../../errors.js'
import { CONFIG_FILE, readIfPresent, resolveDataFolder } from '../../node/folder.js'
import { notice, printJson, printLine } from '../output/index.js'
import { type NodeFlags, nodeCommand } from './shared.js'

type KeyFlags = NodeFlags & { yes?: boolean }

/** Goes on only with `--yes` or the answer yes. The end of the input is a no. */
async function confirm({ yes }: KeyFlags, question: string): Promise<void> {
  if (yes) return
  const lines = createInterface({ input: process.stdin, terminal: false })
  process.stderr.write(`${printable(question)} [y/N] `)
  const { value = '' } = await lines[Symbol.asyncIterator]().next()
  lines.close()
  if (!process.stdin.isTTY) process.stderr.write('\n')
  if (!/^y(es)?$/i.test(value.trim()))
    throw new TrustmeshError('INVALID_INPUT', 'Nothing was changed. To go ahead, answer y or give --yes.')
}

export function addRotateCommand(program: Command): void {
  nodeCommand(program, {
    name: 'rotate',
    summary: 'give this peer a new key, and move its reputation there',
    details:
      'No daemon may be running on the folder. The old key is kept, so that a theft of it can still be voided. If several machines have the key, first connect this one, so that it has their ratings.',
    topic: false,
    examples: ['rotate', 'rotate --yes --json'],
  })
    .option('--yes', 'do not ask first')
    .action(async (flags: KeyFlags) => {
      const dir = resolveDataFolder(flags.dir)
      await confirm(
        flags,
        `Give the peer in ${dir} a new id? Its trust and its complaints follow. This cannot be undone. If the key has been rotated elsewhere, this retires it.`,
      )
      const rotation = await (await import('../../node/rotation.js')).rotateKey({ dir })
      if (flags.json) printJson(rotation)
      else printLine(rotation.id)
      notice(
        rotation.retired
          ? `${rotation.previous} is retired, so nothing follows from it. Ask its raters to rate the new id.`
          : `Start the daemon to publish the move from ${rotation.previous}.`,
      )
      if (rotation.retired) notice('Check "trustmesh ratings": what a thief published may have been merged into them.')
      else notice('Do not rotate on another machine that has the old key. Copy the files key and old-keys to it.')
      notice('Make a new backup. Addresses and invitations that have the old id no longer work.')
      if ((await readIfPresent(join(dir, CONFIG_FILE)))?.includes('"federation"'))
        notice("A federation goes by its list of members, so put the new id in each member's list.")
    })
}

export function addRetireCommand(program: Command): void {
  nodeCommand(program, {
    name: 'retire',
    summary: 'end a stolen key for good, and void any move from it',
    details: 'No daemon may be running on the folder. The key loses all trust and all say, and keeps its complaints.',
    topic: false,
    examples: ['retire', 'retire 12D3KooW... --yes'],
  })
    .argument('[id]', 'one of the ids that this peer had before (default: the current one)')
    .option('--yes', 'do not ask first')
    .action(async (id: string | undefined, flags: KeyFlags) => {
      const dir = resolveDataFolder(flags.dir)
      await confirm(flags, `Retire ${id ?? `the key in ${dir}`}? It loses all trust. This cannot be undone.`)
      const result = await (await import('../../node/rotation.js')).retireKey({ dir, id })
      if (flags.json) printJson(result)
      else printLine(`Retired ${result.retired}`)
      const next = result.id === result.retired ? 'Run "trustmesh rotate" for a fresh id, and start' : 'Start'
      notice(`${next} the daemon to publish this. The key's raters are then told to rate afresh.`)
    })
}
