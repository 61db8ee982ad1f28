import { type ChildProcess, spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { printable, TrustmeshError } from '../../errors.js'

/** Through `dist`, so that it is found from the TypeScript source too. */
const EXECUTABLE = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url))
const KEPT_LOG_CHARACTERS = 2000

/** A daemon in a process of its own, on a data folder that holds its configuration. */
export class MemberProcess {
  /** Resolves once its API answers. */
  readonly ready: Promise<{ id: string; addresses: string[]; api: string }>
  private readonly child: ChildProcess
  private readonly exited: Promise<unknown>
  private log = ''

  constructor(
    readonly name: string,
    readonly dir: string,
  ) {
    const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith('TRUSTMESH_')))
    const args = [EXECUTABLE, 'daemon', '--json', '--dir', dir]
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] })
    child.stderr.setEncoding('utf8').on('data', (text) => {
      this.log = (this.log + text).slice(-KEPT_LOG_CHARACTERS)
    })
    this.child = child
    this.exited = new Promise((resolve) => child.once('close', resolve).once('error', resolve))
    this.ready = new Promise((resolve, reject) => {
      createInterface(child.stdout).once('line', (line) => resolve(JSON.parse(line)))
      void this.exited.then(() => {
        reject(new TrustmeshError('NOT_RUNNING', `The member ${name} did not start: ${printable(this.log.trim())}`))
      })
    })
    this.ready.catch(() => {})
  }

  get pid(): number | undefined {
    return this.child.pid
  }

  checkRunning(): void {
    const { exitCode, signalCode } = this.child
    if (exitCode === null && signalCode === null) return
    const message = `The member ${this.name} ended with ${signalCode ?? `status ${exitCode}`}. ${this.log}`
    throw new TrustmeshError('NOT_RUNNING', printable(message.trim()))
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    this.child.kill(signal)
    await this.exited
  }
}
