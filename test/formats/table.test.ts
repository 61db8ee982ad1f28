import { describe, expect, test } from 'vitest'
import { readEdges, readGraph } from '../../src/formats/index.js'
import { noticesOf, readWith, rowsOf } from '../support/read.js'

const CLEAN = [
  ['ann', 'Zoë', 1.5],
  ['Zoë', '007', -2],
  ['007', 'ann', 1234.5],
]
const BODY = 'ann,Zoë,1.5\nZoë,007,-2\n007,ann,1234.5\n'
const CSV = `from,to,value\n${BODY}`

describe('the same ratings, saved another way', () => {
  test.each(
    Object.entries({
      clean: CSV,
      'no header': BODY,
      'no last line end': CSV.trimEnd(),
      CRLF: CSV.replaceAll('\n', '\r\n'),
      CR: CSV.replaceAll('\n', '\r'),
      tabs: CSV.replaceAll(',', '\t'),
      'runs of blanks': BODY.replaceAll(',', '  \t'),
      'spaces and tabs mixed': BODY.replace(/,(.*),/g, ' $1\t'),
      bars: BODY.replaceAll(',', '|'),
      'spaces after commas': CSV.replaceAll(',', ' , '),
      'all quoted': CSV.replace(/[^,\n]+/g, '"$&"'),
      'decimal commas': CSV.replaceAll(',', ';').replaceAll('.', ','),
      'decimal commas, no header': BODY.replaceAll(',', ';').replaceAll('.', ','),
      'grouped thousands': CSV.replace('1234.5', '"1,234.5"'),
      'thousands points': 'ann;Zoë;1,5\nZoë;007;-2\n007;ann;1.234,5\n',
      'no-break spaces': 'ann;Zoë;1,5\nZoë;007;-2\n007;ann;1\u00a0234,5\n',
      'other minus signs and digits': CSV.replace('-2', '−２'),
      "accountants' brackets": CSV.replace('-2', '(2)'),
      exponents: CSV.replace('1234.5', '+1.2345E3'),
      'decomposed accents': CSV.replace('ë', 'e\u0308'),
      "Excel's sep line": `sep=:\n${CSV.replaceAll(',', ':')}`,
      "Excel's text formula": CSV.replaceAll('007', '="007"'),
      'a title': `Ratings from May to June,,\n,,\n${CSV}`,
      'a title and no header': `Ratings from May to June\n\n${BODY}`,
      'details above': `Exported,2024-01-02\nBy,Ann\n${CSV}`,
      'two header rows': `People,,Numbers\n${CSV}`,
      'empty rows': `\n\n${CSV.replace('\nZ', '\n,,\n  \nZ')},,\n\x1a`,
      'trailing commas': CSV.replaceAll('\n', ',\n'),
      comments: `# one\n% two\n${BODY.replace('\nZ', '\n# a,b,3\nZ')}`,
      'a code fence': `\`\`\`csv\n${CSV}\`\`\`\n`,
      'columns in another order':
        'Rating (1-5),note,Target User ID,source_id\n1.5,x,Zoë,ann\n-2,,007,Zoë\n1234.5,,ann,007\n',
      'a header in a comment': '# made by hand\n#weight,dst,src\n1.5,Zoë,ann\n-2,007,Zoë\n1234.5,ann,007\n',
      "go-eigentrust's header": `i,j,v\n${BODY}`,
      "pandas' index": ',from,to,value\n0,ann,Zoë,1.5\n1,Zoë,007,-2\n2,007,ann,1234.5\n',
      'a partly known header': `buyer,seller,rating\n${BODY}`,
      'two files joined': CSV.replace('\nZ', '\n\ufefffrom,to,value\nZ'),
    }),
  )('%s', async (_, text) => {
    expect(await rowsOf(text)).toEqual(CLEAN)
  })
})

