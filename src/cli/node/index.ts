import type { Command } from 'commander'
import { addConnectCommand } from './connect.js'
import { addDaemonCommand } from './daemon.js'
import { addExportCommand } from './export.js'
import { addIdCommand } from './id.js'
import { addImportCommand } from './import.js'
import { addPeersCommand } from './peers.js'
import { addRateCommand } from './rate.js'
import { addRatingsCommand } from './ratings.js'
import { addScoreCommand } from './score.js'
import { addScoresCommand } from './scores.js'
import { addStatusCommand } from './status.js'
import { addUnrateCommand } from './unrate.js'

export function addNodeCommands(program: Command): void {
  program.commandsGroup('Run a peer:')
  addDaemonCommand(program)
  addIdCommand(program)
  addStatusCommand(program)
  addPeersCommand(program)
  addConnectCommand(program)

  program.commandsGroup('Give ratings:')
  addRateCommand(program)
  addUnrateCommand(program)
  addRatingsCommand(program)
  addImportCommand(program)
  addExportCommand(program)

  program.commandsGroup('See scores:')
  addScoresCommand(program)
  addScoreCommand(program)
}
