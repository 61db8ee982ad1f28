import type { Command } from 'commander'
import { parseNumber } from '../options/index.js'
import { printJson, printLine, warn } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

const PEER_ADDRESS = /^\/(?:ip[46]|dns[46]?)\/.*\/p2p\/(\w+)$/
const PEER_ID_START = '12D3KooW'

export function addRateCommand(program: Command): void {
  nodeCommand(program, {
    name: 'rate',
    summary: 'trust or distrust a subject',
    details:
      'Only the proportions between your ratings count, so any scale will do. Put -- before a subject that starts with a dash.',
    names: true,
    examples: ['rate 12D3KooW... 5', 'rate spam.example -5', 'rate alice 1 --add --topic trades'],
  })
    .argument('<subject>', 'a peer id, a nickname, or any text of up to 256 bytes')
    .argument('<value>', 'positive for trust, negative for distrust, 0 to remove the rating', parseNumber)
    .option('--add', 'add to the present rating instead of replacing it')
    .option('--as <author>', 'on a member of a federation, rate for one of its authors')
    .action(async (subject: string, value: number, flags: NodeFlags & { add?: boolean; as?: string }) => {
      if (flags.as !== undefined)
        return (await import('../federation/member.js')).rateAs(flags.as, subject, value, flags)
      const names = await Names.load(flags)
      const rating = await ask(flags, 'POST /v1/rating', {
        body: { subject: names.subjectOf(subject), value, topic: flags.topic, add: flags.add },
      })
      if (flags.json) printJson(rating)
      else
        printLine(
          rating.value === 0
            ? `${names.long(rating.subject)} now has no rating`
            : `Rated ${names.long(rating.subject)}: ${rating.value}`,
        )
      const peer = PEER_ADDRESS.exec(subject)?.[1]
      if (peer && rating.value !== 0)
        warn(`That is an address, so it was rated as plain text. To rate the peer, use its id: ${peer}`)
      if (rating.value !== 0 && subject.startsWith(PEER_ID_START)) {
        const { isPeerId } = await import('../../records/identity.js')
        if (!isPeerId(rating.subject)) warn('That is not a whole peer id, so it was rated as plain text.')
      }
    })
}
