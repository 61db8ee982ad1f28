import type { Command } from 'commander'
import { quote } from '../../errors.js'
import { notice, printJson, printLine } from '../output/index.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addUnrateCommand(program: Command): void {
  nodeCommand(program, {
    name: 'unrate',
    summary: 'remove your rating of a subject',
    examples: ['unrate alice', 'unrate alice --topic trades'],
  })
    .argument('<subject>', 'as "trustmesh ratings" lists it')
    .action(async (subject: string, flags: NodeFlags) => {
      const reply = await ask(flags, 'DELETE /v1/rating', { query: { subject, topic: flags.topic } })
      if (flags.json) printJson(reply)
      else if (reply.removed) printLine(`Removed the rating of ${subject}`)
      else notice(`There was no rating of ${quote(subject)} in this topic`)
    })
}
