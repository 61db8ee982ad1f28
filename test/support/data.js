import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The public data sets carry no licence to pass them on, so they live beside the checkout. */
const folder = resolve(fileURLToPath(new URL('../../../shared/data', import.meta.url)))

export const hasData = existsSync(folder)
export const NO_DATA = 'the public data sets are not in ../shared/data'

export function dataFile(name) {
  return join(folder, name)
}

/** The path of a data set. It skips the calling test, with the reason, where there is none. */
export function requireData(context, name) {
  context.skip(!existsSync(dataFile(name)), NO_DATA)
  return dataFile(name)
}
