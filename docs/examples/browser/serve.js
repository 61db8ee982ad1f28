// `npm run example:browser` starts a peer that passes ratings between visitors, and serves the page. All is on loopback.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { createNode } from 'trustmesh'

const hub = await createNode({ listen: ['/ip4/127.0.0.1/tcp/0/ws'], mode: 'full', relay: true })
const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('page.js', import.meta.url))],
  bundle: true,
  format: 'esm',
  write: false,
})
const files = new Map([
  ['/', ['text/html', readFileSync(new URL('index.html', import.meta.url))]],
  ['/page.js', ['text/javascript', outputFiles[0].text]],
  ['/hub', ['text/plain', hub.addresses[0]]],
])

const server = createServer(({ url }, response) => {
  const [type, body] = files.get(url.split('?')[0]) ?? ['text/plain']
  response.writeHead(body ? 200 : 404, { 'Content-Type': `${type}; charset=utf-8` }).end(body)
})
await once(server.listen(Number(process.env.PORT ?? 4780), '127.0.0.1'), 'listening')
console.log(`Open http://127.0.0.1:${server.address().port}/`)
