// libp2p calls Promise.withResolvers, which Node 20 lacks. Each entry point that loads libp2p imports this first.
if (typeof Promise.withResolvers !== 'function') {
  Object.defineProperty(Promise, 'withResolvers', {
    configurable: true,
    writable: true,
    value: function withResolvers<T>(): PromiseWithResolvers<T> {
      const parts = {} as PromiseWithResolvers<T>
      parts.promise = new Promise<T>((resolve, reject) => {
        parts.resolve = resolve
        parts.reject = reject
      })
      return parts
    },
  })
}
