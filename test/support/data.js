import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

// The public data sets carry no licence to pass them on, so they live outside the checkout. docs/benchmarks.md lists them.
// The variable has no TRUSTMESH_ prefix, since a daemon warns of any such variable that is not a setting.
const given = process.env.TEST_DATA_DIR
const folder = resolve(given || fileURLToPath(new URL('../../../shared/data', import.meta.url)))

export const hasData = existsSync(folder)
export const NO_DATA = 'the public data sets are missing. docs/benchmarks.md says where to get them'
if (given && !hasData) throw new Error(`TEST_DATA_DIR names ${folder}, which does not exist`)

export function dataFile(name) {
  return join(folder, name)
}

/** The path of a data set. It skips the calling test, with the reason, where there is none. */
export function requireData(context, name) {
  context.skip(
    !existsSync(dataFile(name)),
    `${name} is not in the data folder. docs/benchmarks.md says where to get it`,
  )
  return dataFile(name)
}
