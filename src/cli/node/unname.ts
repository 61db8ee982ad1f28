import type { Command } from 'commander'
import { quote } from '../../errors.js'
import { notice, printJson, printLine } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addUnnameCommand(program: Command): void {
  nodeCommand(program, {
    name: 'unname',
    summary: 'remove a nickname',
    topic: false,
    names: true,
    examples: ['unname alice'],
  })
    .argument('<name>', 'the nickname, or its subject')
    .action(async (given: string, flags: NodeFlags) => {
      const subject = (await Names.load(flags)).subjectOf(given)
      const reply = await ask(flags, 'DELETE /v1/name', { query: { subject } })
      if (flags.json) printJson(reply)
      else if (reply.removed) printLine(`Removed the nickname of ${subject}`)
      else notice(`${quote(given)} is not a nickname, and has none`)
    })
}
