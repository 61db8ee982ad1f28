import { resolve } from 'node:path'
import type { Command } from 'commander'
import { printable, TrustmeshError } from '../../errors.js'
import type { BackupSummary } from '../../node/backup.js'
import { resolveDataFolder } from '../../node/folder.js'
import { notice, printJson, printLine } from '../output/index.js'
import { type NodeFlags, nodeCommand, plural } from './shared.js'

export type BackupFlags = NodeFlags & { force?: boolean }

export function describeBackup({ id, ratings, records, peers, matrices, federation }: BackupSummary): string {
  const parts = [plural(ratings, 'rating'), plural(records, 'record'), plural(peers, 'known peer')]
  if (matrices > 0) parts.push(`${matrices} ${matrices === 1 ? 'matrix' : 'matrices'}`)
  if (federation) parts.push("a federation's store")
  return `${id}: ${parts.join(', ')}`
}

export function addBackupCommand(program: Command): void {
  nodeCommand(program, {
    name: 'backup',
    summary: "save this peer's key and all of its data in one file",
    details: 'The daemon may be running or stopped. Whoever can read the file can act as this peer.',
    topic: false,
    examples: ['backup peer.backup', 'backup /mnt/safe/peer.backup --force'],
  })
    .argument('<file>', 'the file to write')
    .option('--force', 'replace the file if it exists')
    .action(async (name: string, flags: BackupFlags) => {
      if (name === '' || name === '-') throw new TrustmeshError('INVALID_INPUT', 'Name a file for the backup')
      const file = resolve(name)
      const { writeBackup } = await import('../../node/backup.js')
      const summary = await writeBackup(resolveDataFolder(flags.dir), file, flags.force === true)
      if (flags.json) return printJson({ file, ...summary })
      printLine(`Backed up ${describeBackup(summary)}`)
      notice(`${printable(file)} holds the peer's private key. Keep it secret.`)
    })
}
