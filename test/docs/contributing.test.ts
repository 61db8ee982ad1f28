import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

const root = new URL('../../', import.meta.url)
const read = (path) => readFileSync(new URL(path, root), 'utf8')
const page = read('CONTRIBUTING.md')

test('each path that CONTRIBUTING.md names exists', () => {
  const paths = page.match(/(?<=`|`node )(src|test|protocols|docs|config|\.ci)\/[^`]*(?=`)/g)
  expect(paths).toContain('src/api/routes/index.ts')
  expect(paths.filter((path) => !existsSync(new URL(path, root)))).toEqual([])
})

test('each script that it names exists', () => {
  const { scripts } = JSON.parse(read('package.json'))
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(page.match(/(?<=npm run )[\w:]+/g)))
})
