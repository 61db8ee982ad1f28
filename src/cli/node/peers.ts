import type { Command } from 'commander'
import type { PeerStatus } from '../../net/peer-status.js'
import { outputFormatOf } from '../options/index.js'
import { type Column, notice, printRows } from '../output/index.js'
import { Names } from './nicknames.js'
import { ALL_FORMATS, ask, formatTime, type NodeFlags, nodeCommand } from './shared.js'

const COLUMNS: Column<PeerStatus>[] = [
  'connected',
  { heading: 'lastSeen', cell: ({ lastSeen }) => (lastSeen > 0 ? formatTime(lastSeen) : '') },
  'addresses',
]

export function addPeersCommand(program: Command): void {
  nodeCommand(program, {
    name: 'peers',
    summary: 'list the connected and the remembered peers',
    topic: false,
    formats: ALL_FORMATS,
    names: true,
    examples: ['peers', 'peers --json'],
  }).action(async (flags: NodeFlags) => {
    const { peers } = await ask(flags, 'GET /v1/peers')
    const format = outputFormatOf(flags)
    const nicknames = (await Names.load(flags)).column(peers, ({ id }) => id, format)
    if (peers.length === 0 && format === 'table') notice('No peers yet. Add one with: trustmesh connect MULTIADDR')
    else printRows('peers', peers, ['id', ...nicknames, ...COLUMNS], format)
  })
}
