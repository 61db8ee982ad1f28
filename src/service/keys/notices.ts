// What a peer has to tell its operator about its own key's life in other data folders.
import { quote } from '../../errors.js'
import type { MergeCounts } from '../ratings/own-ratings.js'

const MAX_NOTICES = 16

export function sharedKeyWarning(reporter: string): string {
  return `Another node seems to run with this key: it and this one take turns to link to ${reporter}. Each now waits a minute before it dials again. Stop one of them.`
}

/** The latest notices, for `status`. */
export class KeyNotices {
  private readonly notices = new Set<string>()

  list(): string[] {
    return [...this.notices]
  }

  /** Returns the notice, unless the merge changed nothing. */
  merged(topic: string, { added, changed, removed, leftOut, isUndone }: MergeCounts): string | undefined {
    if (isUndone)
      return this.add(`Undid what this key published in ${quote(topic)} after the backup that was restored.`)
    if (added + changed + removed + leftOut === 0) return undefined
    const rest = leftOut > 0 ? ` The topic had no room for ${leftOut} more.` : ''
    return this.add(
      `Merged ratings in ${quote(topic)} that this key gave elsewhere: ${added} added, ${changed} changed, ${removed} removed.${rest}`,
    )
  }

  /** Returns the notice, the first time only. */
  unrecoverable(): string | undefined {
    const notice =
      'This key has been used before. A private peer publishes no ratings, so none that it gave while private can be recovered from the network. Restore a backup to get them back.'
    return this.notices.has(notice) ? undefined : this.add(notice)
  }

  private add(notice: string): string {
    this.notices.delete(notice)
    if (this.notices.add(notice).size > MAX_NOTICES) this.notices.delete(this.list()[0])
    return notice
  }
}
