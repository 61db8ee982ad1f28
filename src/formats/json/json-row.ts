import { quote } from '../../errors.js'
import { internAuthor } from '../../graph/subject.js'
import { NumberReader } from '../numbers.js'
import type { TimeUnit } from '../options.js'
import { FROM, fault, type Interner, type ParserContext, type Role, type Row, TIME, VALUE } from '../row.js'
import { TimeReader } from '../times.js'
import { type Json, JsonNumber } from './lexer.js'

/** Empty for what is not text, a number or a truth value. */
export function textOf(value: Json | undefined): string {
  if (value instanceof JsonNumber) return value.text
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : ''
}

/** A row whose cells are already values in memory. */
export class JsonRow implements Row {
  line = 1
  isMutual = false
  /** By role. */
  cells: (Json | undefined)[] = []
  /** What the file says that its times count. */
  timeUnit: TimeUnit | undefined
  private readonly context: ParserContext
  private readonly numbers: NumberReader
  private times: TimeReader | undefined

  /** `expectsPoint` is false where decimal commas are as likely. */
  constructor(context: ParserContext, expectsPoint = true) {
    this.context = context
    this.numbers = new NumberReader(context.options.decimal, expectsPoint)
  }

  has(role: Role): boolean {
    return this.cells[role] !== undefined
  }

  isBlank(role: Role): boolean {
    return (this.cells[role] ?? '') === ''
  }

  text(role: Role): string {
    const cell = this.cells[role]
    const text = textOf(cell)
    if (text !== '') return text
    const label = this.context.schema.labels[role]
    if (cell === undefined || cell === '') throw fault(`The ${label} is missing`)
    throw fault(`The ${label} must be text or a number, not ${Array.isArray(cell) ? 'a list' : quote(cell)}`)
  }

  intern(role: Role, ids: Interner): number {
    return role === FROM ? internAuthor(ids, this.text(role)) : ids.intern(this.text(role))
  }

  value(): number | undefined {
    const cell = this.cells[VALUE]
    if (cell === undefined) return undefined
    const number = cell instanceof JsonNumber ? Number(cell.text) : Number.NaN
    return Number.isFinite(number) ? number : this.numbers.read(this.text(VALUE), this.context.schema.labels[VALUE])
  }

  time(): number | undefined {
    if (this.isBlank(TIME)) return undefined
    const { dateOrder, timeUnit = this.timeUnit } = this.context.options
    this.times ??= new TimeReader({ dateOrder, timeUnit })
    return this.times.read(this.text(TIME))
  }
}
