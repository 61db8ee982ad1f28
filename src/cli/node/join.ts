import type { Command } from 'commander'
import { parseNumber } from '../options/index.js'
import { notice, printJson, printLine, warn } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

/** Adds `trustmesh join`. */
export function addJoinCommand(program: Command): void {
  nodeCommand(program, {
    name: 'join',
    summary: 'connect to the peer that made an invitation, and remember it',
    details: "A daemon with no hubs takes the invitation's. Hubs that are set are never replaced.",
    topic: 'the topic of the rating that --trust gives (default: "default")',
    names: true,
    examples: ['join trustmesh1:...', 'join trustmesh1:... --trust 1'],
  })
    .argument('<invite...>', 'the line that "trustmesh invite" printed on the other peer')
    .option('--trust <value>', 'also give that peer this rating', parseNumber)
    .action(async (pieces: string[], flags: NodeFlags & { trust?: number }) => {
      // Mail may have wrapped the line, which the shell then splits.
      const invitation = pieces.join('')
      const joined = await ask(flags, 'POST /v1/join', { body: { invitation, trust: flags.trust, topic: flags.topic } })
      if (flags.json) return printJson(joined)
      const [names, { peer, hubs, rating }] = [await Names.load(flags), joined]
      printLine(`Connected to ${names.long(peer.id)}`)
      if (joined.tookHubs)
        printLine(`Took its hubs, since none were set: ${hubs.map(({ id }) => names.long(id)).join(', ')}`)
      if (joined.hubsDiffer)
        warn("The invitation names other hubs. Yours stay, so your global view will differ from that peer's.")
      if (rating) printLine(`Rated ${names.long(peer.id)}: ${rating.value}`)
      else notice(`Joining gives no trust. To trust it: trustmesh rate ${peer.id} 1`)
    })
}
