import { printable } from '../../errors.js'
import { formatCell, type Table } from './scenario.js'

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const COLOURS = ['#d55e00', '#0072b2', '#e69f00', '#56b4e9', '#009e73', '#cc79a7', '#222222', '#999999']
const WIDTH = 640
const MARGIN = 12
const LABEL_WIDTH = 170
const VALUE_WIDTH = 60
const LINE = 20
const BAR = 11
const CHARACTER_WIDTH = 6.5

function escaped(content: string): string {
  return printable(content).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${Math.round(x)}" y="${y}"${attributes}>${escaped(content)}</text>`
}

function box(x: number, y: number, width: number, column: number): string {
  const fill = COLOURS[column % COLOURS.length]
  return `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${BAR - 1}" fill="${fill}"/>`
}

/** Draws a table as groups of bars, from `top` down. Returns where it ends. */
function drawTable({ title, unit, columns, rows }: Table, top: number, parts: string[]): number {
  let y = top + LINE
  parts.push(text(MARGIN, y, title, ' font-size="14" font-weight="bold"'))
  let x = WIDTH
  columns.forEach((column, i) => {
    const width = 2 * BAR + CHARACTER_WIDTH * column.length
    if (x + width > WIDTH) [x, y] = [MARGIN, y + LINE]
    parts.push(box(x, y - BAR + 2, BAR - 1, i), text(x + BAR + 2, y, column))
    x += width
  })
  const values = rows.flatMap((row) => row.values.map((value) => value ?? 0))
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)]
  const scale = (WIDTH - LABEL_WIDTH - VALUE_WIDTH) / (most - least || 1)
  const zero = LABEL_WIDTH - least * scale
  for (const row of rows) {
    y += BAR
    parts.push(text(MARGIN, y + BAR - 2, row.label))
    row.values.forEach((value, i) => {
      if (value === null) return
      const [from, to] = [zero + Math.min(value, 0) * scale, zero + Math.max(value, 0) * scale]
      parts.push(
        box(from, y, Math.max(to - from, 0.5), i),
        text(to + 4, y + BAR - 2, formatCell(value, unit), ' font-size="10"'),
      )
      y += BAR
    })
  }
  return y + MARGIN
}

export function chartOf(tables: readonly Table[]): string {
  const parts: string[] = []
  const height = tables.reduce((top, table) => drawTable(table, top, parts), 0)
  const size = `width="${WIDTH}" height="${height}"`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="sans-serif" font-size="12">`,
    `<title>${escaped(tables.map(({ title }) => title).join('; '))}</title>`,
    `<rect ${size} fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n')
}
