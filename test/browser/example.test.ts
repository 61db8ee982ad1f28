import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { openPage } from '../support/browser.js'
import { CHROMIUM, launchBrowser } from '../support/chromium.js'

const SERVE = fileURLToPath(new URL('../../docs/examples/browser/serve.js', import.meta.url))

async function rate(page, thing, verdict) {
  await page.getByLabel('Thing').fill(thing)
  await page.locator('#rate').getByRole('button', { name: verdict, exact: true }).click()
  await page.locator('#things').getByText(thing).waitFor()
}

test.skipIf(!CHROMIUM)("in the example, a visitor sees a friend's ratings, as text and on a phone", async () => {
  const server = spawn(process.execPath, [SERVE], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  onTestFinished(() => void server.kill())
  const [browser, [line]] = await Promise.all([launchBrowser(), once(createInterface(server.stdout), 'line')])
  onTestFinished(() => browser.close())
  const url = line.split(' ')[1]
  const [alice, bob] = await Promise.all([
    openPage(browser, url, { viewport: { width: 360, height: 740 } }),
    openPage(browser, url),
  ])
  for (const page of [alice, bob]) await page.getByText('connected').waitFor()
  await rate(bob, '<b>Corner</b> café', 'Like')
  await alice.getByLabel('Name').fill('Bob')
  await alice.getByLabel('Id').fill(await bob.locator('#id').textContent())
  await alice.getByRole('button', { name: 'Trust' }).click()
  await alice.getByText('liked by Bob').waitFor()
  await rate(bob, 'Airport pizza', 'Dislike')
  await alice.getByText('disliked by Bob').waitFor()
  expect(await alice.locator('#things strong').allTextContents()).toEqual(['<b>Corner</b> café', 'Airport pizza'])
  expect(await alice.evaluate(() => document.documentElement.scrollWidth)).toBe(360)

  await alice.getByLabel('Thing').fill(' ')
  expect(await alice.locator('#rate').evaluate((form) => form.checkValidity())).toBe(false)
  const second = await alice.context().newPage()
  await second.goto(url)
  await second.getByText('another tab').waitFor()
  expect(await second.locator('#status').textContent()).toBe('Could not start')
  expect(await second.locator('form:not([inert])').count()).toBe(0)
})
