import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

/** Bundles the package for a browser with no configuration. A page then has its exports in `trustmesh`. */
export async function bundlePackage(contents = "import * as all from 'trustmesh'; globalThis.trustmesh = all") {
  const root = fileURLToPath(new URL('../..', import.meta.url))
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  })
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs), warnings }
}

/** Serves, on loopback, an empty page that runs this code, and any other scripts by their paths. */
export async function servePage(code, others = {}) {
  const scripts = { ...others, '/page.js': code }
  const server = createServer(({ url }, response) => {
    const isScript = url in scripts
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`)
    response.end(isScript ? scripts[url] : '<!doctype html><script type="module" src="/page.js"></script>')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() }
}
