import type { Command } from 'commander'
import { notice, printJson, printLine, warn } from '../output/index.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

/** Adds `trustmesh invite`. */
export function addInviteCommand(program: Command): void {
  nodeCommand(program, {
    name: 'invite',
    summary: 'print a line with which others join this peer',
    details: "It holds this peer's id, addresses, relays and hubs, signed. It is no secret, and grants nothing.",
    topic: false,
    examples: ['invite'],
  }).action(async (flags: NodeFlags) => {
    const made = await ask(flags, 'GET /v1/invitation')
    for (const warning of made.warnings) warn(warning)
    if (flags.json) return printJson(made)
    printLine(made.invitation)
    notice('Send that line to a friend, who gives it to: trustmesh join')
  })
}
