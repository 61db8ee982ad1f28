import { execFile } from 'node:child_process'
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/temporary.js'
import { current, released } from './builds.js'
import { lostFields } from './differences.js'
import { writeProgram } from './typed-program.js'

/** An application's folder, with the build installed in it. */
function applicationOn(build) {
  const folder = temporaryFolder()
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(build.folder, join(folder, 'node_modules/trustmesh'), 'junction')
  for (const name of ['@types', 'level']) {
    symlinkSync(join(build.folder, 'node_modules', name), join(folder, 'node_modules', name), 'junction')
  }
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}')
  return folder
}

function runNode(cwd, ...args) {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ error, stdout, stderr }),
    )
  })
}

/** Compiles a file with the release's compiler, and gives each error with its line. */
async function compile(folder, file) {
  const compiler = join(released.folder, 'node_modules/typescript/bin/tsc')
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023', '--types', 'node']
  const { error, stdout, stderr } = await runNode(folder, compiler, ...flags, file)
  const lines = readFileSync(join(folder, file), 'utf8').split('\n')
  const errors = Array.from(
    stdout.matchAll(/^\S+\((\d+),\d+\): error (.*)/gm),
    ([, at, text]) => `${lines[at - 1]}: ${text}`,
  )
  return error && errors.length === 0 ? [stdout + stderr] : errors
}

test('a program that uses every declaration of the release still compiles', async () => {
  const lines = writeProgram(released)
  // These show that the program reaches unions, options and results that lie deep in the declarations.
  for (const part of ['case "STORE_VERSION":', 'case "other-model":', "['maxHeldMib']", "['recordsSent']"]) {
    expect(
      lines.some((line) => line.includes(part)),
      part,
    ).toBe(true)
  }
  for (const build of [released, current]) {
    const folder = applicationOn(build)
    writeFileSync(join(folder, 'program.ts'), lines.join('\n'))
    expect(await compile(folder, 'program.ts'), build.name).toEqual([])
  }
})

test("the release's own sample application still compiles and runs", async () => {
  const folder = applicationOn(current)
  copyFileSync(join(released.folder, 'test/package/consumer/use.ts'), join(folder, 'use.ts'))
  expect(await compile(folder, 'use.ts')).toEqual([])
  expect(await runNode(folder, 'use.js')).toMatchObject({ error: null, stdout: expect.stringContaining('work') })
})

test('every export, and every member that the release declares on a running object, is still there', async () => {
  const specifiers = Object.keys(released.manifest.exports).map((path) => `trustmesh${path.slice(1)}`)
  // Only declared members count, since a running object also shows its private ones.
  const uses = Array.from(
    writeProgram(released)
      .join('\n')
      .matchAll(/entry\d\.(\w+)\['(\w+)'\]/g),
  )
  const declared = {}
  for (const [, type, member] of uses) declared[type] = [...new Set([...(declared[type] ?? []), member])]
  const input = JSON.stringify({ specifiers, declared })
  const [before, after] = await Promise.all(
    [released, current].map(async (build) => {
      const folder = applicationOn(build)
      copyFileSync(new URL('print-exports.js', import.meta.url), join(folder, 'print-exports.js'))
      const { error, stdout } = await runNode(folder, 'print-exports.js', input)
      expect(error).toBeNull()
      return JSON.parse(stdout)
    }),
  )
  expect(before.members.TrustmeshNode).toMatchObject({ rate: 'function', addEventListener: 'function' })
  expect(after.exports).toMatchObject(before.exports)
  expect(after.members).toMatchObject(before.members)
  expect(lostFields(before.results, after.results)).toEqual([])
})
