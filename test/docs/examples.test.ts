import { execFile } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/temporary.js'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const HELIA_MODULES = join(ROOT, 'test/helia/node_modules')
const CAN_RUN_HELIA = Number.parseInt(process.versions.node, 10) >= 22 && existsSync(HELIA_MODULES)

function blocksOf(path) {
  const page = readFileSync(join(ROOT, path), 'utf8').replaceAll('\r', '')
  return Array.from(page.matchAll(/^```(\w*)\n(.*?)^```/gms), ({ 1: language, 2: code, index }) => ({
    language,
    code,
    heading: page
      .slice(0, index)
      .match(/(?<=^#+ ).*/gm)
      .at(-1),
  }))
}

const blocks = blocksOf('docs/embedding.md')
const elsewhere = ['README.md', 'docs/testnet.md'].flatMap(blocksOf).filter(({ language }) => language === 'js')
const shared = blocks.find(({ code }) => code.startsWith('// peer.js'))
const examples = blocks.filter((block) => block.language === 'js' && block !== shared)
const transcripts = blocks.filter(({ language }) => language === 'text')

/** The `@example` blocks of the source's doc comments that are whole programs. */
const inComments = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .flatMap((path) => {
    const found = readFileSync(join(ROOT, 'src', path), 'utf8').matchAll(/@example\s+\* ```js\s+\* (import .*?)```/gs)
    return Array.from(found, ([, code]) => ({ heading: path, code: code.replace(/^ *\* ?/gm, '') }))
  })

/** A program must also end by itself, so nothing may be left running after `stop`. */
async function run(file, cwd) {
  const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined }
  return (await promisify(execFile)(process.execPath, [file], { cwd, env, timeout: 100_000 })).stdout
}

test('no block of the page goes untested', () => {
  expect(examples.length + transcripts.length + 1).toBe(blocks.length)
  expect(transcripts).toHaveLength(1)
  expect(inComments.length).toBeGreaterThan(0)
})

test.for([...examples, ...elsewhere, ...inComments])(
  'the example under $heading prints what it says',
  async ({ code }, { skip }) => {
    const usesHelia = code.includes("from 'helia'")
    skip(usesHelia && !CAN_RUN_HELIA, 'It needs Node 22, and: npm ci --prefix test/helia --ignore-scripts')
    const outer = temporaryFolder()
    const project = join(outer, 'project')
    mkdirSync(join(project, 'node_modules'), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules'), join(outer, 'node_modules'), 'junction')
    symlinkSync(ROOT, join(project, 'node_modules/trustmesh'), 'junction')
    for (const name of usesHelia ? ['helia', '@helia'] : [])
      symlinkSync(join(HELIA_MODULES, name), join(project, 'node_modules', name), 'junction')
    writeFileSync(join(project, 'package.json'), '{"type": "module"}')
    writeFileSync(join(project, 'peer.js'), shared.code)
    writeFileSync(join(project, 'example.js'), code)
    const promised = Array.from(code.matchAll(/^ *console\.log\(.*\) \/\/ (.*)$/gm), ([, line]) => line)
    expect((await run('example.js', project)).trimEnd().split('\n')).toEqual(promised)
  },
)

test('in the chat, peers that never dealt with the spammer shut her out', async () => {
  expect(await run('docs/examples/chat.js', ROOT)).toBe(transcripts[0].code)
})
