import { quote } from '../errors.js'
import { fits, isRecord } from './fits.js'
import type { Schema } from './schema.js'

function describeRange({ minimum, exclusiveMinimum, maximum }: Schema): string {
  if (minimum !== undefined && maximum !== undefined) return ` from ${minimum} to ${maximum}`
  if (minimum !== undefined) return ` of at least ${minimum}`
  if (exclusiveMinimum === undefined) return ''
  return ` above ${exclusiveMinimum}${maximum === undefined ? '' : ` and at most ${maximum}`}`
}

function describe(schema: Schema): string {
  if (schema.anyOf) return schema.anyOf.map(describe).join(' or ')
  if (schema.enum) return `one of ${schema.enum.join(', ')}`
  if (schema.type === 'number') return `a ${describeRange(schema) ? '' : 'finite '}number${describeRange(schema)}`
  if (schema.type === 'integer') return `a whole number${describeRange(schema)}`
  return { object: 'an object', array: 'a list', string: 'text', boolean: 'true or false', null: 'null' }[
    schema.type ?? 'object'
  ]
}

function findFaultInObject(
  schema: Schema,
  value: Record<string, unknown>,
  noun: string,
  path: string,
): string | undefined {
  const { properties = {}, required = [], additionalProperties = true } = schema
  const pathOf = (key: string): string => (path === '' ? key : `${path}.${key}`)
  for (const [key, item] of Object.entries(value)) {
    const known = Object.hasOwn(properties, key)
    if (known && item === undefined) continue
    const rule = known ? properties[key] : additionalProperties
    if (rule === false) {
      return `There is no ${noun} ${quote(pathOf(key))}. Choose from: ${Object.keys(properties).join(', ') || 'none'}`
    }
    const fault = rule === true ? undefined : findFault(rule, item, noun, pathOf(key))
    if (fault) return fault
  }
  const missing = required.find((key) => value[key] === undefined)
  return missing && `The ${noun} ${quote(pathOf(missing))} is missing`
}

/** The first thing that is wrong with a value, as a sentence that calls its parts `noun`. */
export function findFault(schema: Schema, value: unknown, noun: string, path = ''): string | undefined {
  if (fits(schema, value)) return undefined
  const shape = Array.isArray(value) ? 'array' : isRecord(value) ? 'object' : undefined
  const meant = shape && (schema.anyOf ?? [schema]).find((option) => option.type === shape)
  if (meant && isRecord(value)) {
    const fault = findFaultInObject(meant, value, noun, path)
    if (fault) return fault
  } else if (meant?.items && Array.isArray(value)) {
    const { items } = meant
    const index = value.findIndex((item) => !fits(items, item))
    if (index >= 0) return findFault(items, value[index], noun, `${path}[${index}]`)
  }
  const given = shape === 'array' ? 'a list' : value === undefined ? 'nothing' : quote(value)
  return `The ${path === '' ? `${noun}s` : `${noun} ${quote(path)}`} must be ${describe(schema)}, not ${given}`
}
