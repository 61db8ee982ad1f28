import { isPeerId } from '../../records/identity.js'

/** Numbers subjects, so that vectors are typed arrays. It only grows; a bloated one is replaced with its solver. */
export class SubjectIndex {
  size = 0
  /** By number: 1 for a peer. It has room to spare. */
  peers = new Uint8Array(64)
  private readonly names: string[] = []
  private readonly numbers = new Map<string, number>()
  private readonly lists = new WeakMap<readonly string[], Uint32Array>()
  private positions = new Int32Array(0)
  private sums = new Float64Array(0)

  find(name: string): number | undefined {
    return this.numbers.get(name)
  }

  nameOf(number: number): string {
    return this.names[number]
  }

  add(name: string): number {
    let number = this.numbers.get(name)
    if (number === undefined) {
      number = this.append(isPeerId(name))
      this.names.push(name)
      this.numbers.set(name, number)
    }
    return number
  }

  addList(names: readonly string[]): Uint32Array {
    let numbers = this.lists.get(names)
    if (numbers === undefined) {
      numbers = new Uint32Array(names.length)
      for (let i = 0; i < names.length; i++) numbers[i] = this.add(names[i])
      this.lists.set(names, numbers)
    }
    return numbers
  }

  /** The names of a list of numbers, such that `addList` need not look them up again. */
  namesOf(numbers: Uint32Array): string[] {
    const names = Array.from(numbers, (number) => this.nameOf(number))
    this.lists.set(names, numbers)
    return names
  }

  isPeer(number: number): boolean {
    return this.peers[number] === 1
  }

  /** Working space: -1 for each subject. The borrower puts back what it changes. */
  borrowPositions(): Int32Array {
    if (this.positions.length < this.size) this.positions = new Int32Array(this.size + (this.size >> 2)).fill(-1)
    return this.positions
  }

  /** Working space: two vectors of zeros, good until the next call. */
  borrowVectors(): [Float64Array, Float64Array] {
    if (this.sums.length < 2 * this.size) this.sums = new Float64Array(4 * this.size)
    this.sums.fill(0, 0, 2 * this.size)
    return [this.sums.subarray(0, this.size), this.sums.subarray(this.size, 2 * this.size)]
  }

  /** Gives out the next number. */
  protected append(isPeer: boolean): number {
    const { peers, size } = this
    if (size === peers.length) {
      this.peers = new Uint8Array(2 * size)
      this.peers.set(peers)
    }
    this.peers[size] = Number(isPeer)
    return this.size++
  }
}
