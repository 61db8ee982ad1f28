import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Pretrust } from '../graph/rating.js'
import { isPeerId } from '../records/identity.js'
import { respellHubs, usualSpelling } from '../records/peer-spelling.js'
import type { Nickname } from '../store/nicknames.js'
import { DATABASE_FOLDER } from './folder.js'

/** The nicknames in a data folder that no node has open. */
export async function readNicknames(dir: string): Promise<Nickname[]> {
  const path = join(dir, DATABASE_FOLDER)
  // Opening what is left of a store would make an empty one in its place.
  if (!existsSync(join(path, 'CURRENT'))) return []
  const { openDatabase } = await import('../store/open.node.js')
  const { Nicknames } = await import('../store/nicknames.js')
  const database = await openDatabase(path)
  try {
    return (await Nicknames.load(database)).list()
  } finally {
    await database.close()
  }
}

/** Puts subjects in place of the nicknames among hubs. It asks for the nicknames only if a hub could be one. */
export async function resolveHubs(
  spelt: Pretrust,
  nicknames: () => Promise<readonly Nickname[]>,
): Promise<Record<string, number>> {
  const hubs = respellHubs(spelt)
  const given: [string, number][] = Array.isArray(hubs)
    ? hubs.map((id) => [id, 1])
    : hubs instanceof Map
      ? [...hubs]
      : Object.entries(hubs)
  const known = given.every(([id]) => isPeerId(id)) ? [] : await nicknames()
  const subjects = new Map(known.map(({ name, subject }) => [name, usualSpelling(subject)]))
  return Object.fromEntries(given.map(([id, weight]) => [subjects.get(id.normalize('NFC')) ?? id, weight]))
}
