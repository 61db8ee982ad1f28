import type { Command } from 'commander'
import { notice, printJson, printLine } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addUnpinCommand(program: Command): void {
  nodeCommand(program, {
    name: 'unpin',
    summary: "remove a subject's pin or cap",
    names: true,
    examples: ['unpin alice', 'unpin alice --topic trades'],
  })
    .argument('<subject>', 'as "trustmesh pins" lists it')
    .action(async (given: string, flags: NodeFlags) => {
      const names = await Names.load(flags)
      const subject = names.subjectOf(given)
      const reply = await ask(flags, 'DELETE /v1/pin', { query: { subject, topic: flags.topic } })
      if (flags.json) printJson(reply)
      else if (reply.removed) printLine(`Unpinned ${names.long(subject)}`)
      else notice(names.absence('pin or cap on', given))
    })
}
