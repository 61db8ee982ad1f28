/** A result whose buffers move to the calling thread instead of being copied. The caller gets `value`. */
export class Transfer<Value> {
  constructor(
    readonly value: Value,
    readonly buffers: readonly ArrayBufferLike[],
  ) {}
}
