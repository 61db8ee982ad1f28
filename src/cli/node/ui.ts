import type { Command } from 'commander'
import { notice, printJson, printLine } from '../output/index.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addUiCommand(program: Command): void {
  nodeCommand(program, {
    name: 'ui',
    summary: 'print a link to the dashboard',
    details: 'The link signs one browser in, and does not hold the API key.',
    topic: 'the topic to show first',
    examples: ['ui', 'ui --dir net/alice --topic trades'],
  }).action(async (flags: NodeFlags) => {
    const { url: link, expiresAt } = await ask(flags, 'POST /ui/link')
    const url = flags.topic === undefined ? link : `${link}&${new URLSearchParams({ topic: flags.topic })}`
    if (flags.json) return printJson({ url, expiresAt })
    printLine(url)
    notice(`Open it within ${Math.round((expiresAt - Date.now()) / 60_000)} minutes. It works once.`)
  })
}
