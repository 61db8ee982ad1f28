import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { readDeclarations } from '../support/declarations.js'

const root = new URL('../../', import.meta.url)
const manifest = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'))

test('every export of every entry point has a doc comment, where an editor shows it', () => {
  const { checker, entryPoints } = readDeclarations(fileURLToPath(root), manifest)
  expect(entryPoints.map(({ exports }) => exports.length > 0)).toEqual([true, true, true])
  const bare = entryPoints.flatMap(({ specifier, exports }) =>
    exports
      .filter(({ symbol }) => checker.getDocumentationCommentOfSymbol(symbol).trim() === '')
      .map(({ name }) => `${name} of ${specifier}`),
  )
  expect(bare).toEqual([])
})

test('every entry point begins by saying what it is for', () => {
  for (const { types } of Object.values(manifest.exports).filter(({ types }) => types)) {
    expect(readFileSync(new URL(types, root), 'utf8'), types).toContain('@packageDocumentation')
  }
})
