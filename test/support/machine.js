// A node in a process of its own. Each message calls a method, and `start` replaces the node.
import { createNode } from '../../dist/index.js'

let node
process.on('disconnect', () => node.stop().finally(() => process.exit()))
process.on('message', async ([method, ...parameters]) => {
  try {
    if (method === 'start') {
      await node?.stop()
      node = await createNode(...parameters)
    }
    process.send({ result: method === 'start' ? node.id : await node[method](...parameters) })
  } catch (error) {
    process.send({ error: error.message })
  }
})
