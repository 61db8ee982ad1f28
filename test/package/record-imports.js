// With `node --import`, this lists each module that is imported in the file that IMPORTS_FILE names.
import { appendFileSync } from 'node:fs'
import { register } from 'node:module'
import { isMainThread } from 'node:worker_threads'

// Node runs the hook in a thread of its own, from a second copy of this module.
if (isMainThread) register(import.meta.url)

export function load(url, context, next) {
  appendFileSync(process.env.IMPORTS_FILE, `${url}\n`)
  return next(url, context)
}
