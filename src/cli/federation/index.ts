import { once } from 'node:events'
import type { Command } from 'commander'
import { toCsvCell, toJsonText } from '../../formats/cell.js'
import { toAuthor } from '../../graph/subject.js'
import { ask, type NodeFlags, nodeCommand, plural } from '../node/shared.js'
import { outputFormatOf } from '../options/index.js'
import { printJson, printLine, printText } from '../output/index.js'

async function exportRatings(flags: NodeFlags & { for?: string; as?: string }): Promise<void> {
  const isJson = outputFormatOf(flags) === 'json'
  let count = 0
  for (let cursor: number | undefined = 0; cursor !== undefined; ) {
    const query: { member?: string; author?: string; cursor: number } = { member: flags.for, author: flags.as, cursor }
    const { ratings, next } = await ask(flags, 'GET /v1/federation/ratings', { query })
    if (cursor === 0) printText(isJson ? '[' : 'from,to,value\n')
    const rows = ratings.map(({ author: from, subject: to, value }) =>
      isJson
        ? `${count++ > 0 ? ',' : ''}\n${toJsonText({ from, to, value })}`
        : `${toCsvCell(from)},${toCsvCell(to)},${value}\n`,
    )
    printText(rows.join(''))
    if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain').catch(() => {})
    cursor = process.stdout.writable ? next : undefined
  }
  if (isJson) printText('\n]\n')
}

async function printOwner(given: string, flags: NodeFlags): Promise<void> {
  const { members } = await ask(flags, 'GET /v1/federation')
  const { Ownership } = await import('../../federation/protocol/ownership.js')
  const id = toAuthor(given)
  const member = members[new Ownership(members.map(({ name }) => name)).of(id)].name
  if (flags.json) printJson({ id, member })
  else printLine(member)
}

export function addFederationCommand(program: Command): void {
  const federation = program
    .command('federation')
    .summary("look after a member's share of a federation's ratings")
    .description(
      'A daemon joins a federation with --federation FILE. Then "import" and "rate --as" give it its authors\' ' +
        'ratings, "scores --view global" answers for the whole federation, and "status" shows the members.',
    )
  nodeCommand(federation, {
    name: 'owner',
    summary: 'name the member to which an id belongs',
    topic: false,
    examples: ['federation owner alice'],
  })
    .argument('<id>', 'an author or a subject')
    .action(printOwner)
  nodeCommand(federation, {
    name: 'export',
    summary: 'print the ratings that this member holds, as a file that import reads',
    topic: false,
    formats: ['csv', 'json'],
    examples: [
      'federation export > all.csv',
      'federation export --for west > west.csv',
      'federation export --as alice',
    ],
  })
    .option('--for <member>', 'only those whose authors belong to this member')
    .option('--as <author>', "only this author's")
    .action(exportRatings)
  nodeCommand(federation, {
    name: 'prune',
    summary: 'delete the ratings whose authors now belong to another member',
    details: 'It cannot be undone, so hand them over first, with: trustmesh federation export --for MEMBER',
    topic: false,
    examples: ['federation prune'],
  }).action(async (flags: NodeFlags) => {
    const reply = await ask(flags, 'DELETE /v1/federation/misplaced')
    if (flags.json) printJson(reply)
    else printLine(`Deleted ${plural(reply.removed, 'rating')}`)
  })
}
