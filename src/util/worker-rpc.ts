// Typed calls between a thread and its worker, in both directions. Calls begin in the order in which they were made.
import { type MessagePort, parentPort, type ResourceLimits, Worker } from 'node:worker_threads'
import { type ErrorCode, messageOf, TrustmeshError } from '../errors.js'
import { Transfer } from './transfer.js'

/** Functions of one argument, which the other thread can call. Arguments and results are structured clones. */
type Methods<Calls> = Record<keyof Calls, (argument: never) => unknown>
type ArgumentOf<Method> = Method extends (argument: infer Argument) => unknown ? Argument : never
type Unwrapped<Result> = Result extends Transfer<infer Value> ? Value : Result
type ResultOf<Method> = Method extends (argument: never) => infer Result ? Unwrapped<Awaited<Result>> : never

export { Transfer }

/** The other thread's methods. */
export interface Remote<Calls> {
  /** The buffers in `transfer` move to the other thread. A `TrustmeshError` thrown there keeps its code. */
  call<Name extends keyof Calls>(
    method: Name,
    argument: ArgumentOf<Calls[Name]>,
    transfer?: readonly ArrayBufferLike[],
  ): Promise<ResultOf<Calls[Name]>>
  /** Calls with no reply. What the method throws is an uncaught error in its own thread. */
  notify<Name extends keyof Calls>(method: Name, argument: ArgumentOf<Calls[Name]>): void
}

type Failure = { code?: ErrorCode; message: string; stack?: string }
type Reply = { id: number; result?: unknown; failure?: Failure }
type Message = { id?: number; method: PropertyKey; argument: unknown } | Reply

/** The id of the reply by which a worker says whether it has started. */
const START_ID = 0

function toError({ code, message, stack }: Failure): Error {
  return Object.assign(code ? new TrustmeshError(code, message) : new Error(message), { stack })
}

/** One end of the channel between two threads. */
class Endpoint<Calls> implements Remote<Calls> {
  private readonly pending = new Map<number, { resolve(result: never): void; reject(error: unknown): void }>()
  private lastId = START_ID

  constructor(private readonly port: MessagePort | Worker) {}

  async call<Name extends keyof Calls>(
    method: Name,
    argument: ArgumentOf<Calls[Name]>,
    transfer: readonly ArrayBufferLike[] = [],
  ): Promise<ResultOf<Calls[Name]>> {
    const id = ++this.lastId
    this.port.postMessage({ id, method, argument }, transfer as ArrayBuffer[])
    return this.replyTo(id)
  }

  notify<Name extends keyof Calls>(method: Name, argument: ArgumentOf<Calls[Name]>): void {
    this.port.postMessage({ method, argument })
  }

  replyTo<Result>(id: number): Promise<Result> {
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }))
  }

  /** Messages wait in the port until this is called. */
  listen(methods: object): void {
    this.port.on('message', (message: Message) => {
      if (!('method' in message)) return this.settle(message)
      const run = (): unknown => Reflect.get(methods, message.method).call(methods, message.argument)
      if (message.id === undefined) run()
      else void this.answer(message.id, run)
    })
  }

  async answer(id: number, run: () => unknown): Promise<void> {
    try {
      const result = await run()
      const { value, buffers } = result instanceof Transfer ? result : { value: result, buffers: [] }
      this.port.postMessage({ id, result: value } satisfies Reply, buffers as ArrayBuffer[])
    } catch (error) {
      const code = error instanceof TrustmeshError ? error.code : undefined
      const failure = { code, message: messageOf(error), stack: (error as Error | undefined)?.stack }
      this.port.postMessage({ id, failure } satisfies Reply)
    }
  }

  rejectAll(error: unknown): void {
    for (const { reject } of this.pending.values()) reject(error)
    this.pending.clear()
  }

  private settle({ id, result, failure }: Reply): void {
    const caller = this.pending.get(id)
    this.pending.delete(id)
    if (failure) caller?.reject(toError(failure))
    else caller?.resolve(result as never)
  }
}

/**
 * In a worker, answers the calls of its `WorkerClient` with the methods that `create` gives. Calls wait until then, and
 * fail with whatever `create` throws. While it runs, `create` may notify the host, but not await a call to it.
 */
export function serveCalls<Calls extends Methods<Calls>, HostCalls = object>(
  create: (host: Remote<HostCalls>) => Calls | Promise<Calls>,
): Promise<void> {
  const endpoint = new Endpoint<HostCalls>(parentPort as MessagePort)
  return endpoint.answer(START_ID, async () => endpoint.listen(await create(endpoint)))
}

export interface WorkerClientInit<HostCalls> {
  /** The worker's file, which calls `serveCalls`. */
  readonly url: URL
  /** Begins a sentence in errors, such as "The solver". */
  readonly name: string
  readonly workerData?: unknown
  readonly resourceLimits?: ResourceLimits
  /** What the worker can call in this thread. */
  readonly methods?: HostCalls
  /** The worker has crashed, exited or failed to start, and its state is lost. `terminate` does not call this. */
  onCrash?(error: unknown): void
}

interface Thread<Calls> {
  readonly worker: Worker
  readonly endpoint: Endpoint<Calls>
  readonly started: Promise<void>
}

/** Calls a worker thread. The first call starts it, and so does the first after it has crashed or been terminated. */
export class WorkerClient<Calls extends Methods<Calls>, HostCalls extends Methods<HostCalls> = object>
  implements Remote<Calls>
{
  private thread: Thread<Calls> | undefined

  constructor(private readonly init: WorkerClientInit<HostCalls>) {}

  get isRunning(): boolean {
    return this.thread !== undefined
  }

  /** Starts the worker before any call needs it, and resolves once it is ready. */
  start(): Promise<void> {
    return this.open().started
  }

  /** If the worker ends first, the call fails with the reason. */
  call<Name extends keyof Calls>(
    method: Name,
    argument: ArgumentOf<Calls[Name]>,
    transfer?: readonly ArrayBufferLike[],
  ): Promise<ResultOf<Calls[Name]>> {
    return this.open().endpoint.call(method, argument, transfer)
  }

  /** It starts no worker, so the message is dropped if none is running. */
  notify<Name extends keyof Calls>(method: Name, argument: ArgumentOf<Calls[Name]>): void {
    this.thread?.endpoint.notify(method, argument)
  }

  /** Fails the calls under way at once, and resolves when the thread has ended. */
  async terminate(reason: unknown = this.stoppedError()): Promise<void> {
    const { thread } = this
    this.thread = undefined
    thread?.endpoint.rejectAll(reason)
    await thread?.worker.terminate()
  }

  private open(): Thread<Calls> {
    if (this.thread) return this.thread
    const { url, workerData, resourceLimits, methods = {} } = this.init
    // This thread's flags, such as --input-type, may not suit the worker's file.
    const worker = new Worker(url, { workerData, resourceLimits, execArgv: [] })
    const endpoint = new Endpoint<Calls>(worker)
    const crash = (error: unknown): void => {
      if (this.thread?.worker !== worker) return
      void this.terminate(error)
      this.init.onCrash?.(error)
    }
    endpoint.listen(methods)
    // A failure to start can arrive in the same tick as the exit, and is the better reason.
    worker.on('error', crash).on('exit', () => queueMicrotask(() => crash(this.stoppedError())))
    this.thread = { worker, endpoint, started: endpoint.replyTo(START_ID) }
    this.thread.started.catch(crash)
    return this.thread
  }

  private stoppedError(): TrustmeshError {
    return new TrustmeshError('NOT_RUNNING', `${this.init.name} has stopped`)
  }
}
