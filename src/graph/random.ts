/** Returns numbers from 0 up to 1. */
export type Random = () => number

/** A seeded generator (sfc32), so that a run can be replayed. Not for keys. */
export function seededRandom(seed: number): Random {
  let a = 0x9e3779b9
  let b = Math.floor(seed / 2 ** 32) | 0
  let c = seed | 0
  let counter = 1
  const next = (): number => {
    const output = (a + b + counter++) | 0
    a = b ^ (b >>> 9)
    b = (c + (c << 3)) | 0
    c = (((c << 21) | (c >>> 11)) + output) | 0
    return (output >>> 0) / 2 ** 32
  }
  // Nearby seeds give nearby first outputs.
  for (let i = 0; i < 16; i++) next()
  return next
}
