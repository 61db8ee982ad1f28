import { expect, test } from 'vitest'
import { rowsOf } from '../support/read.js'

async function timesOf(cells, options = {}) {
  const rows = await rowsOf(`from,to,value,time\n${cells.map((cell) => `a,b,1,"${cell}"\n`).join('')}`, options)
  return rows.map((row) => row[3])
}

const EVENING = Date.UTC(2024, 0, 31, 18, 30)

test.each([
  '2024-01-31T18:30:00Z',
  '2024-01-31 18:30',
  '2024-01-31T20:00:00.000+01:30',
  '2024-01-31 13:30:00 -0500',
  '2024/01/31 18:30:00 UTC',
  '2024年1月31日 18:30',
  '31.01.2024 18:30',
  '31/01/24 18:30',
  '1/31/2024, 6:30:00\u202fPM',
  '31-Jan-2024 18:30',
  'January 31st, 2024 at 6:30 pm',
  'Wed, 31 Jan 2024 18:30:00 GMT',
  'Wed Jan 31 2024 19:30:00 GMT+0100 (Central European Standard Time)',
  '1706725800',
  '1706725800,0',
  '1,706,725,800',
  '1706725800000',
  '1706725800000000',
  '1706725800000000000',
])('reads %j', async (text) => {
  expect(await timesOf([text])).toEqual([EVENING])
})

test('a later date settles the order of an earlier one', async () => {
  expect((await timesOf(['01/02/2024', '13/02/2024']))[0]).toBe(Date.UTC(2024, 1, 1))
  expect((await timesOf(['01/02/2024', '02/13/2024']))[0]).toBe(Date.UTC(2024, 0, 2))
  expect(await timesOf(['01.02.2024', ''])).toEqual([Date.UTC(2024, 1, 1), undefined])
})

test('flags settle what the file cannot', async () => {
  await expect(timesOf(['01/02/2024'])).rejects.toThrow(/line 2.*--date-order/)
  expect(await timesOf(['01/02/2024'], { dateOrder: 'mdy' })).toEqual([Date.UTC(2024, 0, 2)])
  await expect(timesOf(['45322.75'])).rejects.toThrow('--time-unit excel')
  expect(await timesOf(['45322.75'], { timeUnit: 'excel' })).toEqual([Date.UTC(2024, 0, 31, 18)])
})

test('eight digits can be a date, and small numbers are seconds', async () => {
  expect(await timesOf(['20240131'])).toEqual([Date.UTC(2024, 0, 31)])
  expect(await timesOf(['1', '45000'])).toEqual([1000, 45e6])
})

test.each(['2023-02-29', '2024-01-31 25:00', 'user 1', '2024-01-31 18:30 EST', '1e30'])('refuses %j', async (text) => {
  await expect(timesOf([text])).rejects.toThrow('line 2: The time')
})

test('refuses dates in both orders', async () => {
  await expect(timesOf(['13/02/2024', '02/13/2024'])).rejects.toThrow(/line 3.*day first/)
})
