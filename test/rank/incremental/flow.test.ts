import { expect, test } from 'vitest'
import { seededRandom } from '../../../src/graph/random.js'
import { Arena } from '../../../src/rank/incremental/arena.js'
import { Flow } from '../../../src/rank/incremental/flow.js'
import { Standings } from '../../../src/rank/incremental/standing.js'
import { findStandings, shareOfTrust } from '../../../src/rank/standing/standing.js'

const DAMPING = 0.85
const KEPT = 1 - DAMPING
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)
const pairsOf = (entries) => entries?.subjects.map((subject, i) => [subject, entries.values[i]]) ?? []

/** A statement, or a fragment that has moved some of its mass from its ends to its trust. */
function randomRow(random, author, size) {
  const entries = (most, total) => {
    const picks = Array.from({ length: Math.floor(most * random()) }, () => Math.floor(size * random()))
    const subjects = [...new Set(picks)].filter((subject) => subject !== author)
    const values = subjects.map(() => 0.1 + random())
    return { subjects, values: values.map((value) => (total * value) / sum(values)) }
  }
  const plain = { distrust: entries(3, KEPT), unresolved: 0, error: 0 }
  if (random() < 0.7) return { ...plain, ends: entries(5, DAMPING), medianRating: 0.08 }
  const { subjects, values } = entries(5, 0.3)
  const trust = { subjects: [author, ...subjects], values: [KEPT + 0.05, ...values] }
  return { ...plain, trust, ends: entries(4, 0.5), medianRating: undefined }
}

/** The masses and raw scores, by plain iteration. */
function solve(rows, start) {
  let masses = start
  for (let step = 0; step < 250; step++) {
    const next = [...start]
    for (const [author, row] of rows.entries())
      for (const [to, value] of pairsOf(row.ends)) next[to] += masses[author] * value
    masses = next
  }
  const raw = rows.map((row, author) => (row.trust ? 0 : KEPT * masses[author]))
  for (const [author, row] of rows.entries())
    for (const [to, value] of pairsOf(row.trust)) raw[to] += masses[author] * value
  return { masses, raw }
}

test('flows that share an arena keep true bounds and exact zeros, and report what changed', () => {
  for (let seed = 1; seed <= 12; seed++) {
    const random = seededRandom(seed)
    const arena = new Arena(DAMPING)
    const rows = []
    const views = [{ precision: 0.3 }, { precision: 0.3, tolerance: 1e-3 }, { precision: 1e-9 }].map((accuracy) => {
      return { accuracy, flow: new Flow(arena), start: [], seen: [] }
    })
    for (let step = 0; step < 60; step++) {
      const author = step < 20 ? step : Math.floor(20 * random())
      arena.grow(author + 1)
      rows[author] = randomRow(random, author, arena.size)
      const isAbsent = seed % 2 === 0 && random() < 0.1
      arena.set(author, isAbsent ? undefined : rows[author])
      for (const { accuracy, flow, start, seen } of views) {
        start[author] = random() < 0.2 ? random() : 0
        flow.setStart(author, start[author])
        flow.settle(accuracy)
        while (flow.changed.size > 0) {
          const subject = flow.changed.take()
          seen[subject] = flow.trustOf(subject)
        }
        const unreported = (subject) => Math.abs((seen[subject] ?? 0) - flow.trustOf(subject))
        expect(rows.filter((_, i) => unreported(i) > 2 * accuracy.precision * flow.trustOf(i))).toEqual([])
        const { raw } = solve(rows, start)
        const scores = raw.map((value) => value / (sum(raw) || 1))
        expect(sum(raw.map((value, i) => Math.abs(value - KEPT * flow.trustOf(i))))).toBeLessThanOrEqual(flow.rawError)
        expect(sum(scores.map((score, i) => Math.abs(score - flow.scoreOf(i))))).toBeLessThanOrEqual(flow.errorBound)
        expect(raw.filter((value, i) => value === 0 && flow.trustOf(i) !== 0)).toEqual([])
        if (seed % 2 === 1) expect(flow.errorBound).toBeLessThanOrEqual(accuracy.tolerance ?? 3)
      }
    }
  }
})

test('standing over statements and fragments is that of a fresh solve', () => {
  const size = 20
  for (let seed = 1; seed <= 15; seed++) {
    const random = seededRandom(seed)
    const arena = new Arena(DAMPING)
    arena.grow(size)
    const rows = Array.from({ length: size }, (_, author) => randomRow(random, author, size))
    for (const [author, row] of rows.entries()) arena.set(author, row)
    const start = rows.map((_, author) => (author < 3 ? 1 : 0))
    const standings = new Standings(arena)
    for (const [author, mass] of start.entries()) standings.setStart(author, mass)
    for (let step = 0; step < 30; step++) {
      const author = Math.floor(size * random())
      rows[author] = randomRow(random, author, size)
      arena.set(author, rows[author])
      standings.settle()
    }
    const pack = (pairsFor) => {
      const lists = rows.map(pairsFor)
      return {
        offsets: Uint32Array.from({ length: size + 1 }, (_, row) => lists.slice(0, row).flat().length),
        targets: Uint32Array.from(lists.flat(), ([to]) => to),
        values: Float64Array.from(lists.flat(), ([, value]) => value),
      }
    }
    const { standing } = findStandings({
      size,
      source: Float64Array.from(start),
      follows: { ...pack((row) => pairsOf(row.ends)), scales: undefined, keepsSelf: true },
      complaints: pack((row) => (row.trust ? [] : pairsOf(row.distrust).map(([to, x]) => [to, Math.min(x / 0.08, 1)]))),
      debits: pack((row) => (row.trust ? pairsOf(row.distrust).map(([to, x]) => [to, x / KEPT]) : [])),
      credits: pack((row, author) => pairsOf(row.trust).map(([to, x]) => [to, x / KEPT - (to === author ? 1 : 0)])),
      isOwn: (author) => author < 3,
      masses: Float64Array.from(solve(rows, start).masses),
      priorFor: shareOfTrust(undefined),
    })
    for (let subject = 0; subject < size; subject++)
      expect(standings.standingOf(subject)).toBeCloseTo(standing[subject], 6)
  }
})
