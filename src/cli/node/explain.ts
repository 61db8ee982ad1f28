import type { Command } from 'commander'
import type { Amounts, Breakdown, Path } from '../../rank/explain/explain.js'
import type { ScoreExplanation } from '../../service/results.js'
import { parseCount } from '../options/index.js'
import { type Column, formatBound, formatNumber, notice, printJson, printLine, printRows } from '../output/index.js'
import { printEvidence } from './explain-standing.js'
import { describeKeyChange } from './key-change.js'
import { Names } from './nicknames.js'
import { addViewOptions, ask, nodeCommand, plural, type ViewFlags } from './shared.js'

type Line = Amounts & { label: string }
type Label = (id: string) => string

const DEFAULT_TOP = 10
/** A smaller share of the whole would be shown as 0.0%. */
const MIN_SHOWN_SHARE = 5e-4

function percent(part: number, whole: number): string {
  return part === 0 || whole === 0 ? '' : `${((100 * part) / whole).toFixed(1)}%`.padStart(6)
}

function unattributedOf({ unattributed }: Breakdown, whole: Amounts): Amounts {
  const shown = (kind: keyof Amounts): number =>
    Math.abs(unattributed[kind]) > MIN_SHOWN_SHARE * Math.abs(whole[kind]) ? unattributed[kind] : 0
  return { trust: shown('trust'), distrust: shown('distrust') }
}

function printBreakdown(heading: string, breakdown: Breakdown, whole: Amounts, top: number, labelOf: Label): void {
  const { contributions } = breakdown
  const lines: Line[] = contributions.slice(0, top).map((part) => ({ ...part, label: labelOf(part.id) }))
  const rest = contributions.slice(top)
  const restOf = (kind: keyof Amounts): number => rest.reduce((sum, part) => sum + part[kind], 0)
  if (rest.length > 0) {
    lines.push({ label: `(${plural(rest.length, 'other')})`, trust: restOf('trust'), distrust: restOf('distrust') })
  }
  const left = { label: '(not attributed)', ...unattributedOf(breakdown, whole) }
  if (left.trust !== 0 || left.distrust !== 0) lines.push(left)
  if (lines.length === 0) return
  const columnsOf = (kind: keyof Amounts): Column<Line>[] =>
    lines.some((line) => line[kind] !== 0)
      ? [kind, { heading: ' share', cell: (line) => percent(line[kind], whole[kind]) }]
      : []
  printLine('')
  const columns = [{ heading, cell: ({ label }: Line) => label }, ...columnsOf('trust'), ...columnsOf('distrust')]
  printRows('', lines, columns, 'table')
}

function printPaths(kind: keyof Amounts, paths: readonly Path[], whole: number, labelOf: Label): void {
  if (paths.length === 0) return
  printLine('')
  printLine(`Strongest paths of ${kind}`)
  for (const { ids, amount } of paths) {
    const labels = ids.map(labelOf)
    const last = labels.pop()
    printLine(`${percent(amount, whole)}  ${labels.join(' -> ')} ${kind === 'trust' ? '->' : 'distrusts'} ${last}`)
  }
}

function printExplanation(explanation: ScoreExplanation, names: Names, self: string, top: number): void {
  const { subject, view, score, distrust, standing, errorBound, pin, through, raters, paths } = explanation
  const whole = { trust: score, distrust }
  const labelOf: Label = (id) => (id === self ? '(you)' : names.short(id))
  printLine(`${names.long(subject)}, in the ${view} view`)
  const figures = Object.entries({ score, distrust, standing }).map(([name, value]) => `${name} ${formatNumber(value)}`)
  printLine(`${figures.join(', ')}; error at most ${formatBound(errorBound)}`)
  const change = describeKeyChange(explanation, names)
  if (change) printLine(change)
  if (pin) {
    const cause = pin.value === 0 && !pin.cap ? ', by a pin or a negative rating' : ''
    printLine(`You have ${pin.cap ? 'capped' : 'pinned'} it at ${pin.value}${cause}.`)
  }
  if (explanation.evidence) printEvidence(explanation.evidence, top, labelOf)
  if (view !== 'local') {
    printBreakdown(view === 'personal' ? 'Through your trustee' : 'From the hub', through, whole, top, labelOf)
  }
  printBreakdown('Rated by', raters, whole, top, (id) => (id === subject ? '(as a start of the view)' : labelOf(id)))
  printPaths('trust', paths.trust, score, labelOf)
  printPaths('distrust', paths.distrust, distrust, labelOf)
  const left = unattributedOf(raters, whole)
  if (score === 0 && distrust === 0 && !pin && !change)
    notice('No one who is trusted in this view has rated that subject.')
  else if (Math.abs(left.trust) + Math.abs(left.distrust) > errorBound) {
    const causes = 'raters who are private, away or too many to fetch'
    notice(
      `What is not attributed comes from ${view === 'local' ? `a pin, a cap, the boundary, or ${causes}` : causes}.`,
    )
  }
}

export function addExplainCommand(program: Command): void {
  const command = nodeCommand(program, {
    name: 'explain',
    summary: 'show why a subject has its standing and its score',
    details:
      'The first tables add up to the evidence for and against the subject, and the others to its score and distrust.',
    names: true,
    examples: ['explain alice', 'explain 12D3KooW... --view global --paths 10', 'explain alice --json'],
  })
  addViewOptions(command)
    .argument('<subject>', 'a peer id, a nickname, or any text that has been rated')
    .option('--top <count>', `the rows of each table; JSON has all (default: ${DEFAULT_TOP})`, parseCount)
    .option('--paths <count>', 'how many paths of each kind (default: 5)', parseCount)
    .action(async (given: string, flags: ViewFlags & { top?: number; paths?: number }) => {
      const names = await Names.load(flags)
      const { pretrust, ...view } = await names.viewOf(flags)
      const hubs = pretrust && Object.entries(pretrust).map(([id, weight]) => `${id.replaceAll(',', '\\,')}=${weight}`)
      const query = { ...view, pretrust: hubs?.join(','), subject: names.subjectOf(given), paths: flags.paths }
      const explanation = await ask(flags, 'GET /v1/explanation', { query })
      if (flags.json) printJson(explanation)
      else printExplanation(explanation, names, (await ask(flags, 'GET /v1/id')).id, flags.top ?? DEFAULT_TOP)
    })
}
