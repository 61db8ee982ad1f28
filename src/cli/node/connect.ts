import type { Command } from 'commander'
import { TrustmeshError } from '../../errors.js'
import { isLoopbackAddress } from '../../node/addresses.js'
import { notice, printJson, printLine } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand, OPEN_TO_OTHERS } from './shared.js'

function withAdvice(error: unknown, address: string): unknown {
  if (!(error instanceof TrustmeshError) || error.code !== 'UNREACHABLE') return error
  const advice = [
    isLoopbackAddress(address)
      ? 'That address leads to this machine. A peer on another one must give an address that "trustmesh id" shows there.'
      : 'Check that the other daemon is running, and that its firewall lets the port through.',
    `A daemon accepts other machines only when it is started with ${OPEN_TO_OTHERS}`,
  ]
  return new TrustmeshError(error.code, [error.message, ...advice].join('\n'), { cause: error })
}

export function addConnectCommand(program: Command): void {
  nodeCommand(program, {
    name: 'connect',
    summary: 'connect to a peer and remember it',
    details: 'Connecting gives it no trust: rating does.',
    topic: false,
    names: true,
    examples: ['connect /ip4/192.0.2.7/tcp/4777/p2p/12D3KooW...', 'connect /dns4/hub.example.org/tcp/4777'],
  })
    .argument('<multiaddr>', 'an address that "trustmesh id" shows on the other peer, or its id or nickname')
    .action(async (given: string, flags: NodeFlags) => {
      const [names, { isPeerId }] = await Promise.all([Names.load(flags), import('../../records/identity.js')])
      const { usualSpelling } = await import('../../records/peer-spelling.js')
      const subject = usualSpelling(names.subjectOf(given))
      const address = isPeerId(subject) ? `/p2p/${subject}` : given
      const peer = await ask(flags, 'POST /v1/peers', { body: { address } }).catch((error) => {
        throw withAdvice(error, address)
      })
      if (flags.json) return printJson(peer)
      printLine(`Connected to ${names.long(peer.id)}`)
      const { ratings } = await ask(flags, 'GET /v1/ratings')
      if (!ratings.some(({ subject }) => subject === peer.id)) notice(`To trust it: trustmesh rate ${peer.id} 1`)
    })
}
