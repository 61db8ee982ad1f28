import { access, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { fileFaultOf, quote, TrustmeshError } from '../../../errors.js'
import { readEdges, readGraph } from '../../../formats/index.js'
import type { Graph } from '../../../graph/graph.js'
import { chartOf } from '../../../sim/scenarios/chart.js'
import { SCENARIO_BY_NAME } from '../../../sim/scenarios/index.js'
import type { ScenarioName } from '../../../sim/scenarios/names.js'
import { graphOf } from '../../../sim/scenarios/rankers.js'
import { formatCell, type Table } from '../../../sim/scenarios/scenario.js'
import { outputFormatOf, readOptionsOf } from '../../options/index.js'
import { type Column, notice, printJson, printLine, printRows, progressBar } from '../../output/index.js'
import { faultPlanOf, populationOf, reportFailures, type SimFlags } from './flags.js'

function printTables(tables: readonly Table[]): void {
  tables.forEach(({ title, unit, heading, columns, rows }, place) => {
    if (place > 0) printLine('')
    printLine(title)
    const cells = columns.map((column, i): Column<Table['rows'][number]> => {
      const texts = rows.map(({ values }) => formatCell(values[i], unit))
      const width = Math.max(column.length, ...texts.map(({ length }) => length))
      return { heading: column.padStart(width), cell: (_, row) => texts[row].padStart(width) }
    })
    printRows('rows', rows, [{ heading, cell: ({ label }) => label }, ...cells], 'table')
  })
}

/** One row for each figure, since a scenario's tables differ in their columns. */
function printCsv(tables: readonly Table[]): void {
  const figures = tables.flatMap(({ title, columns, rows }) =>
    rows.flatMap(({ label, values }) =>
      values.map((value, i) => ({ table: title, row: label, column: columns[i], value })),
    ),
  )
  printRows('figures', figures, ['table', 'row', 'column', 'value'], 'csv')
}

async function graphIn(file: string, flags: SimFlags): Promise<Graph> {
  return flags.peers === undefined ? readGraph(file, readOptionsOf(flags)) : graphOf(await populationOf(file, flags))
}

export async function showScenario(scenario: ScenarioName, file: string | undefined, flags: SimFlags): Promise<void> {
  const { seed, damping, mu, tolerance, peers, pretrust, sybils, chart } = flags
  const refuseChart = (cause: unknown): never => {
    const message = `Cannot write the chart ${quote(chart)}: ${fileFaultOf(cause, 'write')}`
    throw new TrustmeshError('INVALID_FILE', message, { cause })
  }
  // A scenario can take minutes.
  if (chart !== undefined) await access(`${dirname(chart)}/`).catch(refuseChart)
  const bar = progressBar('Simulating')
  const result = await SCENARIO_BY_NAME[scenario]({
    ...{ seed, damping, mu, tolerance, peers, pretrust, sybils },
    faultPlan: faultPlanOf(flags),
    liars: flags.liars && [...flags.liars.keys()],
    ...(file !== undefined && {
      readPopulation: () => populationOf(file, flags),
      readEdges: () => readEdges(file, readOptionsOf(flags)),
      readGraph: () => graphIn(file, flags),
    }),
    onProgress: (detail) => bar.update(undefined, detail),
  })
  bar.clear()
  const format = outputFormatOf(flags)
  if (format === 'json') printJson({ scenario, ...result })
  else if (format === 'csv') printCsv(result.tables)
  else printTables(result.tables)
  for (const note of result.notes) notice(note)
  reportFailures(result.failures)
  if (chart !== undefined) await writeFile(chart, chartOf(result.tables)).catch(refuseChart)
}
