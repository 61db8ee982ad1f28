// Each function lists what a program that was written for the old thing would miss in the new one.

const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value)

/** Each path in a JSON value, with the kind of value there. The items of a list share one path. */
function fieldsOf(value, path = '') {
  const children =
    kindOf(value) === 'list'
      ? value.flatMap((item) => fieldsOf(item, `${path}[]`))
      : Object.entries(kindOf(value) === 'object' ? value : {}).flatMap(([key, item]) =>
          fieldsOf(item, `${path}/${key}`),
        )
  return [`${path}: ${kindOf(value)}`, ...children]
}

export function lostFields(old, now) {
  const kept = new Set(fieldsOf(now))
  return [...new Set(fieldsOf(old))].filter((field) => !kept.has(field))
}

const absent = (from = [], among = []) => from.filter((item) => !among.includes(item))
const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minItems', 'minLength']
const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxItems', 'maxLength']

/** An `input` schema must accept all that it did. An `output` schema must promise all that it did. */
export function schemaBreaks(old, now, direction, path) {
  if (!old) return []
  if (!now) return [`${path} is gone`]
  if (old.anyOf || now.anyOf) {
    const isKept = (one) => (now.anyOf ?? [now]).some((other) => schemaBreaks(one, other, direction, path).length === 0)
    return (old.anyOf ?? [old]).every(isKept) ? [] : [`${path} has lost one of its forms`]
  }
  const [wide, narrow] = direction === 'input' ? [now, old] : [old, now]
  const faults = absent(wide.required, narrow.required).map((name) => `has changed whether ${name} is required`)
  if (wide.type && String(wide.type) !== String(narrow.type)) faults.push(`was ${old.type} and is ${now.type}`)
  if (wide.enum && (!narrow.enum || absent(narrow.enum, wide.enum).length > 0)) faults.push('has other choices')
  for (const limit of [...LOWER_LIMITS, ...UPPER_LIMITS].filter((name) => name in wide)) {
    const holds = LOWER_LIMITS.includes(limit) ? wide[limit] <= narrow[limit] : wide[limit] >= narrow[limit]
    if (!holds) faults.push(`has another ${limit}`)
  }
  const parts = [
    ...Object.entries(old.properties ?? {}).map(([name, schema]) => [name, schema, now.properties?.[name]]),
    ...['items', 'additionalProperties'].map((name) => [name, old[name], now[name]]),
  ]
  return [
    ...faults.map((fault) => `${path} ${fault}`),
    ...parts.flatMap(([name, before, after]) => schemaBreaks(before, after, direction, `${path}/${name}`)),
  ]
}

function parametersOf({ parameters }) {
  return {
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  }
}

function contentBreaks(old, now, direction, path) {
  return Object.entries(old?.content ?? {}).flatMap(([type, { schema }]) =>
    schemaBreaks(schema, now?.content?.[type]?.schema, direction, path),
  )
}

/** Compares two OpenAPI documents. */
export function routeBreaks(old, now) {
  return Object.entries(old.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, before]) => {
      const name = `${method} ${path}`
      const after = now.paths[path]?.[method]
      if (!after) return [`${name} is gone`]
      return [
        ...(before.security && !after.security ? [`${name} now needs the key`] : []),
        ...schemaBreaks(parametersOf(before), parametersOf(after), 'input', `${name} query`),
        ...contentBreaks(before.requestBody, after.requestBody, 'input', `${name} body`),
        ...Object.entries(before.responses).flatMap(([status, reply]) =>
          after.responses[status]
            ? contentBreaks(reply, after.responses[status], 'output', `${name} ${status}`)
            : [`${name} no longer gives ${status}`],
        ),
      ]
    }),
  )
}

/** Compares two outputs of print-commands.js. */
export function commandBreaks(old, now, path = 'trustmesh') {
  if (!now) return [`${path} is gone`]
  const faults = []
  if (now.requiredArguments > old.requiredArguments || now.arguments < old.arguments)
    faults.push('takes other arguments')
  for (const [flag, before] of Object.entries(old.flags)) {
    const after = now.flags[flag]
    if (!after) faults.push(`${flag} is gone`)
    else if (after.takesValue !== before.takesValue) faults.push(`${flag} has changed whether it takes a value`)
    else if (after.choices && (!before.choices || absent(before.choices, after.choices).length > 0)) {
      faults.push(`${flag} has fewer choices`)
    }
  }
  for (const [flag, { mandatory }] of Object.entries(now.flags)) {
    if (mandatory && !old.flags[flag]?.mandatory) faults.push(`${flag} is now required`)
  }
  return [
    ...faults.map((fault) => `${path} ${fault}`),
    ...Object.entries(old.commands).flatMap(([name, child]) =>
      commandBreaks(child, now.commands[name], `${path} ${name}`),
    ),
  ]
}
