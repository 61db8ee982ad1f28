// For `--import`: the process kills itself just before the step that DIE_AT counts, among those that change a file.
import fs from 'node:fs/promises'
import { syncBuiltinESMExports } from 'node:module'

let left = Number(process.env.DIE_AT)
for (const name of ['writeFile', 'rename']) {
  const real = fs[name]
  fs[name] = (...parameters) => {
    const isKey = name === 'writeFile' || /key/.test(parameters[1])
    if (isKey && left-- === 0) process.kill(process.pid, 'SIGKILL')
    return real(...parameters)
  }
}
syncBuiltinESMExports()
