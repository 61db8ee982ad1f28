// `npm run soak` runs every test/soak/*.soak.js, and `npm run soak -- NAME [arguments]` runs one.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const SUFFIX = '.soak.js'
const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .sort()
const [chosen, ...args] = process.argv.slice(2)
if (chosen !== undefined && !known.includes(chosen)) {
  console.error(`There is no soak test "${chosen}". Choose from: ${known.join(', ')}`)
  process.exit(2)
}
const failed = (chosen === undefined ? known : [chosen]).filter((name) => {
  console.log(`== ${name}`)
  const script = fileURLToPath(new URL(name + SUFFIX, import.meta.url))
  return spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' }).status !== 0
})
console.log(failed.length === 0 ? 'Passed.' : `Failed: ${failed.join(', ')}`)
process.exitCode = failed.length === 0 ? 0 : 1
