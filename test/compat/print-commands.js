// Preloaded into the executable, it prints every command's arguments and flags instead of running one.
// Help text would leave out the hidden flags, and would take a process for each command.
import { createRequire } from 'node:module'

const { Command } = createRequire(process.argv[1])('commander')

function describe(command) {
  const flags = command.options.flatMap((option) =>
    [option.long, option.short]
      .filter(Boolean)
      .map((flag) => [flag, { takesValue: option.required, mandatory: option.mandatory, choices: option.argChoices }]),
  )
  return {
    requiredArguments: command.registeredArguments.filter(({ required }) => required).length,
    arguments: command.registeredArguments.length,
    flags: Object.fromEntries(flags),
    commands: Object.fromEntries(command.commands.map((child) => [child.name(), describe(child)])),
  }
}

Command.prototype.parseAsync = async function printCommands() {
  console.log(JSON.stringify(describe(this)))
}
