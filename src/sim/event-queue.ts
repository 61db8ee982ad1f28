interface Appointment {
  readonly time: number
  /** Breaks ties, so that a run repeats exactly. */
  readonly order: number
  readonly action: () => void
}

const isEarlier = (a: Appointment, b: Appointment): boolean =>
  a.time < b.time || (a.time === b.time && a.order < b.order)

/** A virtual clock: a heap of things to do, which jumps from one to the next. */
export class EventQueue {
  private readonly heap: Appointment[] = []
  private count = 0

  constructor(public now: number) {}

  get nextTime(): number {
    return this.heap[0]?.time ?? Number.POSITIVE_INFINITY
  }

  after(delayMs: number, action: () => void): void {
    this.at(this.now + delayMs, action)
  }

  at(time: number, action: () => void): void {
    const { heap } = this
    const appointment = { time: Math.max(this.now, time), order: this.count++, action }
    let place = heap.length
    for (; place > 0 && isEarlier(appointment, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1]
    }
    heap[place] = appointment
  }

  /** Does all that is due within this time, and moves the clock to its end. */
  run(forMs: number): void {
    const end = this.now + forMs
    while (this.nextTime <= end) {
      const { time, action } = this.take()
      this.now = time
      action()
    }
    this.now = end
  }

  private take(): Appointment {
    const { heap } = this
    const first = heap[0]
    const last = heap.pop() as Appointment
    let place = 0
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && isEarlier(heap[child + 1], heap[child])) child++
      if (!isEarlier(heap[child], last)) break
      heap[place] = heap[child]
      place = child
    }
    if (heap.length > 0) heap[place] = last
    return first
  }
}
