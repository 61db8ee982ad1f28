import type { Command } from 'commander'
import { addFederationCommand } from '../federation/index.js'
import { addBackupCommand } from './backup.js'
import { addConnectCommand } from './connect.js'
import { addDaemonCommand } from './daemon.js'
import { addExplainCommand } from './explain.js'
import { addExportCommand } from './export.js'
import { addIdCommand } from './id.js'
import { addImportCommand } from './import.js'
import { addInviteCommand } from './invite.js'
import { addJoinCommand } from './join.js'
import { addRetireCommand, addRotateCommand } from './keys.js'
import { addNameCommand } from './name.js'
import { addNamesCommand } from './names.js'
import { addPeersCommand } from './peers.js'
import { addPinCommand } from './pin.js'
import { addPinsCommand } from './pins.js'
import { addProveCommand } from './prove.js'
import { addRateCommand } from './rate.js'
import { addRatingsCommand } from './ratings.js'
import { addRestoreCommand } from './restore.js'
import { addScoreCommand } from './score.js'
import { addScoresCommand } from './scores.js'
import { addStatusCommand } from './status.js'
import { addUiCommand } from './ui.js'
import { addUnnameCommand } from './unname.js'
import { addUnpinCommand } from './unpin.js'
import { addUnrateCommand } from './unrate.js'
import { addVerifyCommand } from './verify.js'

export function addNodeCommands(program: Command): void {
  program.commandsGroup('Run a peer:')
  addDaemonCommand(program)
  addIdCommand(program)
  addStatusCommand(program)
  addUiCommand(program)
  addPeersCommand(program)
  addInviteCommand(program)
  addJoinCommand(program)
  addConnectCommand(program)
  addFederationCommand(program)
  addBackupCommand(program)
  addRestoreCommand(program)
  addRotateCommand(program)
  addRetireCommand(program)

  program.commandsGroup('Give ratings:')
  addRateCommand(program)
  addUnrateCommand(program)
  addRatingsCommand(program)
  addImportCommand(program)
  addExportCommand(program)

  program.commandsGroup('See scores:')
  addScoresCommand(program)
  addScoreCommand(program)
  addExplainCommand(program)

  program.commandsGroup('Overrule scores:')
  addPinCommand(program)
  addUnpinCommand(program)
  addPinsCommand(program)

  program.commandsGroup('Prove a score:')
  addProveCommand(program)
  addVerifyCommand(program)

  program.commandsGroup('Give nicknames:')
  addNameCommand(program)
  addUnnameCommand(program)
  addNamesCommand(program)
}
