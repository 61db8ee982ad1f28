import { Counter, Gauge, Registry } from 'prom-client'
import type { Status } from '../service/results.js'

type Sample = [labels: Record<string, string>, value: number]

/** A counter if its name ends in `_total`, and otherwise a gauge. */
export type Metric = [name: string, help: string, samples: Sample[] | number]

/** Reads everything at the time of the scrape, so an idle daemon spends nothing on metrics. */
export function renderMetrics(status: Status, eventStreams: number, more: Metric[] = []): Promise<string> {
  const registry = new Registry()
  const add = (...[name, help, given]: Metric): void => {
    const samples: Sample[] = typeof given === 'number' ? [[{}, given]] : given
    const options = { name, help, labelNames: Object.keys(samples[0]?.[0] ?? {}), registers: [registry] }
    if (samples.length === 0) return
    const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options)
    for (const [labels, value] of samples) metric.inc(labels, value)
  }
  const { topics, traffic, dropped } = status
  const byDirection = (what: 'messages' | 'bytes' | 'records'): Sample[] => [
    [{ direction: 'sent' }, traffic[`${what}Sent`]],
    [{ direction: 'received' }, traffic[`${what}Received`]],
  ]
  const byTopic = (what: 'ratings' | 'statements' | 'fragments'): Sample[] =>
    topics.map((entry) => [{ topic: entry.topic }, entry[what]])
  const byView = (what: 'subjects' | 'errorBound' | 'converged'): Sample[] =>
    topics.flatMap((entry) =>
      (['personal', 'global'] as const).map(
        (view): Sample => [{ topic: entry.topic, view }, Number(entry[view][what])],
      ),
    )

  add('trustmesh_connected_peers', 'Peers connected now', status.connectedPeers)
  add('trustmesh_settled', '1 when nothing is waiting to be fetched, solved or published', Number(status.settled))
  add('trustmesh_ratings', "This peer's own ratings", byTopic('ratings'))
  add('trustmesh_statements', 'Statements held', byTopic('statements'))
  add('trustmesh_fragments', 'Fragments held', byTopic('fragments'))
  add('trustmesh_view_subjects', 'Subjects in a view', byView('subjects'))
  add('trustmesh_view_error_bound', "The bound on a view's L1 error", byView('errorBound'))
  add('trustmesh_view_converged', "1 when a view's bound meets the tolerance", byView('converged'))
  add('trustmesh_messages_total', 'Protocol messages', byDirection('messages'))
  add('trustmesh_bytes_total', 'Bytes of protocol messages', byDirection('bytes'))
  add('trustmesh_records_total', 'Statements and fragments exchanged', byDirection('records'))
  add(
    'trustmesh_records_dropped_total',
    'Records refused',
    Object.entries(dropped).map(([reason, count]) => [{ reason }, count]),
  )
  for (const metric of more) add(...metric)
  add('trustmesh_event_streams', 'Open server-sent event streams', eventStreams)
  const { user, system } = process.cpuUsage()
  add('process_cpu_seconds_total', 'User and system CPU time', (user + system) / 1e6)
  add('process_resident_memory_bytes', 'Resident memory', process.memoryUsage.rss())
  add(
    'process_start_time_seconds',
    'When the process started, in seconds since 1970',
    Math.round(performance.timeOrigin / 1000),
  )
  return registry.metrics()
}
