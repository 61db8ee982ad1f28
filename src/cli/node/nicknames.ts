import { quote } from '../../errors.js'
import type { ViewOptions } from '../../service/options.js'
import type { Nickname } from '../../store/nicknames.js'
import { type Column, type OutputFormat, warn } from '../output/index.js'
import { ask, type NodeFlags, type ViewFlags } from './shared.js'

const PEER_ID = /\b12D3KooW\w{44}\b/g

/** The daemon's nicknames, for reading arguments and for showing results. */
export class Names {
  private readonly byName: Map<string, string>
  private readonly bySubject: Map<string, string>

  constructor(private readonly nicknames: readonly Nickname[]) {
    this.byName = new Map(nicknames.map(({ name, subject }) => [name, subject]))
    this.bySubject = new Map(nicknames.map(({ name, subject }) => [subject, name]))
  }

  static async load(flags: NodeFlags): Promise<Names> {
    return new Names(flags.names === false ? [] : (await ask(flags, 'GET /v1/names')).names)
  }

  subjectOf(text: string): string {
    return this.byName.get(text.normalize('NFC')) ?? text
  }

  async hubsOf({ pretrust }: Pick<ViewFlags, 'pretrust'>): Promise<Record<string, number> | undefined> {
    if (pretrust === undefined) return undefined
    const { resolveHubs } = await import('../../node/nicknames.js')
    const { isPeerId } = await import('../../records/identity.js')
    const hubs = await resolveHubs(pretrust, async () => this.nicknames)
    for (const hub of Object.keys(hubs).filter((id) => !isPeerId(id))) {
      warn(`The hub ${quote(hub)} is neither a peer id nor a peer's nickname, so it rates no one.`)
    }
    return hubs
  }

  /** The chosen view, as the fields of a request body. */
  async viewOf(flags: ViewFlags): Promise<Omit<ViewOptions, 'signal'> & { pretrust?: Record<string, number> }> {
    const { topic, view, radius, boundary, boundaryTopic, pinRadius } = flags
    return { topic, view, radius, boundary, boundaryTopic, pinRadius, pretrust: await this.hubsOf(flags) }
  }

  nameOf(id: string): string | undefined {
    return this.bySubject.get(id)
  }

  /** The nickname, or else the subject. Anyone can rate a text that reads like a nickname, so such a one is marked. */
  short(id: string): string {
    return this.bySubject.get(id) ?? (this.byName.has(id) ? `"${id}" (text)` : id)
  }

  long(id: string): string {
    return this.bySubject.has(id) ? `${this.short(id)} (${id})` : this.short(id)
  }

  /** Says that a subject has no entry. One that reads like a nickname may still have one as text. */
  absence(what: string, given: string): string {
    const subject = this.subjectOf(given)
    if (subject === given) return `There was no ${what} ${quote(given)} in this topic`
    return `There was no ${what} ${this.long(subject)} in this topic. For the text ${quote(given)}, add --no-names.`
  }

  inSentence(text: string): string {
    return text.replace(PEER_ID, (id) => this.long(id))
  }

  /** A table gets a column of nicknames where any row has one. CSV keeps the same columns for everyone. */
  column<Row>(rows: readonly Row[], idOf: (row: Row) => string, format: OutputFormat): Column<Row>[] {
    const cell = (row: Row): string | undefined =>
      this.nameOf(idOf(row)) ?? (this.byName.has(idOf(row)) ? '(text, not the nickname)' : undefined)
    return format === 'table' && rows.some((row) => cell(row) !== undefined) ? [{ heading: 'name', cell }] : []
  }
}
