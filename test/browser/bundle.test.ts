import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { transform } from 'esbuild'
import { build } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { openPage } from '../support/browser.js'
import { CHROMIUM, launchBrowser } from '../support/chromium.js'
import { bundlePackage, servePage } from '../support/page-bundle.js'
import { temporaryFolder } from '../support/temporary.js'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const NODE_GLOBALS = ['Buffer', 'process', 'global', 'setImmediate', 'clearImmediate', '__dirname']

test('nothing that a browser loads needs Node: use #platform/util in its place', async () => {
  // An import of one of Node's modules fails here.
  const { inputs, warnings } = await bundlePackage()
  expect(warnings).toEqual([])
  const ours = inputs.filter((path) => path.startsWith('dist/'))
  expect(ours).toContain('dist/service/engine.js')
  const define = Object.fromEntries(NODE_GLOBALS.map((name) => [name, `NODE_ONLY_${name}`]))
  const uses = []
  for (const path of ours) {
    const { code } = await transform(readFileSync(join(ROOT, path), 'utf8'), { define, minifyWhitespace: true })
    for (const [use] of code.matchAll(/NODE_ONLY_\w+|\.(unref|ref|refresh)\(\)/g)) uses.push(`${path}: ${use}`)
  }
  expect(uses).toEqual([])
})

test('the bundle is at most 300 kB gzipped', async () => {
  const { code } = await bundlePackage()
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(300_000)
})

test.skipIf(!CHROMIUM)('Vite bundles it with no configuration, and the result runs', async () => {
  const root = temporaryFolder()
  mkdirSync(join(root, 'node_modules'))
  symlinkSync(ROOT, join(root, 'node_modules/trustmesh'), 'junction')
  writeFileSync(join(root, 'index.html'), '<script type="module" src="main.js"></script>')
  writeFileSync(join(root, 'main.js'), "import { createNode } from 'trustmesh'; globalThis.createNode = createNode")
  const { output } = await build({ root, configFile: false, logLevel: 'error' })
  const site = await servePage(
    `import '/${output[0].fileName}'`,
    Object.fromEntries(output.map(({ fileName, code }) => [`/${fileName}`, code])),
  )
  const browser = await launchBrowser()
  onTestFinished(() => browser.close().finally(site.close))
  const page = await openPage(browser, site.url)
  const standing = await page.evaluate(async () => {
    const node = await createNode({ dir: 'trust' })
    await node.rate('spam.example', -1)
    return (await node.score('spam.example')).standing
  })
  expect(standing).toBeLessThan(-0.5)
})
