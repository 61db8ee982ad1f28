import { type Command, InvalidArgumentError, Option } from 'commander'
import { DATE_ORDERS, INPUT_FORMATS, type ReadOptions, TIME_UNITS } from '../../formats/options.js'
import { progressBar } from '../output/progress.js'
import { notice } from '../output/streams.js'
import { parseCount, parseNumber } from './values.js'

export type ReadFlags = Omit<ReadOptions, 'onNotice' | 'onProgress'> & { directed?: boolean }

const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['comma', ','],
  ['semicolon', ';'],
])

function parseDelimiter(text: string): string {
  const delimiter = DELIMITER_NAMES.get(text) ?? text
  if (/^[\t -/:-@[-`{-~]$/.test(delimiter) && delimiter !== '"') return delimiter
  throw new InvalidArgumentError('It must be one punctuation mark, "tab" or "space".')
}

function parseEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding
  } catch {
    throw new InvalidArgumentError('It must be an encoding such as utf-8, utf-16le, windows-1252 or shift_jis.')
  }
}

/** Adds the flags that say how to read a file of ratings. `readOptionsOf` turns them into a reader's options. */
export function addReadOptions(command: Command): Command {
  const options = [
    new Option('--from-column <column>', 'who rates: a name in the header, or a position from 1'),
    new Option('--to-column <column>', 'who is rated'),
    new Option('--value-column <column>', 'the rating; "none" counts every row as 1'),
    new Option('--time-column <column>', 'when it was given, or "none"'),
    new Option('--header', 'the first row names the columns'),
    new Option('--no-header', 'the first row is data'),
    new Option('--skip-lines <count>', 'lines to pass over at the top').argParser(parseCount),
    new Option('--delimiter <mark>', 'what separates cells: a mark, "tab" or "space"').argParser(parseDelimiter),
    new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']),
    new Option('--date-order <order>', 'how to read 01/02/2024').choices(DATE_ORDERS),
    new Option('--time-unit <unit>', 'what a time that is a bare number counts').choices(TIME_UNITS),
    new Option('--encoding <name>', 'the code page, such as windows-1252').argParser(parseEncoding),
    new Option('--input-format <format>', 'the kind of file').choices(INPUT_FORMATS),
    new Option('--neutral <value>', 'subtract this from each rating, as 3 for one to five stars').argParser(
      parseNumber,
    ),
    new Option('--undirected', 'each row also counts in the other direction'),
    new Option('--directed', 'each row counts one way, whatever the file says').conflicts('undirected'),
    new Option('--keep-ids', "call a graph file's nodes by their numbers, not by their names"),
  ]
  for (const option of options) command.addOption(option.helpGroup('Reading the file (found from it where left out):'))
  return command
}

/** A reader's options, with notices and a progress bar on standard error. */
export function readOptionsOf(flags: ReadFlags): ReadOptions {
  const { fromColumn, toColumn, valueColumn, timeColumn, header, skipLines, delimiter, inputFormat } = flags
  const layout = { fromColumn, toColumn, valueColumn, timeColumn, header, skipLines, delimiter, inputFormat }
  const { dateOrder, timeUnit, neutral, keepIds } = flags
  const undirected = flags.directed ? false : flags.undirected
  return { ...sideFileOptionsOf(flags), ...layout, undirected, dateOrder, timeUnit, neutral, keepIds }
}

/** Options for a second file, such as pre-trust. It shares the main file's code page and decimal mark, not its layout. */
export function sideFileOptionsOf({ encoding, decimal }: ReadFlags): ReadOptions {
  const bar = progressBar('Reading')
  return {
    encoding,
    decimal,
    onNotice: notice,
    onProgress: ({ readBytes, totalBytes, done }) => {
      if (done) bar.clear()
      else bar.update(totalBytes ? readBytes / totalBytes : undefined, `${(readBytes / 1e6).toFixed(1)} MB`)
    },
  }
}
