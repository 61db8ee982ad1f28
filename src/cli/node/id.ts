import type { Command } from 'commander'
import { resolveDataFolder } from '../../node/folder.js'
import { notice, printJson, printLine } from '../output/index.js'
import { ask, type NodeFlags, nodeCommand, reachHint } from './shared.js'

async function readIdentity(flags: NodeFlags): Promise<{ id: string; addresses: string[] }> {
  const [{ loadKey }, { peerIdFromPrivateKey }] = await Promise.all([
    import('../../node/key.js'),
    import('@libp2p/peer-id'),
  ])
  return { id: peerIdFromPrivateKey(await loadKey(resolveDataFolder(flags.dir))).toString(), addresses: [] }
}

export function addIdCommand(program: Command): void {
  nodeCommand(program, {
    name: 'id',
    summary: "show this peer's id and addresses",
    details: 'Others rate the id, which is the first line, and connect to one of the addresses.',
    topic: false,
    examples: ['id', 'id --offline'],
  })
    .option('--offline', 'read the id from the data folder with no daemon, making a key if there is none')
    .action(async (flags: NodeFlags & { offline?: boolean }) => {
      const identity = flags.offline ? await readIdentity(flags) : await ask(flags, 'GET /v1/id')
      if (flags.json) return printJson(identity)
      for (const line of [identity.id, ...identity.addresses]) printLine(line)
      const hint = !flags.offline && reachHint(identity.addresses)
      if (hint) notice(hint)
    })
}
