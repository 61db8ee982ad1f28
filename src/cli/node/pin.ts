import type { Command } from 'commander'
import { numberParser } from '../options/index.js'
import { notice, printJson, printLine } from '../output/index.js'
import { Names } from './nicknames.js'
import { ask, type NodeFlags, nodeCommand } from './shared.js'

const parseValue = numberParser('a number from -1 to 1', (value) => Math.abs(value) <= 1)

export function addPinCommand(program: Command): void {
  nodeCommand(program, {
    name: 'pin',
    summary: "fix or cap a subject's value in your local view",
    details:
      'The effect reaches those whom the subject vouches for. Values are on the scale of "scores --view local", ' +
      'where all subjects together have about 1. A pin is never sent to anyone.',
    names: true,
    examples: ['pin spammer 0', 'pin fraudster -0.1', 'pin newcomer 0.001 --cap'],
  })
    .argument('<subject>', 'a peer id, a nickname, or any text')
    .argument('<value>', 'from -1 to 1; 0 silences the subject', parseValue)
    .option('--cap', 'make the value an upper limit, from 0 to 1')
    .action(async (given: string, value: number, flags: NodeFlags & { cap?: boolean }, command: Command) => {
      if (flags.cap && value < 0) command.error(`error: A cap must be from 0 to 1, not ${value}.`)
      const names = await Names.load(flags)
      const body = { subject: names.subjectOf(given), value, cap: flags.cap, topic: flags.topic }
      const pin = await ask(flags, 'POST /v1/pin', { body })
      if (flags.json) return printJson(pin)
      printLine(`${pin.cap ? 'Capped' : 'Pinned'} ${names.long(pin.subject)} at ${pin.value}`)
      notice('It counts in the local view only: trustmesh scores --view local')
    })
}
