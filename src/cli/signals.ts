import { isatty } from 'node:tty'

/**
 * Calls back on each signal that asks a long-running command to stop. SIGHUP is one only where the command writes to a
 * terminal, which has then closed. Under `nohup` it does not, and Node would otherwise undo what `nohup` has set.
 */
export function onStopSignal(stop: (signal: string) => void): void {
  const hasTerminal = isatty(1) || isatty(2)
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop)
  process.on('SIGHUP', hasTerminal ? stop : () => {})
}
