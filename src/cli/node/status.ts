import type { Command } from 'commander'
import type { TopicStatus } from '../../service/results.js'
import { formatBound, formatNumber, printFields, printJson, printLine } from '../output/index.js'
import { describeSync } from './age.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand, plural } from './shared.js'

const MAX_GAPS_SHOWN = 5

function printTopic(status: TopicStatus, names: Names, isFederated: boolean): void {
  const held = [
    plural(status.ratings, 'own rating'),
    plural(status.statements, 'statement'),
    plural(status.fragments, 'fragment'),
  ]
  printLine('')
  printLine(`Topic ${status.topic}: ${held.join(', ')}`)
  for (const name of ['personal', 'global'] as const) {
    if (name === 'global' && isFederated) continue
    const { subjects, errorBound, converged, gaps, syncedAt } = status[name]
    const bound = `error at most ${formatBound(errorBound)}${converged ? '' : ', incomplete'}`
    printLine(
      `  ${name} view: ${plural(subjects, 'subject')}, ${bound}${subjects > 1 ? `, ${describeSync(syncedAt)}` : ''}`,
    )
    for (const gap of gaps.slice(0, MAX_GAPS_SHOWN)) printLine(`    - ${names.inSentence(gap.message)}`)
    if (gaps.length > MAX_GAPS_SHOWN) printLine(`    - and ${gaps.length - MAX_GAPS_SHOWN} more, which --json lists`)
  }
}

export function addStatusCommand(program: Command): void {
  nodeCommand(program, {
    name: 'status',
    summary: "show the peer's state, and why a view is incomplete",
    topic: 'only this topic (default: all that are followed)',
    names: true,
    examples: ['status', 'status --topic trades --json'],
  }).action(async (flags: NodeFlags) => {
    const status = await ask(flags, 'GET /v1/status', { query: { topic: flags.topic } })
    if (flags.json) return printJson(status)
    const names = await Names.load(flags)
    const { traffic } = status
    const dropped = Object.entries(status.dropped).filter(([, count]) => count > 0)
    const fields = {
      'Peer id': names.long(status.id),
      Mode: `${status.mode}${status.private ? ', private' : ''}; damping ${status.damping}; tolerance ${status.tolerance}`,
      Hubs: status.hubs.map(({ id, weight }) => `${names.short(id)}=${formatNumber(weight)}`).join(',') || 'none',
      Connected: plural(status.connectedPeers, 'peer'),
      State: status.settled ? 'settled' : status.connectedPeers > 0 ? 'exchanging records' : 'looking for peers',
      Received: `${plural(traffic.recordsReceived, 'record')}, ${plural(traffic.bytesReceived, 'byte')}`,
      Sent: `${plural(traffic.recordsSent, 'record')}, ${plural(traffic.bytesSent, 'byte')}`,
      Refused: dropped.map(([reason, count]) => `${count} ${reason}`).join(', ') || undefined,
    }
    printFields(fields, 'table')
    for (const { message, count } of (status.refusals ?? []).slice(0, MAX_GAPS_SHOWN)) {
      printLine(`  - ${names.inSentence(message)}${count > 1 ? ` (${count} times)` : ''}`)
    }
    for (const warning of status.warnings ?? []) printLine(`Warning: ${warning}`)
    for (const notice of status.notices ?? []) printLine(names.inSentence(notice))
    for (const topic of status.topics) printTopic(topic, names, topic.topic === status.federation?.topic)
    if (status.federation) (await import('../federation/member.js')).printFederation(status.federation)
  })
}
