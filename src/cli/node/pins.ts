import type { Command } from 'commander'
import type { Pin } from '../../store/pins.js'
import { outputFormatOf } from '../options/index.js'
import { type Column, notice, printRows } from '../output/index.js'
import { Names } from './nicknames.js'
import { ALL_FORMATS, ask, formatTime, type NodeFlags, nodeCommand } from './shared.js'

const COLUMNS: Column<Pin>[] = [
  'subject',
  { heading: 'kind', cell: ({ cap }) => (cap ? 'cap' : 'pin') },
  'value',
  { heading: 'time', cell: ({ time }) => formatTime(time) },
]

export function addPinsCommand(program: Command): void {
  nodeCommand(program, {
    name: 'pins',
    summary: 'list your pins and caps',
    formats: ALL_FORMATS,
    names: true,
    examples: ['pins', 'pins --topic trades --json'],
  }).action(async (flags: NodeFlags) => {
    const { pins } = await ask(flags, 'GET /v1/pins', { query: { topic: flags.topic } })
    const format = outputFormatOf(flags)
    if (pins.length === 0 && format === 'table') {
      return notice('No pins in this topic. Set one with: trustmesh pin SUBJECT VALUE')
    }
    const names = await Names.load(flags)
    printRows('pins', pins, [...COLUMNS, ...names.column(pins, ({ subject }) => subject, format)], format)
  })
}
