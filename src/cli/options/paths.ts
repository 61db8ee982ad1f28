import type { Command } from 'commander'
import { expandHome } from '../../util/home.js'

const PATH_NAME = /^(file|dir)$/

/** Expands `~` in each argument and flag of a command whose placeholder is `file` or `dir`. */
export function expandPaths(command: Command): void {
  const expand = (value: unknown): unknown => (typeof value === 'string' ? expandHome(value) : value)
  for (const [i, argument] of command.registeredArguments.entries()) {
    if (PATH_NAME.test(argument.name())) command.processedArgs[i] = expand(command.processedArgs[i])
  }
  for (const option of command.options) {
    const [name, placeholder] = [option.attributeName(), /<(\w+)>/.exec(option.flags)?.[1] ?? '']
    const source = command.getOptionValueSource(name)
    if (source && PATH_NAME.test(placeholder))
      command.setOptionValueWithSource(name, expand(command.getOptionValue(name)), source)
  }
}
