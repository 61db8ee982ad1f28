import { readEdges } from '../../formats/index.js'
import { predictionTest } from '../../rank/evaluation/index.js'
import { outputFormatOf, readOptionsOf } from '../options/index.js'
import { notice, printJson, printRows } from '../output/index.js'
import type { EvaluateFlags } from './evaluate-flags.js'
import { loadPretrust } from './load.js'

export async function runPrediction(file: string, flags: EvaluateFlags): Promise<void> {
  const {
    damping,
    prior,
    halfLife: halfLifeMs,
    standing,
    fade: fadeDays,
    fakeAccounts,
    fakeRaters,
    slices,
    goodAbove,
    seed,
  } = flags
  const pretrust = await loadPretrust(flags)
  const edges = await readEdges(file, readOptionsOf(flags))
  const model = { pretrust, damping, prior, halfLifeMs, standing, fadeDays }
  const report = predictionTest(edges, { ...model, fakeAccounts, fakeRaters, slices, goodAbove, seed })
  if (fadeDays !== undefined && report.method === 'hold-out')
    notice('The ratings have no dates that differ, so the fade has no effect.')
  const format = outputFormatOf(flags)
  if (format === 'json') return printJson(report)
  const rows = (Object.keys(report.auc) as (keyof typeof report.auc)[]).map((predictor) => ({
    predictor,
    auc: report.auc[predictor],
    aucWithFakes: report.aucWithFakes?.[predictor],
  }))
  printRows(
    'predictors',
    rows,
    report.aucWithFakes ? ['predictor', 'auc', 'aucWithFakes'] : ['predictor', 'auc'],
    format,
  )
  const method =
    report.method === 'time' ? 'from the ratings before them' : 'after holding them out, as there are no times'
  notice(`Predicted ${report.predicted} ratings, ${report.bad} of them bad, ${method}. An AUC of 0.5 is chance.`)
  if (report.aucWithFakes) notice(`In the second run, ${report.fakeAccounts} fake accounts praised the badly rated.`)
}
