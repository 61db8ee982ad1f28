/**
 * How far V8's heap may grow between two collections, in percent. By default a flood of requests could grow it to
 * several times its live size. A testnet's is large and busy, and collecting it as often would cost a quarter more time.
 */
const HEAP_GROWTH_PERCENT = { daemon: 10, testnet: 50 } as const

/** Makes V8 collect garbage early. Call it after loading, since a changed flag makes Node compile its own modules again. */
export async function limitHeapGrowth(use: keyof typeof HEAP_GROWTH_PERCENT): Promise<void> {
  const { setFlagsFromString } = await import('node:v8')
  setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT[use]}`)
}
