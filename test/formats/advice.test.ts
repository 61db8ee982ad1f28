import { Command } from 'commander'
import { expect, test } from 'vitest'
import { scanRatings } from '../../src/api/federation/upload.js'
import { addReadOptions, readOptionsOf } from '../../src/cli/options/reading.js'
import { readEdges, readGraph, readRatings } from '../../src/formats/index.js'
import { buildGraph } from '../../src/graph/builder.js'
import { noticesOf, ratingsOf } from '../support/read.js'

function optionsOf(flags) {
  const command = addReadOptions(new Command().exitOverride()).parse(flags.split(' '), { from: 'user' })
  return { ...readOptionsOf(command.opts()), onProgress: undefined }
}

function expectAdvice(message, flags) {
  for (const flag of flags.match(/--input-format \w+|--[a-z-]+/g)) expect(message).toContain(flag)
}

const LATE = `{"links":[{"source":1,"target":2,"note":"${'x'.repeat(2 ** 20)}"},{"source":3,"target":3}],"directed":false}`

test.each([
  ['a,b,heavy\nb,c,1', '--header', 'b>c'],
  ['a,b,likes\nb,c,likes', '--value-column none', 'a>b, b>c'],
  ['a;b;c\nb;c;a', '--input-format adjacency', 'a>b, a>c, b>a, b>c'],
  ['1 2\n2 3\n3 1 2 4', '--input-format adjacency', '1>2, 2>3, 3>1, 3>2, 3>4'],
  ['4 3 10\n7 2 3 4\n7 1\n7 1\n7 1', '--input-format metis', '1>2, 1>3, 1>4, 2>1, 3>1, 4>1'],
  ['a:b\nb:c', '--delimiter :', 'a>b, b>c'],
  ['deal,buyer,seller,rating\n1,a,b,2', '--from-column buyer --to-column seller', 'a>b 2'],
  ['{"buyer":"a","seller":"b"}', '--from-column buyer --to-column seller', 'a>b'],
  ['a;b;1.234', '--decimal ,', 'a>b 1234'],
  ['a;b;1.234', '--decimal .', 'a>b 1.234'],
  ['a,b,2,01/02/2024', '--date-order dmy', 'a>b 2'],
  ['a,b,2,45322.75', '--time-unit excel', 'a>b 2'],
  ['from,to,date\na,b,soon', '--time-column none', 'a>b'],
  ['{"from":"a","to":"b","date":"soon"}', '--time-column none', 'a>b'],
  ['digraph { a -> b [date=soon] }', '--time-column none', 'a>b'],
  [Buffer.from('é,b', 'latin1'), '--encoding windows-1252', 'é>b'],
  [Buffer.from('digraph { é -> b }', 'latin1'), '--encoding windows-1252', 'é>b'],
  [
    Buffer.from('漢字漢字漢字漢字,漢字漢字漢字漢字', 'utf16le'),
    '--encoding utf-16le',
    '漢字漢字漢字漢字>漢字漢字漢字漢字',
  ],
  ['{"source":["a","b"],"target":["c"]}', '--input-format adjacency', 'source>a, source>b, target>c'],
  ['{"nodes":[{"name":"a"}],"links":[{"source":0,"target":5}]}', '--keep-ids', '0>5'],
  ['graph [ directed 1 node [ id 0 label "a" ] edge [ source 0 target 5 ] ]', '--keep-ids', '0>5'],
  [LATE, '--undirected', '1>2, 2>1, 3>3'],
  [LATE, '--directed', '1>2, 3>3'],
])('the flags that error %# advises cure it', async (text, flags, expected) => {
  const error = await ratingsOf(text).catch((thrown) => thrown)
  expectAdvice(error.message, flags)
  expect(await ratingsOf(text, optionsOf(flags))).toBe(expected)
})

