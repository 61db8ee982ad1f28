import type { Command } from 'commander'
import { printable } from '../../errors.js'
import { resolveDataFolder } from '../../node/folder.js'
import { notice, printJson, printLine } from '../output/index.js'
import { type BackupFlags, describeBackup } from './backup.js'
import { nodeCommand } from './shared.js'

export function addRestoreCommand(program: Command): void {
  nodeCommand(program, {
    name: 'restore',
    summary: 'put a backup in a data folder',
    details: 'It restores all of the backup or nothing, and deletes nothing. No daemon may be running on the folder.',
    topic: false,
    examples: ['restore peer.backup', 'restore peer.backup --dir ./second', 'restore peer.backup --force'],
  })
    .argument('<file>', 'a file that "trustmesh backup" wrote')
    .option('--force', 'where the folder has data, move that aside')
    .option('--merge', 'take back the ratings that were published after the backup, instead of undoing them')
    .action(async (file: string, flags: BackupFlags & { merge?: boolean }) => {
      const { restoreBackup } = await import('../../node/backup-restore.js')
      const dir = resolveDataFolder(flags.dir)
      const restored = await restoreBackup(dir, file, flags.force === true, flags.merge === true)
      if (flags.json) return printJson({ dir, ...restored })
      printLine(`Restored ${describeBackup(restored)}`)
      if (restored.replaced) notice(`What was there before is now in ${printable(restored.replaced)}`)
      notice(
        flags.merge
          ? 'Once it is connected, the peer takes back the ratings that it published after the backup.'
          : 'Once it is connected, the peer undoes the ratings that it published after the backup. To keep them, restore with --merge before you start it.',
      )
      notice('Run only one daemon with this key at a time.')
    })
}
