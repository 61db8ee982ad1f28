import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const urlOf = (path) => new URL(`../../${path}`, import.meta.url)
const read = (path) => readFileSync(urlOf(path), 'utf8')
const UNITS = { KiB: 1024, MiB: 2 ** 20, s: 1000, min: 60_000, days: 86_400_000 }

function figuresIn(text) {
  return Array.from(
    text.matchAll(/(\d+(?:[,.]\d+)*)(?: (KiB|MiB|s|min|days)\b)?/g),
    ([, digits, unit]) => Number(digits.replaceAll(',', '')) * (UNITS[unit] ?? 1),
  )
}

/** A constant that is not exported is read from its line of the source. */
async function numbersOf(file, path) {
  const [name, ...fields] = path.split('.')
  const [, isExported, expression] = new RegExp(`^(export )?const ${name}\\b[^=]*= (.*)`, 'm').exec(
    read(`src/${file}.ts`),
  )
  const constant = isExported
    ? (await import(fileURLToPath(urlOf(`src/${file}.ts`))))[name]
    : new Function(`return ${expression}`)()
  const value = fields.reduce((parent, field) => parent[field], constant)
  return typeof value === 'number' ? [value] : Object.values(value)
}

test('each figure in the table of limits is that of the constant which its row names', async () => {
  const rows = [
    ...(read('docs/limits.md') + read('protocols/records/limits.md')).matchAll(
      /^\|([^|]+)\|([^|]+)\|[^|]+\| `(\S+)` `(\S+)` +\|$/gm,
    ),
  ]
  expect(rows.length).toBeGreaterThan(80)
  for (const [, what, limit, file, path] of rows) {
    expect(figuresIn(limit), what).not.toEqual([])
    expect.soft(await numbersOf(file, path), what).toEqual(expect.arrayContaining(figuresIn(limit)))
  }
})
