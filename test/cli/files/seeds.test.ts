import { expect, test } from 'vitest'
import { jsonOnFiles, runOnFiles } from '../../support/file-command.js'

const files = { 'links.csv': '=index,a\n=index,b\n=index,c\na,c\nb,c\nspam,c\n' }

test('what it proposes, once filled in, seeds TrustRank', () => {
  const { stdout } = runOnFiles('seeds links.csv --top 2 --format csv', files)
  expect(stdout).toMatch(/^id,score,verdict\n'=index,[\d.]+,\n[^\n]+,\n$/)
  const verdicts = stdout.replace(/,\n/, ',good\n')
  const { scores } = jsonOnFiles('rank links.csv --verdicts v.csv', { ...files, 'v.csv': verdicts })
  expect(scores[0]).toMatchObject({ id: '=index', score: expect.closeTo(0.15, 9) })
  expect(scores.at(-1)).toMatchObject({ id: 'spam', score: 0 })
})

test('high PageRank proposes the most linked', () => {
  expect(jsonOnFiles('seeds links.csv --method pagerank --top 1', files).scores).toMatchObject([{ id: 'c' }])
})
