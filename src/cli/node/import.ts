import type { Command } from 'commander'
import { addReadOptions, type ReadFlags, readOptionsOf } from '../options/index.js'
import { printJson, printLine } from '../output/index.js'
import { isMember } from './membership.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand, plural } from './shared.js'

export function addImportCommand(program: Command): void {
  const command = nodeCommand(program, {
    name: 'import',
    summary: 'store the ratings in a file as your own',
    details:
      'It stores all of them or none. Subjects that the file leaves out keep their ratings, ' +
      'and importing a file twice changes nothing. A member of a federation stores the ratings of all its authors.',
    names: true,
    examples: ['import ratings.csv', 'import trades.json --topic trades', 'import everyone.csv.gz --author 35'],
  })
    .argument('<file>', 'rows of subject,value[,time] or from,to,value[,time]; - for standard input')
    .option('--author <id>', "in a file of many people's ratings, whose to take (default: this peer's)")
    .option('--shard', "on a member of a federation, skip the rows by other members' authors")
  addReadOptions(command).action(
    async (file: string, flags: NodeFlags & ReadFlags & { author?: string; shard?: boolean }) => {
      // With --author, even a member takes the file for the daemon's own ratings.
      if (flags.shard || (flags.author === undefined && (await isMember(flags)))) {
        return (await import('../federation/import.js')).importShare(file, flags)
      }
      const { id } = await ask(flags, 'GET /v1/id')
      const { readRatings } = await import('../../formats/ratings.js')
      const author = flags.author && (await Names.load(flags)).subjectOf(flags.author)
      const ratings = await readRatings(file, { ...readOptionsOf(flags), author, defaultAuthor: id })
      const { changed } = await ask(flags, 'POST /v1/ratings', { body: { ratings, topic: flags.topic } })
      if (flags.json) printJson({ read: ratings.length, changed })
      else printLine(`Read ${plural(ratings.length, 'rating')}; ${changed} changed`)
    },
  )
}
