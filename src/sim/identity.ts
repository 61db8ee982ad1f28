import { createHash } from 'node:crypto'

/** The Ed25519 seed of a made-up peer. Anyone can work it out, so it is for test networks only. */
export function seedOf(name: string, seed: number): Uint8Array {
  return createHash('sha256').update(`trustmesh test peer ${seed} ${name}`).digest()
}
