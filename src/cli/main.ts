#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { TrustmeshError } from '../errors.js'
import { VERSION } from '../node/version.js'
import { addFileCommands, isFileCommand } from './files/index.js'
import { expandPaths } from './options/paths.js'
import { notice, printText } from './output/index.js'

const EXIT_FAILURE = 1
const EXIT_USAGE = 2

const program = new Command('trustmesh')
  .description('Peer-to-peer reputation: rate whom you know, and learn how far to trust a stranger.')
  .version(VERSION)
  .enablePositionalOptions()
  .hook('preAction', (_, command) => expandPaths(command))
  .configureOutput({ writeOut: printText })
  .addHelpText(
    'after',
    `
To begin:
  trustmesh daemon           start a peer, and leave it running
  trustmesh rate alice 5     trust someone
  trustmesh scores           see whom you can trust
  trustmesh help <command>   flags and examples`,
  )
// Loading the other commands would be a tenth of the time to rank a million ratings.
const [node, lab] = isFileCommand(process.argv[2])
  ? []
  : await Promise.all([import('./node/index.js'), import('./lab/index.js')])
node?.addNodeCommands(program)
addFileCommands(program.commandsGroup('Rank a file, with no daemon:'))
lab?.addLabCommands(program.commandsGroup('Try out a network on this machine:'))
program.commandsGroup('Help:').helpCommand('help [command]', "show a command's flags and examples")

/** Has commander throw instead of exit, which would give the wrong status and could cut output short. */
function throwOnExit(command: Command, path: string): void {
  command.exitOverride().showHelpAfterError(`Run "${path} --help" for usage.`)
  for (const child of command.commands) throwOnExit(child, `${path} ${child.name()}`)
}
throwOnExit(program, program.name())
program.showHelpAfterError('Flags follow the command. Run "trustmesh --help" for usage.')

try {
  await program.parseAsync()
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE
  } else if (error instanceof TrustmeshError) {
    for (const line of `error: ${error.message}`.split('\n')) notice(line)
    process.exitCode = EXIT_FAILURE
  } else {
    throw error
  }
}
