import { createHash } from 'node:crypto'
import { type Signer, signerFromSeed } from '../records/identity.js'

/** The Ed25519 seed of a made-up peer. Anyone can work it out, so it is for test networks only. */
export function seedOf(name: string, seed: number): Uint8Array {
  return createHash('sha256').update(`trustmesh test peer ${seed} ${name}`).digest()
}

/** Made-up peers' keys by name. Making one is slow, so networks of one seed may share these. */
export class Keyring {
  private readonly signers = new Map<string, Signer>()

  constructor(private readonly seed: number) {}

  signerOf(name: string): Signer {
    const signer = this.signers.get(name) ?? signerFromSeed(seedOf(name, this.seed))
    this.signers.set(name, signer)
    return signer
  }
}
