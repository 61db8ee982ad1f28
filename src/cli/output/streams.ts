import { printable } from '../../errors.js'
import { toJsonText } from '../../formats/cell.js'

const watched = new WeakSet<NodeJS.WriteStream>()

export function write(stream: NodeJS.WriteStream, text: string): void {
  if (!watched.has(stream)) {
    watched.add(stream)
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // A closed pipe is no error: a reader such as `head` has read all that it wants.
      if (error.code === 'EPIPE') return
      process.exitCode = 1
      if (stream !== process.stderr) notice(`Could not write the output: ${error.message}`)
    })
  }
  if (stream.writable) stream.write(text)
}

/** Writes to standard output as it is, so text from outside must have been through `printable`. */
export function printText(text: string): void {
  write(process.stdout, text)
}

/** Writes one line to standard output. Any text is safe. */
export function printLine(line: string): void {
  printText(`${printable(line)}\n`)
}

export function printJson(value: unknown): void {
  printText(`${toJsonText(value)}\n`)
}

/** Returns to the start of the line and clears it. */
export const CLEAR_LINE = '\r\x1b[K'

export function canRedraw(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== 'dumb'
}

/** Writes one line to standard error, over the progress bar if one is showing. Any text is safe. */
export function notice(message: string): void {
  write(process.stderr, `${canRedraw() ? CLEAR_LINE : ''}${printable(message)}\n`)
}

export function warn(message: string): void {
  notice(`Warning: ${message}`)
}
