// `npm run bench -- NAME [arguments]` runs test/bench/NAME.bench.js. The default is the rank engine's.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const SUFFIX = '.bench.js'
const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
const args = process.argv.slice(2)
const name = args[0] === undefined || args[0].startsWith('-') ? 'rank' : args.shift()
if (!names.includes(name)) {
  console.error(`There is no benchmark "${name}". Choose from: ${names.join(', ')}`)
  process.exit(2)
}
const script = fileURLToPath(new URL(name + SUFFIX, import.meta.url))
process.exit(spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' }).status ?? 1)
