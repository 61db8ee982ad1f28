/**
 * Has V8 collect all garbage in this thread, and hand the memory back. By itself it would do so only once the thread
 * has allocated as much again, or has been idle for many seconds. It takes about a second for each gigabyte.
 */
export async function collectGarbage(): Promise<void> {
  try {
    // This is the one way that needs no flag. The session stays within the process.
    const { Session } = await import('node:inspector/promises')
    const session = new Session()
    session.connect()
    await session.post('HeapProfiler.collectGarbage').finally(() => session.disconnect())
  } catch {
    // Node may be built without its inspector, or be forbidden to use it.
  }
}
