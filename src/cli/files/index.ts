import type { Command } from 'commander'
import { addEvaluateCommand } from './evaluate.js'
import { addRankCommand } from './rank.js'
import { addSeedsCommand } from './seeds.js'

export function isFileCommand(name: string | undefined): boolean {
  return name === 'rank' || name === 'seeds' || name === 'evaluate'
}

export function addFileCommands(program: Command): void {
  addRankCommand(program)
  addSeedsCommand(program)
  addEvaluateCommand(program)
}
