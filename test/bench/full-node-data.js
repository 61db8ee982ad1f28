// For full-node.bench.js: `node full-node-data.js NAME FOLDER` fills FOLDER with a store of one graph's statements, `db`,
// and with `graph.json`, which has its hubs and, for a public graph, each user's peer id and exact global score.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { rank } from '../../dist/rank/index.js'
import { idOf } from '../../dist/records/identity.js'
import { DAY_MS } from '../../dist/records/record.js'
import { signStatement } from '../../dist/records/sign.js'
import { dataFile } from '../support/data.js'
import { headerOf, seedOf, signEveryone, stockStore } from '../support/holder.js'
import { readPublicRatings } from '../support/public-ratings.js'

const PUBLIC = {
  otc: { file: 'soc-sign-bitcoinotc.csv.gz', hubs: ['1', '7', '35', '1810', '2642'] },
  epinions: { file: 'soc-sign-epinions.txt.gz', hubs: ['25', '2292', '366', '2293', '433'] },
}
const AUTHORS = 1_000_000
const RATINGS_EACH = 10

const [name, folder] = process.argv.slice(2)

async function stockPublic({ file, hubs }) {
  const edges = readPublicRatings(dataFile(file))
  const { ids, statements } = signEveryone(edges)

  const scoresFrom = (pretrust) =>
    new Map(rank(edges, { pretrust, tolerance: 1e-13 }).scores.map(({ id, score }) => [id, score]))
  const [all, first] = [scoresFrom(hubs), scoresFrom(hubs.slice(0, 1))]
  const users = Array.from(ids, ([name, id], k) => ({
    name,
    id,
    ratings: statements[k].subjects.length,
    score: all.get(name),
    fromFirstHub: first.get(name),
  }))
  // A holder would drop the statements that no trust reaches.
  await stockStore(
    join(folder, 'db'),
    statements.filter((_, k) => users[k].score > 0),
  )
  return { hubs: hubs.map((hub) => ({ name: hub, id: ids.get(hub) })), users }
}

/** Author `i` trusts `2i + 1` and `2i + 2`, so all are reached. Its other ratings favour the early, and a tenth are negative. */
async function stockGenerated() {
  const ids = Array.from({ length: AUTHORS }, (_, author) => idOf(seedOf(String(author))))
  const header = headerOf(Date.now())
  let state = 1
  const random = () => {
    state = (state * 48_271) % 2_147_483_647
    return state / 2_147_483_647
  }
  function* statements() {
    for (const [author, id] of ids.entries()) {
      const rated = new Map([2 * author + 1, 2 * author + 2].filter((to) => to < AUTHORS).map((to) => [to, 1]))
      while (rated.size < RATINGS_EACH) {
        const to = Math.floor(AUTHORS * random() ** 3)
        if (to !== author && !rated.has(to)) rated.set(to, random() < 0.1 ? -1 : 1 + Math.floor(5 * random()))
      }
      const signer = { id, sign: () => Buffer.concat([seedOf(id), seedOf(id)]) }
      yield signStatement(signer, 'default', header, {
        subjects: Array.from(rated.keys(), (to) => ids[to]),
        values: Float64Array.from(rated.values()),
        days: new Int32Array(RATINGS_EACH).fill(header.signedAt / DAY_MS),
        withheld: false,
      })
    }
  }
  await stockStore(join(folder, 'db'), statements())
  return { hubs: ids.slice(0, 5).map((id) => ({ id })) }
}

writeFileSync(
  join(folder, 'graph.json'),
  JSON.stringify(await (PUBLIC[name] ? stockPublic(PUBLIC[name]) : stockGenerated())),
)