test.each([
  ['0,1,2\n7,8,9', '--no-header', '0>1 2, 7>8 9'],
  [
    '0,1,2,7\n1,2,0,8\n2,0,1,9',
    '--from-column 2 --to-column 3 --value-column 4 --time-column none',
    '0>1 9, 1>2 7, 2>0 8',
  ],
  ['0,1,2\n1,2,3', '--header', '1>2 3'],
  ['0,5,6,7\n1,6,7,8\n2,7,5,9', '--from-column 1', '0>5 6, 1>6 7, 2>7 5'],
  ['from\tto\tvalue\n1\t5\t6\t7\n2\t6\t7\t8', '--skip-lines 1 --from-column 1', '1>5 6, 2>6 7'],
  ['0 1 2\n1 0 3\n2 1 0', '--from-column 1 --to-column 2', '0>1 2, 1>0 3, 2>1 0'],
  ['[[0,1,2],[1,0,3],[2,1,0]]', '--from-column 1 --to-column 2', '0>1 2, 1>0 3, 2>1 0'],
  [',0,1,2\n0,0,1,2\n1,1,0,3\n2,2,1,0', '--from-column 2 --to-column 3 --value-column 4', '0>1 2, 1>0 3, 2>1 0'],
  ['1 2 3\n2 3', '--input-format adjacency', '1>2, 1>3, 2>3'],
  ['# 1\n2 3\n# 2\n1 3', '--input-format table', '1>3, 2>3'],
  ['# 1\n2 3\n# 2\n1 3', '--undirected', '1>2 3, 1>2 3, 2>1 3, 2>1 3'],
  ['3 3\n2 3\n1 3\n1 2', '--input-format table', '1>2, 1>3, 2>3, 3>3'],
  ['a|b\t2\nb|a\t3', '--input-format table', 'a|b>2, b|a>3'],
  ['{"a":{"a":0,"b":2},"b":{"a":3,"b":0}}', '--from-column 2 --to-column 1', 'a>b 3, b>a 2'],
  ['{"x":["a","b"],"y":["c","d"]}', '--from-column x --to-column y', 'a>c, b>d'],
  ['{"x":["a","b"],"to":["c","d"]}', '--input-format adjacency', 'to>c, to>d, x>a, x>b'],
  ['{"x":{"0":4,"1":5},"y":{"0":6,"1":7}}', '--input-format adjacency', 'x>0 4, x>1 5, y>0 6, y>1 7'],
  ['{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1}]}', '--keep-ids', '0>1'],
  ['*Vertices 2\n1 a\n2 b\n*Arcs\n1 2', '--keep-ids', '1>2'],
  ['graph { a -- b }', '--directed', 'a>b'],
  ['from,to,karma\na,b,3', '--value-column karma', 'a>b 3'],
  ["a b {'karma': 3}", '--value-column karma', 'a>b 3'],
  ['[["a","b",{"karma":3}]]', '--value-column karma', 'a>b 3'],
  ['a b 1700000000', '--time-column 3', 'a>b'],
])('the notice for %j says how to get the other reading: %s', async (text, flags, expected) => {
  expectAdvice(await noticesOf(text), flags)
  expect(await ratingsOf(text)).not.toBe(expected)
  expect(await ratingsOf(text, optionsOf(flags))).toBe(expected)
})

test("an id that is too long is called the author's or the subject's", async () => {
  const long = 'x'.repeat(257)
  const upload = (bytes) => scanRatings(bytes, {}, () => {}).next()
  for (const [from, to, label] of [
    [long, 'a', 'author'],
    ['a', long, 'subject'],
  ]) {
    const message = new RegExp(`The ${label} "x.* has 257 bytes`)
    expect(() => buildGraph([{ from, to }])).toThrow(message)
    for (const text of [`${from},${to},1`, JSON.stringify([{ from, to }]), `digraph { ${from} -> ${to} }`]) {
      for (const read of [readGraph, readEdges, readRatings, upload])
        await expect(read(Buffer.from(text))).rejects.toThrow(message)
    }
  }
  await expect(readRatings(Buffer.from('a,b'), { author: long })).rejects.toThrow('The author')
})
