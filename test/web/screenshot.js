// Takes the dashboard's picture for the manual: `npm run screenshot [-- FILE]`. It needs Chromium on the PATH.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { launchBrowser } from '../support/chromium.js'

const pathOf = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url))
const [file = pathOf('docs/images/dashboard.png')] = process.argv.slice(2)
const NETWORK = ['--peers', '30', '--sybils', '8']
const SUBJECT = 'peer-12'

const testnet = spawn(process.execPath, [pathOf('dist/cli/main.js'), 'testnet', '--json', ...NETWORK], {
  stdio: ['ignore', 'pipe', 'ignore'],
})
const exited = once(testnet, 'close')
let browser
try {
  const [line] = await Promise.race([once(createInterface(testnet.stdout), 'line'), exited])
  if (typeof line !== 'string') throw new Error(`trustmesh testnet ${NETWORK.join(' ')} did not start`)
  browser = await launchBrowser()
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, reducedMotion: 'reduce' })
  await page.goto(JSON.parse(line).dashboard)
  await page.getByRole('row', { name: SUBJECT }).click()
  await page.getByRole('region', { name: 'Strongest paths' }).locator('bdi').first().waitFor()
  await page.waitForFunction(() => document.querySelector('.canvas')._cyreg.cy.nodes().length > 30)
  await page.screenshot({ path: file })
  console.log(file)
} finally {
  await browser?.close()
  testnet.kill()
  await exited
}
