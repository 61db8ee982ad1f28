import { type Command, Option } from 'commander'
import { parseIdsOption, parsePositiveCount } from '../options/index.js'
import { formatNumber, notice, printJson, warn } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, formatTime, type NodeFlags, nodeCommand, plural } from './shared.js'

type ProveFlags = NodeFlags & { pretrust?: Map<string, number>; maxStatements?: number; peer?: boolean }

export function addProveCommand(program: Command): void {
  nodeCommand(program, {
    name: 'prove',
    summary: "print a proof of a lower bound on a subject's score",
    details: 'The proof is a JSON file of signed statements. Anyone can check it with "trustmesh verify".',
    names: true,
    examples: ['prove > me.proof', 'prove alice --pretrust 12D3KooW... > alice.proof', 'prove alice --peer'],
  })
    .argument('[subject]', 'a peer id, a nickname, or any text that has been rated (default: this peer)')
    .option('--pretrust <ids>', "the hubs to prove from (default: the daemon's, or else this peer)", parseIdsOption)
    .option('--max-statements <count>', 'more of them show more (default: 64)', parsePositiveCount)
    .addOption(new Option('--peer', 'ask the subject, a connected peer, for its own proof').conflicts('maxStatements'))
    .action(async (given: string | undefined, flags: ProveFlags) => {
      const names = await Names.load(flags)
      const subject = given === undefined ? (await ask(flags, 'GET /v1/id')).id : names.subjectOf(given)
      const common = { topic: flags.topic, pretrust: await names.hubsOf(flags) }
      const { proof, atLeast, statements, expiresAt, hubs } = await (flags.peer
        ? ask(flags, 'POST /v1/peer-proof', { body: { ...common, peer: subject } })
        : ask(flags, 'POST /v1/proof', { body: { ...common, subject, maxStatements: flags.maxStatements } }))
      printJson(proof)
      if (atLeast === 0) {
        warn(`No published ratings were found that lead from the hubs to ${names.long(subject)}: this shows 0.`)
        if (flags.peer) notice('A peer can prove only from hubs that it follows. Without --peer, this one searches.')
        return
      }
      const until = expiresAt === null ? '' : `, until ${formatTime(expiresAt)}`
      notice(
        `${names.long(subject)} scores at least ${formatNumber(atLeast)}, by ${plural(statements, 'statement')}${until}.`,
      )
      const isEven = hubs.every(({ weight }) => weight === hubs[0].weight)
      const ids = hubs.map(({ id, weight }) => (isEven ? id : `${id}=${weight}`))
      notice(`To check it: trustmesh verify FILE --pretrust ${ids.join(',')}`)
    })
}
