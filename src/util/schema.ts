// Schemas are plain JSON Schema, which typebox turns into types here. validate.ts checks values against them.
// Its builder would add 200 ms to every command that only wants a flag's description.
import type { Static } from 'typebox'
import { parseDecimal } from './decimal.js'

/** The part of JSON Schema that settings and routes use. */
export interface Schema {
  readonly type?: 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean' | 'null'
  readonly description?: string
  readonly default?: unknown
  readonly enum?: readonly string[]
  readonly anyOf?: readonly Schema[]
  readonly items?: Schema
  readonly properties?: Readonly<Record<string, Schema>>
  readonly required?: readonly string[]
  readonly additionalProperties?: Schema | boolean
  readonly minimum?: number
  readonly exclusiveMinimum?: number
  readonly maximum?: number
}

export type Value<S> = S extends Schema ? Static<S> : undefined

export interface ObjectSchema<Properties, Required> {
  type: 'object'
  properties: Properties
  required: Required
  additionalProperties: false
}

/** An object with these properties and no others. */
export function object<const Properties extends Record<string, Schema>, const Required extends string[] = []>(
  properties: Properties,
  required?: Required & (keyof Properties)[],
): ObjectSchema<Properties, Required> {
  return { type: 'object', properties, required: required ?? ([] as unknown as Required), additionalProperties: false }
}

export const PRETRUST = {
  anyOf: [
    { type: 'array', items: { type: 'string' } },
    { type: 'object', additionalProperties: { type: 'number', minimum: 0 } },
  ],
} as const

/** Reads a flag, a variable or a query parameter. Text that does not fit stays text, for the check to refuse. */
export function fromText(schema: Schema, text: string): unknown {
  switch (schema.type) {
    case 'number':
    case 'integer':
      return parseDecimal(text) ?? text
    case 'boolean':
      return text === 'true' || text === '1' ? true : text === 'false' || text === '0' ? false : text
    case 'array':
      return text
        .split(',')
        .map((item) => item.trim())
        .filter((item) => item !== '')
    default:
      return text
  }
}

type Defaulted<Properties> = {
  [Name in keyof Properties]: Properties[Name] extends { default: unknown } ? Name : never
}[keyof Properties]

/** Fills in each value that is undefined and has a default in its schema. */
export function withDefaults<Properties extends Record<string, Schema>, Given extends object>(
  properties: Properties,
  given: Given,
): Given & Required<Pick<Given, Defaulted<Properties> & keyof Given>> {
  const filled = { ...given } as Record<string, unknown>
  for (const [name, schema] of Object.entries(properties)) filled[name] ??= schema.default
  return filled as never
}
