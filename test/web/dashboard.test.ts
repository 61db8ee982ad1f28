import { generateKeyPair } from '@libp2p/crypto/keys'
import jsQR from 'jsqr'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { serveNode } from '../support/api.js'
import { openPage } from '../support/browser.js'
import { CHROMIUM, launchBrowser } from '../support/chromium.js'
import { startDaemon, startTestnet } from '../support/daemon.js'
import { startNode } from '../support/service.js'

if (!CHROMIUM) console.warn("The dashboard's browser tests are skipped: there is no chromium on the PATH.")

let browser: Browser
const open = async (served, options = {}) => openPage(browser, (await served.call('POST /ui/link')).body.url, options)
const subjectsOf = (page) => page.locator('tbody bdi').allTextContents()
const figureOf = (page, name) => page.getByRole('region', { name }).locator('.figure').textContent()
const rateAll = (node, values) => node.rateMany(Object.entries(values).map(([subject, value]) => ({ subject, value })))

async function submit(page, name, text) {
  await page.getByRole('textbox', { name, exact: true }).fill(text)
  await page.keyboard.press('Enter')
}

/** The discs that the graph's library has been given, at their places on the page. */
function discsOf(page) {
  return page.locator('.canvas').evaluate((element) => {
    const { left, top } = element.getBoundingClientRect()
    return element._cyreg.cy.nodes().map((node) => ({
      id: node.data('subject'),
      x: left + node.renderedPosition().x,
      y: top + node.renderedPosition().y,
      size: node.width(),
      colour: node.numericStyle('background-color'),
    }))
  })
}

function paintedPixelsOf(page) {
  return page
    .locator('.canvas canvas')
    .evaluateAll((canvases) =>
      canvases
        .map((canvas) => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data)
        .reduce((sum, bytes) => sum + bytes.filter((byte, i) => i % 4 === 3 && byte > 0).length, 0),
    )
}

