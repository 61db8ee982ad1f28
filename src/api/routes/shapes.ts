import type { Schema } from '../../util/schema.js'

export const TEXT = { type: 'string' } as const
export const NUMBER = { type: 'number' } as const
export const COUNT = { type: 'integer', minimum: 0 } as const
export const BOOLEAN = { type: 'boolean' } as const
export const TEXTS = { type: 'array', items: TEXT } as const

export const SUBJECT = { ...TEXT, description: 'Any text of 1 to 256 bytes' } as const
export const TOPIC = { ...TEXT, description: '"default" where it is left out' } as const
export const TIME = { ...NUMBER, description: 'Milliseconds since 1970' } as const
export const OFFSET = { ...COUNT, description: 'Skip so many first' } as const
export const PAGING = { offset: OFFSET, limit: { ...COUNT, description: 'Return at most so many' } } as const
export const TOTAL = { ...COUNT, description: 'How many there are on all pages together' } as const

/** Enough for a few hundred thousand ratings or subjects. */
export const MAX_LIST_BODY_BYTES = 32 * 1024 * 1024

/** A reply that has all of these fields. Later releases may add more. */
export function fields(properties: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema {
  return { type: 'object', properties: { ...properties, ...optional }, required: Object.keys(properties) }
}

/** The reply of a route that deletes one thing. */
export const REMOVED = fields({ removed: { ...BOOLEAN, description: 'Whether there was one' } })

export function listOf(items: Schema): Schema {
  return { type: 'array', items }
}

export function pageOf<Item>(
  items: Item[],
  { offset = 0, limit = items.length }: { offset?: number; limit?: number },
): Item[] {
  return items.slice(offset, offset + limit)
}

export const SYNCED_AT = {
  anyOf: [NUMBER, { type: 'null' }],
  description: 'When the peer had last checked this view with others, in milliseconds since 1970, or null',
} as const
