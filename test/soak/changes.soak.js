// A million changed ratings in a row: `npm run soak -- changes [CHANGES [SEED]]`.
// At each of 100 checks the scores must be within their bound of a fresh solve, and whoever is cut off must have 0.
import { generateGraph } from '../../dist/graph/generate.js'
import { seededRandom } from '../../dist/graph/random.js'
import { IncrementalRank, rank } from '../../dist/rank/index.js'
import { compareScores, RatingChanges } from '../support/rating-changes.js'

/** One rating weighs about as much against this as one of three million does against the default. */
const TOLERANCE = 3e-3
const CHECKS = 100
/** The bound is read after every change, and standing, which costs more, after so many before each check. */
const STANDING_READS = 100
/** The share of standings that may be over 0.01 from a fresh one, as docs/ranking.md promises. */
const MAX_SHARE_OFF = 1e-3

const [count = 1_000_000, seed = 1] = process.argv.slice(2).map(Number)
const random = seededRandom(seed)
const graph = generateGraph({ nodes: 20_000, edges: 100_000, maxValue: 5, seed })
const pretrust = rank(graph, { top: 2 }).scores.map(({ id }) => id)
const ranking = new IncrementalRank(graph, { pretrust, tolerance: TOLERANCE })
const changes = new RatingChanges(graph, random)
const worst = { share: 0, standing: 0 }
let standingsOff = 0

for (let check = 1; check <= CHECKS; check++) {
  for (let i = 0; i < count / CHECKS; i++) {
    const change = changes.next()
    ranking.update([change])
    if (ranking.errorBound > TOLERANCE) throw new Error(`The bound rose to ${ranking.errorBound}`)
    if (count / CHECKS - i <= STANDING_READS) ranking.score(change.to)
  }
  const { scores, errorBound } = ranking.scores()
  const gaps = compareScores(scores, rank(changes.graph, { pretrust, tolerance: 1e-12, solver: 'power' }).scores)
  if (!(gaps.score <= errorBound + 1e-12 && errorBound <= TOLERANCE) || gaps.notZero > 0) {
    throw new Error(`Check ${check} failed with a bound of ${errorBound}: ${JSON.stringify(gaps)}`)
  }
  worst.share = Math.max(worst.share, gaps.score / errorBound)
  worst.standing = Math.max(worst.standing, gaps.standing)
  standingsOff += gaps.standingsOff
}

const compared = CHECKS * graph.ids.length
console.log(`${count} changes: the error was at most ${worst.share.toFixed(2)} of its bound.`)
console.log(
  `${standingsOff} of ${compared} standings were off by over 0.01, and the worst by ${worst.standing.toFixed(4)}.`,
)
if (standingsOff > MAX_SHARE_OFF * compared) throw new Error('Too many standings were off')
