import type { Command } from 'commander'
import type { Rating } from '../../graph/rating.js'
import { outputFormatOf } from '../options/index.js'
import { type Column, notice, printRows } from '../output/index.js'
import { Names } from './nicknames.js'
import { ALL_FORMATS, ask, formatTime, type NodeFlags, nodeCommand } from './shared.js'

const COLUMNS: Column<Rating>[] = ['subject', 'value', { heading: 'time', cell: ({ time }) => formatTime(time) }]

export function addRatingsCommand(program: Command): void {
  nodeCommand(program, {
    name: 'ratings',
    summary: 'list your own ratings',
    formats: ALL_FORMATS,
    names: true,
    examples: ['ratings', 'ratings --topic trades --json'],
  }).action(async (flags: NodeFlags) => {
    const { ratings } = await ask(flags, 'GET /v1/ratings', { query: { topic: flags.topic } })
    const format = outputFormatOf(flags)
    const nicknames = (await Names.load(flags)).column(ratings, ({ subject }) => subject, format)
    if (ratings.length === 0 && format === 'table')
      notice('No ratings in this topic yet. Give one with: trustmesh rate SUBJECT VALUE')
    else printRows('ratings', ratings, [...COLUMNS, ...nicknames], format)
  })
}
