import fc from 'fast-check'
import { Check } from 'typebox/schema'
import { expect, test } from 'vitest'
import { routes } from '../../src/api/routes/index.js'
import { CONFIG_SCHEMA } from '../../src/node/settings.js'
import { fits } from '../../src/util/fits.js'

const ODD = [null, true, '', 'a', 0, -1, 0.5, 1, 1e30, Number.NaN, Number.POSITIVE_INFINITY, [], [1], {}, { a: -1 }]

const partsOf = (schema) =>
  [
    ...(schema.anyOf ?? []),
    ...Object.values(schema.properties ?? {}),
    schema.items,
    schema.additionalProperties,
  ].filter((part) => typeof part === 'object')
const withParts = (schema) => [schema, ...partsOf(schema).flatMap(withParts)]
const routeSchemas = Object.values(routes).flatMap(({ query, body }) => [query ?? [], body ?? []].flat())
const SCHEMAS = [CONFIG_SCHEMA, ...routeSchemas].flatMap(withParts)

/** Values that meet a schema, or nearly do. */
function near(schema) {
  const { minimum, exclusiveMinimum, maximum, items, properties, required, anyOf = [] } = schema
  const limits = [minimum, exclusiveMinimum, maximum].flatMap((limit) => (limit === undefined ? [] : limit))
  const fields = Object.entries(properties ?? {}).map(([key, rule]) => [key, near(rule)])
  return fc.oneof(
    fc.constantFrom(...ODD),
    fc.constantFrom('a', ...(schema.enum ?? []), ...limits.flatMap((limit) => [limit - 1, limit, limit + 1])),
    ...anyOf.map(near),
    ...(items ? [fc.array(near(items), { maxLength: 2 })] : []),
    ...(properties ? [fc.record(Object.fromEntries(fields), { requiredKeys: required ?? [] })] : []),
  )
}

test('it agrees with typebox on every setting and request', () => {
  const verdicts = new Set()
  for (const schema of SCHEMAS) {
    for (const value of fc.sample(near(schema), { seed: 1, numRuns: 100 })) {
      verdicts.add(fits(schema, value))
      if (fits(schema, value) !== Check(schema, value)) expect.fail(JSON.stringify({ schema, value }))
    }
  }
  expect(verdicts.size).toBe(2)
})

test('no setting or request has a rule that it would pass over', () => {
  const known =
    /^(\$schema|title|description|default|type|enum|anyOf|items|properties|required|additionalProperties|minimum|exclusiveMinimum|maximum)$/
  expect(SCHEMAS.flatMap(Object.keys).filter((keyword) => !known.test(keyword))).toEqual([])
})

test('an option may be undefined, but an item of a list may not', () => {
  expect(fits(CONFIG_SCHEMA, { damping: undefined })).toBe(true)
  expect(fits(CONFIG_SCHEMA, { topics: new Array(1) })).toBe(false)
})
