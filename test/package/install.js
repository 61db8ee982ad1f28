// `npm run test:package`: installs trustmesh as users do, outside the checkout, and uses it. It needs the npm registry.
import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { after, test } from 'node:test'
import { fileURLToPath, pathToFileURL } from 'node:url'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const STEP_TIMEOUT_MS = 900_000
/** Installed here, since nothing else needs it. */
const PUBLINT = 'publint@0.3'
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error']

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
const scratch = mkdtempSync(join(tmpdir(), 'trustmesh-package-'))
after(() => rmSync(scratch, { recursive: true, force: true }))

/** `npm run` passes down the checkout's place and its executables, which would hide what the package lacks. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(TRUSTMESH_|GIT_|NODE_PATH|npm_config_(local_)?prefix)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.startsWith(join(ROOT, 'node_modules')))
    .join(':'),
}

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    timeout: STEP_TIMEOUT_MS,
  })
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`)
  return stdout
}

const newFolder = () => mkdtempSync(join(scratch, 'use-'))

function newProject() {
  const project = newFolder()
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }))
  return project
}

function onFirstUse(make) {
  let made
  return () => {
    made ??= make()
    return made
  }
}

const packed = onFirstUse(() => JSON.parse(run(ROOT, 'npm', 'pack', '--json', '--pack-destination', scratch))[0])
const tarball = () => join(scratch, packed().filename)

/** A repository of the checkout as it is now, committed or not, with nothing built. */
const gitUrl = onFirstUse(() => {
  const repository = join(scratch, 'repository')
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file))
  const git = (...args) => run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args)
  git('init', '--quiet')
  git('add', '--all')
  git('commit', '--quiet', '--no-gpg-sign', '--no-verify', '--message', 'The checkout')
  return `git+${pathToFileURL(repository)}`
})

async function checkDashboard(api) {
  const page = await fetch(`${api}/`)
  assert.equal(page.status, 200)
  assert.match(page.headers.get('content-type'), /^text\/html/)
  const assets = Array.from(
    (await page.text()).matchAll(/<(?:script|link)\b[^>]*\b(?:src|href)="([^":]+)"/g),
    ([, path]) => path,
  )
  assert.ok(
    assets.some((path) => path.includes('.js')),
    'The page names its script',
  )
  for (const path of assets) {
    const url = new URL(path, api)
    assert.equal(url.origin, api)
    const asset = await fetch(url)
    assert.equal(asset.status, 200, path)
    assert.ok((await asset.arrayBuffer()).byteLength > 0, path)
  }
}

async function checkExecutable(executable) {
  const cwd = newFolder()
  const json = (...args) => JSON.parse(run(cwd, executable, ...args, '--json'))
  assert.equal(run(cwd, executable, '--version').trim(), manifest.version)
  writeFileSync(join(cwd, 'ratings.csv'), 'a,b,1\n')
  assert.deepEqual(
    json('rank', 'ratings.csv', '--pretrust', 'a').scores.map(({ id }) => id),
    ['a', 'b'],
  )

  const ports = ['--listen', '/ip4/127.0.0.1/tcp/0', '--api', '127.0.0.1:0']
  const args = ['daemon', '--json', '--dir', 'data', '--log-level', 'warn', ...ports]
  const daemon = spawn(executable, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'], timeout: STEP_TIMEOUT_MS })
  const exited = once(daemon, 'close')
  try {
    const [line] = await Promise.race([once(createInterface(daemon.stdout), 'line'), exited])
    assert.equal(typeof line, 'string', 'The daemon starts')
    const { api } = JSON.parse(line)
    json('rate', 'alice', '5', '--dir', 'data')
    assert.ok(json('score', 'alice', '--dir', 'data').standing > 0)
    assert.equal(json('backup', 'peer.backup', '--dir', 'data').ratings, 1)
    // These load a worker's file and a dependency only on first use.
    const headers = { 'API-Key': readFileSync(join(cwd, 'data/api-token'), 'utf8') }
    const body = JSON.stringify({ localTrust: { scheme: 'inline', size: 2, entries: [{ i: 0, j: 1, v: 1 }] } })
    assert.equal((await fetch(`${api}/basic/v1/compute`, { method: 'POST', headers, body })).status, 200)
    assert.equal((await fetch(`${api}/metrics`, { headers })).status, 200)
    await checkDashboard(api)
  } finally {
    daemon.kill()
    await exited
  }
}

function checkEntryPoints(project) {
  cpSync(join(ROOT, 'test/package/consumer/use.ts'), join(project, 'use.ts'))
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: false,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
  }
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['use.ts'] }))
  run(project, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'))
  assert.match(run(project, process.execPath, 'use.js'), /All three entry points work/)
}

test('publint has nothing to say about the tarball', () => {
  const tools = newProject()
  run(tools, 'npm', ...INSTALL, PUBLINT)
  assert.match(run(tools, join(tools, 'node_modules/.bin/publint'), 'run', tarball(), '--strict'), /All good/)
})

test('the tarball has the build, the settings, the protocols and the manual, and nothing else', () => {
  const tops = new Set(packed().files.map(({ path }) => path.split('/')[0]))
  tops.delete('README.md')
  assert.deepEqual([...tops].sort(), ['LICENSE', 'config', 'dist', 'docs', 'package.json', 'protocols'])
})

for (const [name, source] of [
  ['the tarball', tarball],
  ['a git URL', gitUrl],
]) {
  test(`from ${name}, in a project`, async () => {
    const project = newProject()
    run(project, 'npm', ...INSTALL, source(), `@types/node@${manifest.devDependencies['@types/node']}`)
    checkEntryPoints(project)
    await checkExecutable(join(project, 'node_modules/.bin/trustmesh'))
  })

  test(`from ${name}, globally`, async () => {
    const prefix = newFolder()
    mkdirSync(join(prefix, 'lib'))
    // npm passes --global on to the install that prepares a git package. It then links to a clone that it deletes,
    // or with --install-links empties the package's folder while unpacking into it. So the README says to pack first.
    const [{ filename }] = JSON.parse(run(prefix, 'npm', 'pack', '--json', '--prefer-offline', source()))
    run(prefix, 'npm', ...INSTALL, '--global', '--prefix', prefix, `./${filename}`)
    await checkExecutable(join(prefix, 'bin/trustmesh'))
  })
}
