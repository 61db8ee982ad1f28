import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { formatBound, notice, printResult, printRows, progressBar } from '../../../src/cli/output/index.js'

afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

function captured(print) {
  const text = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    vi.spyOn(process[name], 'write').mockImplementation((chunk) =>
      Boolean(Object.assign(text, { [name]: text[name] + chunk })),
    )
  }
  print()
  return text
}

const rows = [
  { id: '=cmd|x', value: -1 },
  { id: '\x1b[2J\x9b\u202e', value: 0.123456789 },
  { id: '信頼', value: 1.5e-7 },
]
const printed = (format) => captured(() => printRows('rows', rows, ['id', 'value'], format)).stdout

test('a table lines up, and spells out control characters', () => {
  expect(printed('table').split('\n')).toEqual([
    'id                          value',
    '=cmd|x                         -1',
    '\\u001b[2J\\u009b\\u202e    0.123457',
    '信頼                   1.50000e-7',
    '',
  ])
})

test('CSV guards text, and leaves numbers whole', () => {
  expect(printed('csv')).toBe(`id,value\n"'=cmd|x",-1\n'\\u001b[2J\\u009b\\u202e,0.123456789\n信頼,1.5e-7\n`)
})

test('JSON keeps every id, with nothing for a terminal to obey', () => {
  const text = printed('json')
  expect(JSON.parse(text)).toEqual({ rows })
  expect(text.trimEnd()).not.toMatch(/[\p{Cc}\u202e]/u)
})

test("a result's bound goes to standard error, rounded up", () => {
  const result = { scores: [{ id: 'a', score: 1, distrust: 0, standing: 0.5 }], errorBound: 1.21e-3, converged: false }
  expect(captured(() => printResult(result, 'csv'))).toEqual({
    stdout: 'id,score,distrust,standing\na,1,0,0.5\n',
    stderr: expect.stringMatching(/not converged.*at most 1\.3e-3/),
  })
  expect([0, 9.91e-10, 2e-5].map(formatBound)).toEqual(['0', '1.0e-9', '2.0e-5'])
})

test.each([
  [true, '\r\x1b[KReading [############------------] 50% 1 MB\r\x1b[K\\u0007\n\r\x1b[K'],
  [false, '\\u0007\n'],
])('progress where being on a terminal is %s', (isTTY, expected) => {
  const before = process.stderr.isTTY
  onTestFinished(() => {
    process.stderr.isTTY = before
  })
  process.stderr.isTTY = isTTY
  vi.stubEnv('TERM', 'xterm')
  const now = vi.spyOn(performance, 'now').mockReturnValue(0)
  const { stderr } = captured(() => {
    const bar = progressBar('Reading')
    bar.update(0.1)
    now.mockReturnValue(1000)
    bar.update(0.5, '1 MB')
    notice('\x07')
    bar.clear()
  })
  expect(stderr).toBe(expected)
})
