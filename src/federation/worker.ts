// The federation's own thread, which holds its store and does all of its arithmetic.
import { workerData } from 'node:worker_threads'
import { serveCalls } from '../util/worker-rpc.js'
import type { HostCalls } from './calls.js'
import { Engine, type EngineCalls } from './engine.js'

await serveCalls<EngineCalls, HostCalls>(async (host) => (await Engine.start(workerData, host)).calls)