describe.skipIf(!CHROMIUM)('in a browser', () => {
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser.close())

  test('a move is shown on both ids, and leads from one to the other', async () => {
    const [key, privateKey] = [await generateKeyPair('Ed25519'), await generateKeyPair('Ed25519')]
    const [old, current] = [key, privateKey].map(({ publicKey }) => publicKey.toString())
    const [served, moved] = [await serveNode(), await startNode({ privateKey, oldKeys: [{ key, movedTo: current }] })]
    await rateAll(served.node, { [old]: -1 })
    await served.node.setNickname(old, 'mallory')
    const page = await open(served)
    await moved.connect(served.node.addresses[0])
    await page.getByRole('row').filter({ hasText: 'moved' }).getByRole('button').first().click()
    const card = page.getByRole('complementary', { name: 'Subject' })
    await card.getByText('Moved to').getByRole('button', { name: 'mallory' }).click()
    await card.getByText('Moved from').waitFor()
    expect(await card.locator('code').textContent()).toBe(current)
  })

  test("one dashboard's QR code holds the invitation with which another joins", async () => {
    const [host, guest] = [await serveNode({ pretrust: ['<b>hub'] }), await serveNode()]
    const hostPage = await open(host)
    await hostPage.getByRole('button', { name: 'Invite someone' }).click()
    await hostPage.getByText('No other machine can reach').waitFor()
    const png = await hostPage.getByRole('img', { name: 'QR code' }).screenshot()
    const { pixels, width, height } = await hostPage.evaluate(
      async (bytes) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]))
        const { width, height } = image
        const context = new OffscreenCanvas(width, height).getContext('2d')
        context.drawImage(image, 0, 0)
        return { pixels: context.getImageData(0, 0, width, height).data.join(), width, height }
      },
      [...png],
    )
    const { data } = jsQR(Uint8ClampedArray.from(pixels.split(',')), width, height)
    expect(data).toBe((await host.node.invite()).invitation)

    const page = await open(guest)
    await submit(page, 'Invitation', data.slice(0, -9))
    await page.getByText('cut or altered').waitFor()
    await page.getByRole('textbox', { name: 'Trust, if any' }).fill('3')
    await submit(page, 'Invitation', data)
    await page.getByText('Took its hubs: <b>hub. Rated it 3.').waitFor()
    expect(await guest.node.ratings()).toMatchObject([{ subject: host.node.id, value: 3 }])
  })

  test('`trustmesh ui` signs in once, and an empty node says what to do', async () => {
    const daemon = await startDaemon()
    const { url } = await daemon.json('ui', '--topic', 'a&b')
    const page = await openPage(browser, url)
    await page.getByText('Your trust graph starts with one rating').waitFor()
    expect(page.url()).toBe(`${daemon.api}/#topic=a%26b`)
    expect(JSON.stringify([url, await page.context().storageState()])).not.toContain(daemon.token.trim())

    await submit(page, 'Subject', 'alice')
    await expect.poll(() => subjectsOf(page)).toEqual(['You', 'alice'])
    expect((await daemon.json('ratings', '--topic', 'a&b')).ratings).toMatchObject([{ subject: 'alice', value: 5 }])
    await page.reload()
    await page.getByRole('radio', { name: 'global' }).check()
    await page.getByText('The global view needs hubs').waitFor()

    await page.getByRole('button', { name: 'Sign out' }).click()
    await page.getByText('Sign in to trustmesh').waitFor()
    await page.goto(url)
    await page.getByText('has been used already').waitFor()
    await page.goto((await daemon.json('ui')).url)
    await page.getByText('Settled').waitFor()
    await daemon.stop()
    await page.getByText('The daemon does not answer, so').waitFor()
  })

  test('the keyboard alone rates, pins and names a subject', async () => {
    const served = await serveNode()
    await rateAll(served.node, { alice: 3, bob: 2, bobby: 1 })
    const page = await open(served)
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key)
    }
    await expect.poll(() => subjectsOf(page)).toHaveLength(4)
    await press(...'/BOB', 'ArrowDown', 'ArrowDown', 'Enter')
    await page.getByRole('region', { name: 'Strongest paths' }).getByText('bobby').waitFor()

    await press('Tab', 'Tab', 'Tab', ...'five', 'Enter')
    await page.getByText('"five" is not a number.').waitFor()
    await press('ControlOrMeta+a', ...'-4', 'Enter')
    await expect.poll(() => served.node.ratings()).toContainEqual(expect.objectContaining({ value: -4 }))
    await press('Tab', 'Tab', 'Tab', ...'0.5', 'Enter')
    await page.locator('tbody').getByText('pinned').waitFor()
    expect(await served.node.pins()).toMatchObject([{ subject: 'bobby', value: 0.5, cap: false }])
    await press('Tab', 'Tab', 'Tab', 'Tab', ...'Rob', 'Enter')
    await expect.poll(() => subjectsOf(page)).toEqual(['bob', 'Rob'])
    expect(await served.node.nicknames()).toEqual([{ subject: 'bobby', name: 'Rob' }])

    await press('Escape')
    await expect.poll(() => page.evaluate(() => document.activeElement.textContent)).toBe('Robpinned')
    await page.getByRole('radio', { name: 'local' }).check()
    await expect.poll(() => page.getByRole('row', { name: 'Rob' }).textContent()).toContain('50.0%')
  })

  test('a rating shows at once in the standing and in the evidence for it', async () => {
    const [served, friend] = await Promise.all([serveNode(), serveNode()])
    await rateAll(friend.node, { shop: 1 })
    await served.node.connect((await friend.node.status()).addresses[0])
    await served.node.rate(friend.node.id, 1)
    const page = await open(served)
    await page.getByRole('row', { name: 'shop' }).click()
    await page.getByRole('region', { name: 'Who vouches' }).waitFor()
    await submit(page, 'Rating', '-1')
    await page.getByRole('region', { name: 'Who complains' }).getByText('You').waitFor()
    await page.getByText('own negative rating is final').waitFor()
    await expect.poll(() => page.locator('.subject .figures dd').first().textContent()).toMatch(/^−0\.9/)
  })

  test('the bound falls when a trusted peer connects, and the graph shows score and standing', async () => {
    const [served, friend] = await Promise.all([serveNode(), serveNode()])
    await rateAll(friend.node, { large: 9, small: 1, cheat: -1 })
    await served.node.rate(friend.node.id, 1)
    const page = await open(served)
    await page.getByText('Above the tolerance').waitFor()
    await page.getByText('Why the view is incomplete').waitFor()
    await submit(page, 'Address', friend.node.addresses[0])
    await page.getByText('Within the tolerance').waitFor()
    await page.getByRole('img', { name: 'The error bound went from 2.0 at most' }).waitFor()
    await expect.poll(() => figureOf(page, 'Connected')).toBe('1')

    await page.getByRole('img', { name: 'A graph of 5 subjects and 4 ratings' }).waitFor()
    await expect.poll(() => discsOf(page)).toHaveLength(5)
    await expect.poll(() => paintedPixelsOf(page)).toBeGreaterThan(3000)
    const { large, small, cheat } = Object.fromEntries((await discsOf(page)).map((disc) => [disc.id, disc]))
    expect(large.size).toBeGreaterThan(1.5 * small.size)
    expect([large, cheat].map(({ colour: [red, green] }) => red > green)).toEqual([false, true])
    await page.mouse.click(cheat.x, cheat.y)
    const steps = page.getByRole('region', { name: 'Strongest paths' }).locator('bdi')
    await expect.poll(() => steps.allTextContents()).toEqual(['You', `…${friend.node.id.slice(-8)}`, 'cheat'])
  })

  test('hostile subjects stay text, on a narrow screen in dark mode', async () => {
    const served = await serveNode()
    const markup = '<img src=x onerror="document.title=1">'
    const subjects = [markup, '"]#n0,node{', '__proto__', 'a&view=global', 'W'.repeat(256), 'x\u202ey\n']
    await served.node.rateMany(subjects.map((subject, i) => ({ subject, value: 9 - i })))
    await served.node.setNickname(served.node.id, '</bdi><script>1</script>')
    const page = await open(served, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' })
    const shown = [...subjects.slice(0, -1), 'x\\u202ey\\u000a']
    await expect.poll(() => subjectsOf(page)).toEqual(['</bdi><script>1</script>', ...shown])
    await expect.poll(async () => (await discsOf(page)).map(({ id }) => id)).toEqual([served.node.id, ...subjects])
    for (const text of [markup, shown[4]]) {
      await page.locator('tbody').getByText(text).click()
      await page.getByRole('region', { name: 'Strongest paths' }).getByText(text).waitFor()
      expect(await page.locator('main img, main script').count()).toBe(0)
      const boxes = await page
        .locator('html, .card')
        .evaluateAll((all) => all.map((e) => e.scrollWidth - e.clientWidth))
      expect(Math.max(...boxes)).toBe(0)
      await page.getByRole('button', { name: 'Close' }).click()
    }

    const brightness = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)))
    expect(await brightness()).toBeLessThan(50)
    await page.getByRole('button', { name: 'Light mode' }).click()
    expect(await brightness()).toBeGreaterThan(200)
  })

  test('5,000 subjects come in pages, and can all be searched', async () => {
    const served = await serveNode()
    await served.node.rateMany(Array.from({ length: 5000 }, (_, i) => ({ subject: `shop-${i}`, value: 5000 - i })))
    const page = await open(served)
    await page.getByText('1–50 of 5,001').waitFor()
    await page.getByRole('button', { name: 'Next page' }).click()
    await expect.poll(async () => (await subjectsOf(page))[0]).toBe('shop-49')
    await page.getByRole('searchbox').fill('p-4999')
    await expect.poll(() => subjectsOf(page)).toEqual(['shop-4999'])
    await page.keyboard.press('Enter')
    await expect.poll(async () => (await discsOf(page)).map(({ id }) => id).slice(60)).toEqual(['shop-59', 'shop-4999'])
  })

  test("a testnet's page switches standpoints, and a page on another origin gets nothing", async () => {
    const { dashboard, peers } = await startTestnet('from,to,value\nann,ben,1\nben,cy,1\ncy,ben,1\n')
    const page = await openPage(browser, dashboard)
    const rowOf = (name) => page.getByRole('row', { name }).textContent()
    const standAt = (label) => page.getByRole('combobox', { name: 'Standpoint' }).selectOption({ label })
    await expect.poll(() => rowOf('cy')).toContain('cyyou54.1%')
    await standAt('ann')
    await expect.poll(() => rowOf('ann')).toContain('annyou15.0%')
    await standAt('ben')
    await expect.poll(() => rowOf('ben')).toContain('benyouhub54.1%')
    await page.getByRole('row', { name: 'ann' }).click()
    await submit(page, 'Rating', '-1')
    await expect.poll(() => rowOf('ann')).toContain('ann0%−0.96')

    // The other page has the token, and no policy of its own to hold it back.
    const token = await page.evaluate(() => localStorage.getItem('trustmesh-session'))
    const other = await page.context().newPage()
    await other.goto(`${peers[1].api}/healthz`)
    const outcomes = await other.evaluate(
      async ([url, authorization]) => {
        const body = JSON.stringify({ subject: 'planted', value: 1 })
        const calls = [
          fetch(`${url}s`, { headers: { authorization } }),
          fetch(url, { method: 'POST', body, headers: { authorization } }),
        ]
        return (await Promise.allSettled(calls)).map(({ status }) => status)
      },
      [`${peers[0].api}/v1/rating`, `Bearer ${token}`],
    )
    expect(outcomes).toEqual(['rejected', 'rejected'])
    const own = await fetch(`${peers[0].api}/v1/ratings`, { headers: { authorization: `Bearer ${token}` } })
    expect((await own.json()).total).toBe(1)
  })
})