test('ids stay text', async () => {
  const ids = ['7', '007', '7.0', '1e3', '+7', '-7', '0', '00', '16777216', '12345678901234567890', '__proto__', 'NaN']
  const { result } = await readWith(readGraph, ids.map((id) => `${id} constructor\n`).join(''))
  expect([...result.ids].sort()).toEqual([...ids, 'constructor'].sort())
})

test.each([
  ['Ann Lee,Bob Ray\nBob Ray,Cy', ['Ann Lee', 'Bob Ray', 1]],
  ['user 1,user 2\nuser 2,user 3', ['user 1', 'user 2', 1]],
  ['Lee, Ann;Ray, Bob\nRay, Bob;Lee, Ann', ['Lee, Ann', 'Ray, Bob', 1]],
  ['" a ","b ""c""\nd",2', [' a ', 'b "c"\nd', 2]],
  ['5" disk,b', ['5" disk', 'b', 1]],
  ['node1,node2\nnode3,node4', ['node1', 'node2', 1]],
  ['node1,node2\na,b', ['a', 'b', 1]],
  ['i,j\nj,k', ['i', 'j', 1]],
  ['from,to,5', ['from', 'to', 5]],
  ['a,b,1\nsource,target,2', ['a', 'b', 1]],
  ['from,to\n#rust,b', ['#rust', 'b', 1]],
  ['1 2 .6', ['1', '2', 0.6]],
  ['a,b,50%', ['a', 'b', 0.5]],
  ['a,b,2024-01-31', ['a', 'b', 1, Date.UTC(2024, 0, 31)]],
  ['Trade report\n# FromNodeId ToNodeId Sign\n0 1 -1\n1 2 1', ['0', '1', -1]],
  ['%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 4', ['1', '2', 4]],
  ['a;b;1.234\nb;c;0,5', ['a', 'b', 1234]],
  ['a;b;1.234\nb;c;0.5', ['a', 'b', 1.234]],
  ['a\tb\t1,234\nb\tc\t0,5', ['a', 'b', 1.234]],
])('the first row of %j', async (text, row) => {
  expect((await rowsOf(text))[0]).toEqual(row)
})

test.each([
  ['x,y,z\na,b,2', { fromColumn: 'y', toColumn: 'X', valueColumn: 'z' }, ['b', 'a', 2]],
  ['n,a,b,2', { fromColumn: '2', toColumn: '3', valueColumn: '4' }, ['a', 'b', 2]],
  ['from,to,value\na,b,2', { fromColumn: 'to', toColumn: 'from' }, ['b', 'a', 2]],
  ['a,b,junk', { valueColumn: 'none' }, ['a', 'b', 1]],
  ['a,b,1700000000', { timeColumn: '3' }, ['a', 'b', 1, 1.7e12]],
  ['x,y\na,b', { header: true }, ['a', 'b', 1]],
  ['from,to\na,b', { header: false }, ['from', 'to', 1]],
  ['x,y,1\na,b,2', { skipLines: 1 }, ['a', 'b', 2]],
  ['a,x:b', { delimiter: ':' }, ['a,x', 'b', 1]],
  ['a;b;1.234', { decimal: ',' }, ['a', 'b', 1234]],
  ['a;b;1.234', { decimal: '.' }, ['a', 'b', 1.234]],
])('%j with %j', async (text, options, row) => {
  expect((await rowsOf(text, options))[0]).toEqual(row)
})

