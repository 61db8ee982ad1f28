import type { Command } from 'commander'
import { notice, printJson, printLine } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addUnrateCommand(program: Command): void {
  nodeCommand(program, {
    name: 'unrate',
    summary: 'remove your rating of a subject',
    names: true,
    examples: ['unrate alice', 'unrate alice --topic trades'],
  })
    .argument('<subject>', 'as "trustmesh ratings" lists it')
    .option('--as <author>', "on a member of a federation, remove one of its authors' ratings")
    .action(async (given: string, flags: NodeFlags & { as?: string }) => {
      if (flags.as !== undefined) return (await import('../federation/member.js')).rateAs(flags.as, given, 0, flags)
      const names = await Names.load(flags)
      const subject = names.subjectOf(given)
      const reply = await ask(flags, 'DELETE /v1/rating', { query: { subject, topic: flags.topic } })
      if (flags.json) printJson(reply)
      else if (reply.removed) printLine(`Removed the rating of ${names.long(subject)}`)
      else notice(names.absence('rating of', given))
    })
}
