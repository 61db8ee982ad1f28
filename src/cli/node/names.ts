import type { Command } from 'commander'
import { outputFormatOf } from '../options/index.js'
import { notice, printRows } from '../output/index.js'
import { ALL_FORMATS, ask, type NodeFlags, nodeCommand } from './shared.js'

export function addNamesCommand(program: Command): void {
  nodeCommand(program, {
    name: 'names',
    summary: 'list your nicknames',
    topic: false,
    formats: ALL_FORMATS,
    examples: ['names', 'names --json'],
  }).action(async (flags: NodeFlags) => {
    const { names } = await ask(flags, 'GET /v1/names')
    const format = outputFormatOf(flags)
    if (names.length === 0 && format === 'table') notice('No nicknames yet. Give one with: trustmesh name SUBJECT NAME')
    else printRows('names', names, ['name', 'subject'], format)
  })
}
