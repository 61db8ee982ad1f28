import type { Command } from 'commander'
import { formatRatings } from '../../formats/write.js'
import { outputFormatOf } from '../options/index.js'
import { printText } from '../output/index.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

export function addExportCommand(program: Command): void {
  nodeCommand(program, {
    name: 'export',
    summary: 'print your ratings as a file that import reads back',
    details: 'It covers one topic, and is CSV unless you ask for JSON.',
    formats: ['csv', 'json'],
    examples: ['export > ratings.csv', 'export --topic trades --json > trades.json'],
  }).action(async (flags: NodeFlags) => {
    const { ratings } = await ask(flags, 'GET /v1/ratings', { query: { topic: flags.topic } })
    printText(formatRatings(ratings, outputFormatOf(flags) === 'json' ? 'json' : 'csv'))
  })
}
