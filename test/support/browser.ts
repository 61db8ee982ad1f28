import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const FLAGS = ['--disable-gpu', '--disable-3d-apis', '--disable-quic', '--disable-background-networking']

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find((path) => existsSync(path))

/** A headless browser with no WebGL. */
export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: FLAGS })
}

/** A page in a profile of its own. The test fails if it throws, breaks its policy or asks anything of another origin. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options })
  const page = await context.newPage()
  const faults = []
  page.setDefaultTimeout(60_000)
  page.on('pageerror', (error) => faults.push(error.stack))
  page.on('console', (message) => {
    const isComplaint = ['error', 'warning'].includes(message.type())
    if (isComplaint && !/^(Failed to load resource|Canvas2D)/.test(message.text())) faults.push(message.text())
  })
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(`A request to ${request.url()}`)
  })
  onTestFinished(async () => {
    await context.close()
    expect(faults).toEqual([])
  })
  await page.goto(url)
  return page
}
