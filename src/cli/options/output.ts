import { type Command, Option } from 'commander'
import { OUTPUT_FORMATS, type OutputFormat } from '../output/rows.js'

export interface OutputFlags {
  json?: boolean
  format?: OutputFormat
}

/** Adds `--json` and `--format`. */
export function addOutputOptions(command: Command, formats: readonly OutputFormat[] = OUTPUT_FORMATS): Command {
  return command
    .option('--json', 'print JSON')
    .addOption(new Option('--format <format>', 'how to print').choices(formats))
}

export function outputFormatOf(flags: OutputFlags, fallback: OutputFormat = 'table'): OutputFormat {
  return flags.json ? 'json' : (flags.format ?? fallback)
}
