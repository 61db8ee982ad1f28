import { expect, onTestFinished } from 'vitest'

/** A page in a profile of its own. The test fails if it throws, breaks its policy or asks anything of another origin. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options })
  const page = await context.newPage()
  const faults = []
  page.setDefaultTimeout(60_000)
  page.on('pageerror', (error) => faults.push(error.stack))
  page.on('console', (message) => {
    const isComplaint = ['error', 'warning'].includes(message.type())
    if (isComplaint && !/^(Failed to load resource|Canvas2D)|ERR_INTERNET_DISCONNECTED/.test(message.text()))
      faults.push(message.text())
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
