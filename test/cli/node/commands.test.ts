import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { serveNode } from '../../support/api.js'
import { occupyPort, startDaemon, trustmesh } from '../../support/daemon.js'
import { temporaryFolder } from '../../support/temporary.js'

async function setUp() {
  const { dir, node } = await serveNode()
  const run = (line, options = {}) =>
    trustmesh(Array.isArray(line) ? line : line.split(' '), { env: { TRUSTMESH_DIR: dir }, ...options })
  return { dir, node, run }
}

test('ratings are given as typed, added to and removed', async () => {
  const { node, run } = await setUp()
  await Promise.all([run('rate x -5'), run('rate -- --odd/.. 2'), run('rate -V 1'), run('rate y 1 --topic t')])
  expect((await run('rate x -.5 --add')).stdout).toBe('Rated x: -5.5\n')
  expect(await node.ratings()).toMatchObject([
    { subject: '--odd/..', value: 2 },
    { subject: 'x', value: -5.5 },
  ])
  expect((await run('unrate y --json')).stdout).toBe('{"removed":false}\n')
  expect((await run('unrate y --topic t --json')).stdout).toBe('{"removed":true}\n')
})

test('an export imports exactly, twice changes nothing, and a bad file changes nothing', async () => {
  const { node, run } = await setUp()
  await node.rateMany(['a,"b"', '=1+1', '007', 'é\n'].map((subject, index) => ({ subject, value: 0.1 - index })))
  const input = (await run('export')).stdout
  expect(JSON.parse((await run('import - --topic copy --json', { input })).stdout)).toEqual({ read: 4, changed: 4 })
  expect((await run('import - --topic copy', { input })).stdout).toBe('Read 4 ratings; 0 changed\n')
  const bad = await run('import - --topic copy', { input: 'subject,value\nnew,1\nworse,NaN\n' })
  expect(bad).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 3/i) })
  expect(await node.ratings({ topic: 'copy' })).toEqual(await node.ratings())
})

test('a new peer is told what to do next', async () => {
  const { node, run } = await setUp()
  const refusing = await occupyPort(createServer((socket) => socket.destroy()))
  const [id, peers, scores, status, connect] = await Promise.all(
    ['id', 'peers', 'scores', 'status', `connect /ip4/127.0.0.1/tcp/${refusing}`].map((line) => run(line)),
  )
  expect(id.stdout).toBe(`${node.id}\n${node.addresses[0]}\n`)
  expect(id.stderr).toContain('--listen /ip4/0.0.0.0/tcp/4777')
  expect(peers.stderr).toContain('trustmesh connect')
  const [gap] = (await node.status({ topic: 'default' })).topics[0].personal.gaps
  expect(scores.stderr).toContain(gap.message)
  expect(status.stdout).toContain(gap.message)
  expect(connect).toMatchObject({ status: 1, stderr: expect.stringContaining('--listen /ip4/0.0.0.0/tcp/4777') })
})

test('no subject or topic can send a control character to the terminal', async () => {
  const { run } = await setUp()
  const text = '\u001b[2J\u009b\u202e'
  const results = [await run(['rate', text, '1', '--topic', text])]
  const readers = [['ratings'], ['scores'], ['scores', '--json'], ['score', text], ['status']]
  results.push(...(await Promise.all(readers.map((args) => run([...args, '--topic', text])))))
  for (const { stdout, stderr } of results) {
    expect(stdout).toContain('\\u001b[2J')
    for (const character of '\u001b\u009b\u202e') expect(stdout + stderr).not.toContain(character)
  }
})

test('wrong usage exits with 2, and a failure with 1', async () => {
  const dir = join(temporaryFolder(), 'my peer')
  const run = (line) => trustmesh(line.split(' '), { env: { TRUSTMESH_DIR: temporaryFolder() } })
  const wrong = await Promise.all(['nonsense', 'rate x', 'rate x NaN', 'scores --view best'].map(run))
  expect(wrong.map(({ status, stdout }) => [status, stdout])).toEqual(wrong.map(() => [2, '']))
  expect(await trustmesh(['status', '--dir', dir])).toEqual({
    status: 1,
    stdout: '',
    stderr: `error: No daemon is running on ${dir}. Start one with: trustmesh daemon --dir '${dir}'\n`,
  })
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'))
  expect(await run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` })
})

test("a command on a folder of peers' folders names one of them", async () => {
  const root = temporaryFolder()
  const dir = join(root, 'alice')
  await (await startDaemon({ dir })).stop()
  expect((await trustmesh(['scores', '--dir', root])).stderr).toContain(`Name one, as in: --dir ${dir}\n`)
  expect((await trustmesh(['scores', '--dir', dir])).stderr).toContain('Start one with')
})

test.each(['--help', 'rank --help'])('%s ends quietly where its reader has gone', async (line) => {
  const main = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url))
  const child = spawn(process.execPath, [main, ...line.split(' ')])
  child.stdout.destroy()
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]])
})

test('help and client commands load no package but commander', async () => {
  const { dir, run } = await setUp()
  const hooks = `export function resolve(name, context, next) {
    if (!/^(node:|file:|\\.|commander$)/.test(name)) throw new Error('Loaded ' + name)
    return next(name, context)
  }`
  writeFileSync(join(dir, 'hooks.mjs'), hooks)
  writeFileSync(
    join(dir, 'watch.mjs'),
    "import { register } from 'node:module'\nregister('./hooks.mjs', import.meta.url)",
  )
  const nodeFlags = ['--import', join(dir, 'watch.mjs')]
  const [help, score, offline] = await Promise.all(
    ['--help', 'score x', 'id --offline'].map((line) => run(line, { nodeFlags })),
  )
  expect(help.status, help.stderr).toBe(0)
  expect(score.status, score.stderr).toBe(0)
  expect(offline.stderr).toContain('Loaded @libp2p')
})
