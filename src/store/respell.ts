import { usualSpelling } from '../records/peer-spelling.js'
import { type Database, getJson, parseJson, putJson, scan, type Write, write } from './database.js'
import { keyOf, namesOf, PREFIXES, RESPELT_KEY } from './keys.js'

const timeOf = (row: unknown): number => (row as { time?: number }).time ?? 0

/**
 * The first release kept a peer's CID as another subject than its id. This moves such ratings, pins and nicknames to the
 * id, in one write. Where a peer has a row under both, the later one holds, or with no times the one under the id.
 * @param self This peer, which cannot rate itself under any spelling.
 */
export async function respellSubjects(database: Database, self: string): Promise<void> {
  if (await getJson(database, RESPELT_KEY)) return
  const writes: Write[] = []
  for (const prefix of [PREFIXES.rating, PREFIXES.pin, PREFIXES.nickname]) {
    const moving: [key: string, row: unknown][] = []
    await scan(database, prefix, (key, bytes) => {
      const names = namesOf(prefix, key)
      const subject = names.pop() as string
      const id = usualSpelling(subject)
      if (id === subject) return
      writes.push({ type: 'del', key })
      if (prefix !== PREFIXES.rating || id !== self) moving.push([keyOf(prefix, ...names, id), parseJson(bytes)])
    })
    const moved = new Map<string, unknown>()
    for (const [key, row] of moving) {
      const present = moved.get(key) ?? (await getJson(database, key))
      if (present === undefined || timeOf(row) > timeOf(present)) moved.set(key, row)
    }
    for (const [key, row] of moved) writes.push(putJson(key, row))
  }
  await write(database, [...writes, putJson(RESPELT_KEY, 1)], writes.length > 0)
}
