import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatRatings, readRatings } from '../../src/formats/index.js'
import { readWith } from '../support/read.js'

const ratingsOf = async (text, options = {}) => (await readWith(readRatings, text, options)).result

const AWKWARD = [
  ...'\'"=+-@#%`/\\,;| \t\r\n\0\x1b\x1a\x9b\u00a0\ufeff\u202e＝07aé{[',
  '\\u0041',
  '```',
  'subject',
  'Total',
  'from',
  'to',
]
const subjects = fc
  .oneof(
    fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: 1, maxLength: 6 }),
    fc.string({ unit: 'binary', minLength: 1 }),
  )
  .map((subject) => subject.normalize('NFC'))
const ratings = fc.uniqueArray(
  fc.record(
    {
      subject: subjects,
      value: fc
        .oneof(
          fc.double({ noNaN: true, noDefaultInfinity: true }),
          fc.integer().map((n) => n / 1000),
        )
        .map((n) => n + 0),
      time: fc
        .oneof(fc.nat(), fc.integer({ min: 1e12, max: 2e12 }), fc.double({ min: -1e15, max: 1e15, noNaN: true }))
        .map((n) => n + 0),
    },
    { noNullPrototype: true },
  ),
  { selector: ({ subject }) => subject, maxLength: 5 },
)

test.each(['csv', 'json'])('%s gives back exactly what was written, and holds nothing to obey', async (format) => {
  const roundTrip = fc.asyncProperty(ratings, async (given) => {
    const text = formatRatings(given, format)
    expect(await readWith(readRatings, text)).toEqual({ result: given, notices: [] })
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u)
    expect(text).not.toMatch(/^"?\s*[=+\-@＝]/m)
  })
  await fc.assert(roundTrip, { seed: 1, numRuns: 600 })
})

test('an export is plain to read', () => {
  const given = [{ subject: '=1+1', value: -2, time: 1.7e12 }]
  expect(formatRatings(given, 'csv')).toBe("subject,value,time\n'=1+1,-2,2023-11-14T22:13:20.000Z\n")
  expect(JSON.parse(formatRatings(given, 'json'))).toEqual({ ratings: given })
})

test.each([
  ['7,5', {}, [{ subject: '7', value: 5 }]],
  ['bob,5,1700000000', {}, [{ subject: 'bob', value: 5, time: 1.7e12 }]],
  ['bob,5,2023-11-14 22:13:20', {}, [{ subject: 'bob', value: 5, time: 1.7e12 }]],
  ['Peer ID;Rating\nbob;0,5', {}, [{ subject: 'bob', value: 0.5 }]],
  ['bob', {}, [{ subject: 'bob', value: 1 }]],
  ['{"bob":5}', {}, [{ subject: 'bob', value: 5 }]],
  ['{"ratings":[{"subject":"bob","value":5,"time":1700000000}]}', {}, [{ subject: 'bob', value: 5, time: 1.7e12 }]],
  ['me,bob,5', {}, [{ subject: 'bob', value: 5 }]],
  ['1,2,5\n3,4,6', { author: '3' }, [{ subject: '4', value: 6 }]],
  ['1,2\n3,4', { author: '1' }, [{ subject: '2', value: 1 }]],
  ['a,b,5\nme,c,6', { defaultAuthor: 'me' }, [{ subject: 'c', value: 6 }]],
  ['subject,value,time\nb,1,9\nb,2,4', {}, [{ subject: 'b', value: 3, time: 9000 }]],
])('reads %j with %j', async (text, options, expected) => {
  expect(await ratingsOf(text, options)).toEqual(expected)
})

test.each([
  ['a,b,5\nc,d,6', { defaultAuthor: 'me' }, /several authors.*--author: "a", "c"/],
  ['a,b,5', { author: 'z' }, 'no rating by "z"'],
  ['a,1\nb,2\nTotal,3', {}, /line 3.*sum of the rows above/],
  ['a,1,2024-01-01\nb,2,2024-01-02\nTotal,3,', {}, /line 3.*sum of the rows above/],
  ['a,1e308\na,1e308', {}, /line 2.*add up to more/],
  ['a,1\nb,heavy\nc,2', {}, 'line 2: The value "heavy"'],
  ['a,1\nb,NaN', {}, 'line 2: The value "NaN"'],
  ['a,NaN', {}, 'line 1: The value "NaN"'],
])('refuses %j with %j', async (text, options, reason) => {
  await expect(ratingsOf(text, options)).rejects.toThrow(reason)
})
