import type { Command } from 'commander'
import { addDemoCommand } from './demo.js'
import { addSimCommand } from './sim.js'
import { addTestnetCommand } from './testnet.js'

export function addLabCommands(program: Command): void {
  addDemoCommand(program)
  addTestnetCommand(program)
  addSimCommand(program)
}
