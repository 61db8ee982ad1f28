// The package in Chromium: the size of its bundle, a page that joins Bitcoin OTC, and the same page after a reload.
import { execFileSync, fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { CHROMIUM, launchBrowser } from '../support/chromium.js'
import { hasData, NO_DATA } from '../support/data.js'
import { bundlePackage, servePage } from '../support/page-bundle.js'

const TOLERANCE = 1e-8
const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url))

/** In the page: starts the node, and times it to a global view that has converged. */
async function timeView({ address, ...options }) {
  let longestTaskMs = 0
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) longestTaskMs = Math.max(longestTaskMs, duration)
  }).observe({ type: 'longtask' })
  // The observer misses the task in which it starts.
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.node = await trustmesh.createNode({ dir: 'bench', ...options })
  // After a reload, the time runs from the start of the navigation.
  const began = address ? performance.now() : 0
  if (address) await node.connect(address)
  const isDone = ({ errorBound, total }) => total > 0 && (!address || errorBound <= options.tolerance)
  while (!isDone(await node.scores({ view: 'global', top: 1 })))
    await new Promise((resolve) => setTimeout(resolve, 100))
  const seconds = (performance.now() - began) / 1000
  await new Promise((resolve) => setTimeout(resolve, 100))
  return { seconds, longestTaskMs }
}

/** Adds the processor time of the page's costliest task, which depends little on what else the machine does. */
async function withProcessorTime(browser, page, run) {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] })
  const result = await run()
  const { traceEvents } = JSON.parse(await browser.stopTracing())
  const pages = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid))
  const tasks = traceEvents.filter(({ name, tid }) => name === 'RunTask' && pages.has(tid))
  return { ...result, costliestTaskMs: tasks.reduce((most, { tdur = 0 }) => Math.max(most, tdur), 0) / 1000 }
}

async function report(name, target, { seconds, longestTaskMs, costliestTaskMs }, page) {
  const { scores } = await page.evaluate(() => node.scores({ view: 'global' }))
  const given = new Map(scores.map(({ id, score }) => [id, score]))
  const error = users.reduce((sum, { id, score }) => sum + Math.abs((score ?? 0) - (given.get(id) ?? 0)), 0)
  const blocked = longestTaskMs === 0 ? 'under 50' : longestTaskMs
  const cost = costliestTaskMs ? ` (${Math.round(costliestTaskMs)} ms of processor time at most)` : ''
  console.log(
    `${name}: ${seconds.toFixed(2)} s, longest task ${blocked} ms${cost}, L1 error ${error.toExponential(1)} (target: ${target})`,
  )
  if (!(error <= TOLERANCE)) throw new Error('The view is not exact')
}

const { code } = await bundlePackage()
console.log(`Bundle: ${Math.round(gzipSync(code, { level: 9 }).length / 1000)} kB gzipped (target: 300 kB)`)
if (!hasData || !CHROMIUM) {
  console.log(`The rest is skipped: ${hasData ? 'there is no chromium on the PATH' : NO_DATA}.`)
  process.exit(0)
}

const dir = mkdtempSync(join(tmpdir(), 'trustmesh-'))
process.on('exit', () => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }))
execFileSync(process.execPath, [pathOf('full-node-data.js'), 'otc', dir])
const { hubs, users } = JSON.parse(readFileSync(join(dir, 'graph.json'), 'utf8'))
const options = { pretrust: hubs.map(({ id }) => id), tolerance: TOLERANCE }
const listen = ['/ip4/127.0.0.1/tcp/0/ws']
const holder = fork(pathOf('full-node-holder.js'), [JSON.stringify({ dir, listen, ...options })])
const [address] = await once(holder, 'message')
const [site, browser] = await Promise.all([servePage(code), launchBrowser()])
try {
  const page = await browser.newPage()
  await page.goto(site.url)
  const joined = await withProcessorTime(browser, page, () => page.evaluate(timeView, { address, ...options }))
  await report('Join', '10 s, 100 ms', joined, page)
  await page.evaluate(() => node.stop())
  holder.kill()
  await page.reload()
  await report('Reload, offline', '1 s', await page.evaluate(timeView, options), page)
} finally {
  holder.kill()
  site.close()
  await browser.close()
}
