import { scanRatings, Upload } from '../../api/federation/upload.js'
import { quote, TrustmeshError } from '../../errors.js'
import { Ownership } from '../../federation/protocol/ownership.js'
import { nameOf, noticeRepeats } from '../../formats/scan.js'
import { resolveDataFolder } from '../../node/folder.js'
import { ask, type NodeFlags, plural } from '../node/shared.js'
import { type ReadFlags, readOptionsOf } from '../options/index.js'
import { printJson, printLine } from '../output/index.js'
import { checkTopic } from './member.js'

const MAX_LINES_SHOWN = 10

/** Imports many authors' ratings into a member. */
export async function importShare(
  file: string,
  flags: NodeFlags & ReadFlags & { author?: string; shard?: boolean },
): Promise<void> {
  if (flags.author !== undefined) throw new TrustmeshError('INVALID_INPUT', 'Give either --shard or --author, not both')
  await checkTopic(flags)
  const { name, members } = await ask(flags, 'GET /v1/federation')
  const ownership = new Ownership(members.map((member) => member.name))
  const upload = new Upload(resolveDataFolder(flags.dir))
  const options = readOptionsOf(flags)
  const faults: string[] = []
  let skipped = 0
  const pieces = scanRatings(file, options, (author, subject, value, line) => {
    const owner = ownership.members[ownership.of(author)]
    if (owner === name) {
      if (faults.length === 0) upload.add(author, subject, value)
    } else if (skipped++ < MAX_LINES_SHOWN && !flags.shard) {
      faults.push(`  line ${line}: ${quote(author)} belongs to ${owner}`)
    }
  })
  try {
    for await (const _ of pieces) await upload.flush()
    if (faults.length > 0) {
      const message = [
        `${nameOf(file)} has ${plural(skipped, 'row')} by other members' authors, so nothing was imported into ${name}:`,
        ...faults,
        ...(skipped > faults.length ? [`  and ${skipped - faults.length} more`] : []),
        'Add --shard to skip them.',
      ]
      throw new TrustmeshError('INVALID_FILE', message.join('\n'))
    }
    const { read, changed, repeats = 0 } = await upload.commit()
    noticeRepeats(repeats, file, options)
    if (flags.json) printJson({ read, changed, skipped })
    else printLine(`Read ${plural(read, 'rating')}; ${changed} changed${flags.shard ? `; ${skipped} skipped` : ''}`)
  } catch (error) {
    await upload.abandon()
    throw error
  }
}
