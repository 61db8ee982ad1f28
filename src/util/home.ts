import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, sep } from 'node:path'

/**
 * Reads a leading `~` as the home folder. A shell does not in `--dir=~/peer`, nor does anything in a configuration file.
 * The first release made a folder named `~` of such a path. What is there, and not at home, is still found.
 */
export function expandHome(path: string): string {
  if (path !== '~' && !path.startsWith('~/') && !path.startsWith(`~${sep}`)) return path
  const expanded = join(homedir(), path.slice(1))
  return existsSync(path) && !existsSync(expanded) ? path : expanded
}
