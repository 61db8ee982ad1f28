import type { Verdict } from '../rank/options.js'
import { anyNumber, isNumber } from './numbers.js'
import { FROM, type Role, type Schema, TIME, TO, VALUE } from './row.js'
import { isDate } from './times.js'

const words = (text: string): string[] => text.split(' ')

const AUTHORS = words(
  'from source src rater truster trustor author reviewer voter follower sender endorser giver origin ' +
    'node1 user1 id1 nodea usera von quelle origen i u',
)
const SUBJECTS = words(
  'to target dst dest destination ratee rated trustee subject reviewee votee followee followed following recipient ' +
    'receiver endorsee node2 user2 id2 nodeb userb nach ziel destino j v',
)
const VALUES = words(
  'value rating weight trust score sign vote localtrust trustvalue trustscore trustlevel edgeweight ratings weights ' +
    'val strength stars amount count wert gewicht bewertung valeur poids valor peso w v',
)
const TIMES = words(
  'time timestamp timems timestampms datetime date createdat created ratedat updatedat unixtime unixts epoch when ts ' +
    'datum zeit fecha',
)
const IDS = words('id subject peer node user account address name vertex member i')

type Rows = readonly (readonly string[])[]

/** Whether a column has cells, and most of them pass. */
function mostly(rows: Rows, column: number, passes: (text: string) => boolean): boolean {
  const cells = rows.map((row) => row[column]).filter(Boolean)
  return 2 * cells.filter(passes).length > cells.length
}

/** A count of seconds from 1979 on, or of a smaller unit. */
export function looksLikeUnixTime(text: string): boolean {
  return !/e/i.test(text) && (anyNumber(text) ?? 0) >= 3e8
}

function edgeOrder(rows: Rows): Role[] {
  return mostly(rows, 2, isDate) ? [FROM, TO, TIME, VALUE] : [FROM, TO, VALUE, TIME]
}

export const EDGES: Schema = {
  names: [AUTHORS, SUBJECTS, VALUES, TIMES],
  labels: ['author', 'subject', 'value', 'time'],
  required: [FROM, TO],
  byPosition: edgeOrder,
  isValue: isNumber,
  hasFlags: true,
}

/** One peer's `subject,value,time`, or else rows with an author. */
export const OWN_RATINGS: Schema = {
  ...EDGES,
  names: [
    AUTHORS.filter((name) => name.length > 1),
    ['subject', ...SUBJECTS.filter((name) => name.length > 1), ...IDS],
    VALUES,
    TIMES,
  ],
  required: [TO],
  byPosition(rows) {
    const isWide = rows.some((row) => row.length > 3)
    const thirdIsValue = mostly(rows, 2, (text) => isNumber(text) && !looksLikeUnixTime(text))
    return isWide || thirdIsValue ? edgeOrder(rows) : [TO, VALUE, TIME]
  },
}

export const ID_VALUES: Schema = {
  names: [[], IDS, [...VALUES, 'pretrust', 'boundary'], []],
  labels: ['', 'id', 'value', ''],
  required: [TO],
  byPosition: () => [TO, VALUE],
  isValue: isNumber,
  hasFlags: false,
}

const GOOD = words('good trusted trust honest ham nonspam normal yes true 1 +1')
const BAD = words('bad untrusted distrusted distrust dishonest spam fraud no false 0 -1')

export function verdictOf(text: string): Verdict | undefined {
  const word = text.normalize('NFKC').trim().toLowerCase().replace(/\.0*$/, '')
  return GOOD.includes(word) ? 'good' : BAD.includes(word) ? 'bad' : undefined
}

export const VERDICTS: Schema = {
  ...ID_VALUES,
  names: [[], IDS, words('verdict label judgement judgment class status oracle value'), []],
  labels: ['', 'id', 'verdict', ''],
  required: [TO, VALUE],
  isValue: (text) => verdictOf(text) !== undefined,
}

export const BLOCKS: Schema = {
  ...ID_VALUES,
  names: [[], IDS, words('block group cluster community partition department host label value'), []],
  labels: ['', 'id', 'block', ''],
  required: [TO, VALUE],
  isValue: () => true,
}
