// Machines and NAT routers, as network namespaces that have no way out to any real network.
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

const MACHINE = fileURLToPath(new URL('machine.js', import.meta.url))
const MASQUERADE = (device) =>
  `nft 'add table nat; add chain nat out { type nat hook postrouting priority 100; }; add rule nat out oifname ${device} masquerade'`
const PROBE = `ip link add name one type veth peer name two && ip link add name lan type bridge && ${MASQUERADE('one')} && nsenter -V`

export const HAS_NAMESPACES = spawnSync('unshare', ['-rn', 'sh', '-c', PROBE]).status === 0

function start(command, stdio) {
  const child = spawn(command[0], command.slice(1), { stdio })
  const exited = once(child, 'exit')
  onTestFinished(async () => {
    if (child.connected) child.disconnect()
    else child.stdin.end()
    await exited
  })
  return child
}

/** The namespace lasts as long as a process that waits in it. */
async function namespace(unshare) {
  const holder = start([...unshare, 'sh', '-c', 'ip link set lo up && echo && exec cat'], ['pipe', 'pipe', 'inherit'])
  await once(holder.stdout, 'data')
  const enter = ['nsenter', '-t', String(holder.pid), '-U', '-n', '--preserve-credentials']
  const run = (...lines) => execFileSync(enter[0], [...enter.slice(1), 'sh', '-ec', lines.join('\n')])
  return { pid: holder.pid, enter, run }
}

/** Gives a namespace the network `prefix`.0/24, on which it is `prefix`.1. */
function serve(gateway, prefix) {
  gateway.run(
    'ip link add name lan type bridge mcast_snooping 0',
    `ip addr add ${prefix}.1/24 dev lan`,
    'ip link set lan up',
  )
  // A gateway that forwards also says at once where it has no route.
  gateway.run('echo 1 > /proc/sys/net/ipv4/ip_forward')
  let last = 1
  async function attach() {
    const [number, host] = [++last, await namespace([...gateway.enter, 'unshare', '-n'])]
    gateway.run(
      `ip link add name port${number} type veth peer name eth0 netns ${host.pid}`,
      `ip link set port${number} master lan up`,
    )
    host.run(
      `ip addr add ${prefix}.${number}/24 dev eth0`,
      'ip link set eth0 up',
      `ip route add default via ${prefix}.1`,
    )
    return host
  }
  return {
    /** Resolves to a function that calls the methods of a node on a new machine, one at a time. */
    async machine() {
      const child = start([...(await attach()).enter, process.execPath, MACHINE], ['pipe', 'inherit', 'inherit', 'ipc'])
      return async (...call) => {
        child.send(call)
        const [{ result, error }] = await once(child, 'message')
        if (error) throw new Error(error)
        return result
      }
    },
    /** A private network behind a new router. */
    async behindNat(inner) {
      const router = await attach()
      router.run(MASQUERADE('eth0'))
      return serve(router, inner)
    },
  }
}

/** A network that stands for the internet. */
export async function startInternet(prefix) {
  return serve(await namespace(['unshare', '-rn']), prefix)
}
