import type { Command } from 'commander'
import { quote } from '../../errors.js'
import { printJson, printLine, warn } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addNameCommand(program: Command): void {
  nodeCommand(program, {
    name: 'name',
    summary: 'give a subject a private nickname',
    details: 'Commands then accept it and show it, in all topics. It never leaves this machine.',
    topic: false,
    names: true,
    examples: ['name 12D3KooW... alice', 'name alice "Alice at work"'],
  })
    .argument('<subject>', 'a peer id, any other subject, or its present nickname')
    .argument('<name>', 'any text of up to 256 bytes that is not a peer id')
    .action(async (given: string, name: string, flags: NodeFlags) => {
      const subject = (await Names.load(flags)).subjectOf(given)
      const nickname = await ask(flags, 'POST /v1/name', { body: { subject, name } })
      if (flags.json) printJson(nickname)
      else printLine(`${nickname.name} now stands for ${nickname.subject}`)
      const { ratings } = await ask(flags, 'GET /v1/ratings')
      if (nickname.name !== nickname.subject && ratings.some((rating) => rating.subject === nickname.name)) {
        warn(`You have also rated the plain text ${quote(nickname.name)}. To mean that, give --no-names.`)
      }
    })
}
