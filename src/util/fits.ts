// Checks a value against the part of JSON Schema that `Schema` has. typebox's checker would add 12 kB to a page.
import type { Schema } from './schema.js'

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

const TYPES: Record<NonNullable<Schema['type']>, (value: unknown) => boolean> = {
  object: isRecord,
  array: Array.isArray,
  string: (value) => typeof value === 'string',
  number: Number.isFinite,
  integer: Number.isInteger,
  boolean: (value) => typeof value === 'boolean',
  null: (value) => value === null,
}

function isInRange(schema: Schema, value: number): boolean {
  const { minimum = value, exclusiveMinimum = Number.NEGATIVE_INFINITY, maximum = value } = schema
  return value >= minimum && value > exclusiveMinimum && value <= maximum
}

/** An optional property that is undefined counts as absent. */
function hasFittingProperties(schema: Schema, value: Record<string, unknown>): boolean {
  const { properties = {}, required = [], additionalProperties: others = true } = schema
  const isAllowed = (key: string): boolean =>
    Object.hasOwn(properties, key) || (typeof others === 'boolean' ? others : fits(others, value[key]))
  return (
    required.every((key) => value[key] !== undefined) &&
    Object.entries(properties).every(([key, rule]) => value[key] === undefined || fits(rule, value[key])) &&
    (others === true || Object.keys(value).every(isAllowed))
  )
}

/** Whether a value meets a schema. */
export function fits(schema: Schema, value: unknown): boolean {
  const { type, items } = schema
  if (type && !TYPES[type](value)) return false
  if (schema.enum && !schema.enum.includes(value as string)) return false
  if (schema.anyOf && !schema.anyOf.some((option) => fits(option, value))) return false
  if (Number.isFinite(value)) return isInRange(schema, value as number)
  // Unlike `every`, this does not pass over the holes of a list.
  if (Array.isArray(value)) return !items || value.findIndex((item) => !fits(items, item)) < 0
  return !isRecord(value) || hasFittingProperties(schema, value)
}