test.each([
  ['a,b,1\nb,c,NaN', 'line 2: The value "NaN" is not a finite number'],
  ['a,b,Infinity\nb,c,1', 'line 1: The value "Infinity"'],
  ['a,b,heavy\nb,c,1\nc,a,1', 'line 1: The value "heavy"'],
  ['a,b,1e999', 'line 1: The value "1e999"'],
  ['a,b,0x10', 'line 1: The value "0x10"'],
  ['# c\r\n\r\nfrom,to,value\r\n"a\r\nb",c,1\r\nc,d,\r\n', 'line 6: The value is missing'],
  ['a,b,1\nc\n', 'line 2: The subject is missing'],
  ['a,b,1\n,c,1\n', 'line 2: The author is missing'],
  ['a;b;1\nb,c,1\nc,d,1\n', 'line 1: The subject is missing'],
  [`${CSV}Total,,1234`, /line 5.*totals/],
  ['a,b,1\nb,c,1,5\nc,d,2', /line 2.*4 cells, but the others have 3/],
  ['a,b\n"c,d\ne,f\n', 'line 2: A quote opens'],
  ['a,b\n"c"x,d\n', 'line 2: Text follows a closing quote'],
  ['a;b;1.234', 'could be 1.234 or 1234'],
  ['a,b,"1,234"', '--decimal'],
  ['deal,buyer,seller,rating\n1,a,b,2', 'No column gives the author'],
  ['to,value\na,1', 'No column gives the author'],
  ['from,to,value,value\na,b,1,2', 'Two columns are named "value"'],
  [`a,b\n${'x'.repeat(257)},b`, /line 2.*the limit is 256/],
  ['a,b\nc\0,d', 'line 2: There is a NUL byte'],
])('refuses %j', async (text, reason) => {
  await expect(rowsOf(text)).rejects.toThrow(reason)
  await expect(rowsOf(text)).rejects.toMatchObject({ code: 'INVALID_FILE' })
})

test('a column that a flag names must be there', async () => {
  await expect(rowsOf(CSV, { valueColumn: 'stars' })).rejects.toThrow(/no column "stars".*"from", "to", "value"/)
  await expect(rowsOf(BODY, { valueColumn: '4' })).rejects.toThrow('line 1: The value is missing')
})

test.each([
  ['from,to,karma\na,b,3', 'To use "karma", add --value-column'],
  ['buyer,seller,rating\na,b,2', '"buyer" as the author and "seller" as the subject'],
  ['wer,wen\n1,2\n2,3', 'Line 1 is taken as the header'],
  [`My ratings\n${CSV}`, 'Skipped the title above line 2'],
  ['a b 1700000000', 'add --time-column 3'],
  ['a b 2\nb c', 'each of them counts as 1'],
  ['a,b\n#c,d', 'skipped as comments'],
  ['% sym unweighted\n1 2', 'add --directed'],
  ['1.23457E+17,b', 'a spreadsheet has rounded'],
])('says what it made of %j', async (text, notice) => {
  expect(await noticesOf(text)).toContain(notice)
})

test('a clean file gets no notice, and an empty one no rows', async () => {
  expect(await noticesOf(CSV)).toBe('')
  for (const text of ['', '\n\n', '# nothing\n', 'from,to,value\n']) expect(await rowsOf(text)).toEqual([])
})

test('rows have their line numbers', async () => {
  const { result } = await readWith(readEdges, '# c\nfrom,to\na,b\n\n"b\nc",d\nd,e')
  expect(result.map(({ line }) => line)).toEqual([3, 5, 7])
})

test('repeated pairs are added up, with a notice', async () => {
  const { result, notices } = await readWith(readGraph, 'a,b,1\na,b,2.5\n')
  expect([...result.values]).toEqual([3.5])
  expect(notices).toEqual([expect.stringContaining('1 row repeats')])
})

test('an undirected file counts a self-rating once', async () => {
  const { result } = await readWith(readGraph, 'a,b,2\nb,b,3\n', { undirected: true })
  expect([[...result.targets], [...result.values]]).toEqual([
    [1, 0, 1],
    [2, 2, 3],
  ])
})

test('an adjacency list keeps an id with no neighbours', async () => {
  const { result } = await readWith(readGraph, '1 2 3\n2 3\n4\n', { inputFormat: 'adjacency' })
  expect([result.ids, [...result.offsets]]).toEqual([
    ['1', '2', '3', '4'],
    [0, 2, 3, 3, 3],
  ])
})
