// Tells a file's format from its first bytes and its name. Only the table parser is loaded before it is needed.
import { isNumber } from './numbers.js'
import type { ReadOptions } from './options.js'
import { choosesIds, fault, type Parser, type ParserContext } from './row.js'
import { TableParser } from './table/parser.js'

/** The formats that a flag can name, and those that only their content shows. */
type Format =
  | NonNullable<ReadOptions['inputFormat']>
  | 'networkx'
  | 'multiline-adjacency'
  | 'dense-matrix-market'
  | 'dimacs'
  | 'host-links'

const SAMPLE_BYTES = 2 ** 14
const COMMENTS = /^(?:\s|(?:```|\/\/|#|%).*[\r\n]|\/\*(?:[^*]|\*(?!\/))*\*\/)*/
const JSON_START = /^(?:\{\s*(?:["'}/]|\w+:|$)|\[\s*(?:[[{"'\]/]|-?\d+\s*(?:,|\]\s*$)|$))/
/** How each format begins, after any comments. No table begins so. */
const SIGNATURES: [Format, RegExp][] = [
  ['graphml', /^(?=<).*<graphml[\s>]/s],
  ['gexf', /^(?=<).*<gexf[\s>]/s],
  ['gml', /^(?:(?:Creator|Version)\s.*\s+){0,2}graph\s*\[/],
  ['dot', /^(?:strict\s+)?(?:di)?graph(?:\s*"[^"]*"|\s+[^\s{,;"]+)?\s*\{(?!['}])/i],
  ['pajek', /^\*(?:network\b.*[\r\n]+(?:%.*[\r\n]+)*\*)?vertices\s+\d/i],
  ['dimacs', /^(?:c(?: .*)?[\r\n]+)*p [a-z]+ +\d+ +\d+\s+(?:c(?: .*)?[\r\n]+)*[aen] \d/],
  ['multiline-adjacency', /^(?:.+[ \t,;]0[ \t]*[\r\n]+)*[^\r\n{]+[ \t,;]\d+[ \t]*[\r\n]+[^\r\n{]+[ \t,;]\{['}]/],
  ['networkx', /^[^\r\n{"]+[ \t,;|]\{(?:'.*)?\}[ \t]*(?:[\r\n]|$)/],
]
/** A line of a web archive's host graph: an optional year, the author, the subject and a count. */
const HOST_LINK = /^"?(\d{4}\|)?([^|\t,;"]+)\|([^|\t,;"]+)"?[\t,;]"?([^|\t"]*?)"?[,;]?$/
const EXPORT_EDGES = 'Open it in the program that wrote it, and export its edges as CSV or GraphML'
const UNREAD: [RegExp, string][] = [
  [/^<(?:\?xml|!doctype|!--)/i, 'It is XML, but neither GraphML nor GEXF. Save or export it as CSV'],
  [/^dl[\s,]+n\s*=\s*\d/i, `It is a UCINET DL file. ${EXPORT_EDGES}`],
  [/^nodedef>/i, `It is a GDF file. ${EXPORT_EDGES}`],
  [/^LEDA\.GRAPH\s/, `It is a LEDA graph. ${EXPORT_EDGES}`],
  [/^\(tlp\s/, `It is a Tulip file. ${EXPORT_EDGES}`],
  [/^\*node data\s/i, `It is a VNA file. ${EXPORT_EDGES}`],
]

/** `# author`, then lines of `subject [value]`, where some subject is an author too. */
function looksLikeLgl(lines: readonly string[]): boolean {
  if (!lines[0]?.startsWith('# ') || !lines.every((line) => /^(?:# \S+|[^\s,;|]+(?: [-+.\de]+)?|)$/.test(line)))
    return false
  const authors = new Set(lines.filter((line) => line[0] === '#').map((line) => line.slice(2)))
  return authors.size > 1 && lines.some((line) => authors.has(line.split(' ')[0]))
}

/** Most lines are `year|author|subject` and a count. With no year, some subject must be an author too. */
function looksLikeHostLinks(lines: readonly string[]): boolean {
  const filled = lines.slice(0, 64).filter((line) => /\w/.test(line))
  const rows = filled.flatMap((line) => [HOST_LINK.exec(line.trim())].filter((row) => row !== null))
  if (
    2 * rows.length <= Math.min(filled.length, 4) ||
    filled.filter((line) => line.includes('|')).length > 2 * rows.length
  )
    return false
  if (2 * rows.filter((row) => isNumber(row[4])).length <= rows.length) return false
  const authors = new Set(rows.map((row) => row[2]))
  return rows.every((row) => row[1]) || rows.some((row) => authors.has(row[3]))
}

/** The counts of nodes and edges, then each node's neighbours on a line of their own, with every edge at both ends. */
function looksLikeMetis(lines: readonly string[], isWhole: boolean, isNamedSo: boolean): boolean {
  const top = lines.find((line) => line[0] !== '%') ?? ''
  if (!/^\s*[1-9]\d*\s+\d/.test(top)) return false
  const [first = '', ...rest] = lines.filter((line) => line[0] !== '%').map((line) => line.trim())
  if (!/^\d+\s+\d+(?:\s+[01]{1,3}(?:\s+\d+)?)?$/.test(first) || !rest.every((line) => /^[\d\s]*$/.test(line)))
    return false
  const [nodeCount, edgeCount, code = 0] = first.split(/\s+/).map(Number)
  if (!isNamedSo && nodeCount < rest.findLastIndex(Boolean) + 1) return false
  const rows = rest.map((line) => (line === '' ? [] : line.split(/\s+/).map(Number)))
  const widths = new Set(rows.map((row) => row.length).filter(Boolean))
  if (isNamedSo && (widths.size > 1 || Math.max(...widths) > 4)) return true
  if (code > 1) return isNamedSo && (rows.length >= nodeCount || !isWhole)
  const lists = code === 1 ? rows.map((row) => row.filter((_, at) => at % 2 === 0)) : rows
  const isListedBack = (to: number, from: number): boolean =>
    to >= 1 && to <= nodeCount && to !== from && (to > lists.length || lists[to - 1].includes(from))
  if (!lists.every((list, at) => list.every((to) => isListedBack(to, at + 1)))) return false
  const ends = lists.flat()
  return isWhole
    ? ends.length === 2 * edgeCount && edgeCount > 0
    : isNamedSo || (widths.size > 1 && ends.some((to) => to <= lists.length))
}

/** The formats that could also be read as a table, each with what a notice calls it. */
function guessFormat(extension: string, text: string, isWhole: boolean): [Format, string] | undefined {
  const lines = text.split(/\r\n?|\n/)
  if (!isWhole || lines.at(-1) === '') lines.pop()
  if (extension === 'adjlist' || /^#.*\s+# GMT .*\s+#/.test(text)) {
    return ['adjacency', 'an adjacency list, with each edge one way unless you add --undirected']
  }
  if (extension === 'lgl' || looksLikeLgl(lines))
    return ['lgl', 'LGL, with each edge one way unless you add --undirected']
  if (extension === 'metis' || looksLikeMetis(lines, isWhole, extension === 'graph')) return ['metis', 'a METIS graph']
  return looksLikeHostLinks(lines) ? ['host-links', 'rows of author|subject and a count'] : undefined
}

function formatOf(path: string, head: Buffer, isLast: boolean, { schema, options, notice }: ParserContext): Format {
  const { inputFormat, delimiter, header, skipLines = 0 } = options
  const extension = /\.(\w+)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? ''
  let text = head.toString('latin1', 0, SAMPLE_BYTES)
  if (skipLines > 0)
    text = text
      .split(/\r\n?|\n/)
      .slice(skipLines)
      .join('\n')
  const start = text.replace(COMMENTS, '')
  const isJson = !delimiter && (/^(?:jsonl?|ndjson)$/.test(extension) || JSON_START.test(start))
  // JSON has adjacency lists and matrices of its own.
  if (inputFormat) return isJson && (inputFormat === 'adjacency' || inputFormat === 'matrix') ? 'json' : inputFormat
  if (isJson) return 'json'
  const signed = schema.hasFlags ? SIGNATURES.find(([, pattern]) => pattern.test(start)) : undefined
  if (signed) return signed[0]
  const unread = UNREAD.find(([pattern]) => pattern.test(start))
  if (unread) throw fault(unread[1])
  if (!schema.hasFlags) return 'table'
  if (/^%%MatrixMarket.* (?:complex|skew-symmetric)/i.test(text)) {
    throw fault('It is a complex or skew-symmetric Matrix Market file. Save it as a real, general matrix')
  }
  if (/^%%MatrixMarket.*\barray/i.test(text)) return 'dense-matrix-market'
  if (header !== undefined || choosesIds(options)) return 'table'
  const guess = guessFormat(extension, text, isLast && head.length <= SAMPLE_BYTES)
  if (!guess || (delimiter && guess[0] !== 'adjacency')) return 'table'
  notice(`Reading it as ${guess[1]}. If it is a table of ratings, add --input-format table`)
  return guess[0]
}

/** The parser for a file that starts with `head`. `path` is empty where the file has no name. */
export async function createParser(
  path: string,
  head: Buffer,
  isLast: boolean,
  context: ParserContext,
): Promise<Parser> {
  const format = formatOf(path, head, isLast, context)
  switch (format) {
    case 'table':
    case 'matrix':
      return new TableParser(context)
    case 'adjacency':
      return new TableParser({ ...context, options: { ...context.options, inputFormat: format } })
    case 'json':
      return new (await import('./json/parser.js')).JsonParser(context)
    case 'graphml':
    case 'gexf':
      return new (await import('./graphs/xml.js')).XmlParser(context)
    case 'dot':
      return new (await import('./graphs/dot.js')).DotParser(context)
    case 'gml':
      return new (await import('./graphs/gml.js')).GmlParser(context)
    case 'pajek':
      return new (await import('./graphs/pajek.js')).PajekParser(context)
    case 'metis':
      return new (await import('./graphs/metis.js')).MetisParser(context)
    case 'dense-matrix-market':
      return new (await import('./graphs/matrix-market.js')).DenseMatrixParser(context)
    case 'networkx':
      return new (await import('./graphs/networkx.js')).EdgeListParser(context)
    case 'multiline-adjacency':
      return new (await import('./graphs/networkx.js')).MultilineParser(context)
    case 'lgl':
      return new (await import('./graphs/lists.js')).LglParser(context)
    case 'dimacs':
      return new (await import('./graphs/lists.js')).DimacsParser(context)
    case 'host-links':
      return new (await import('./graphs/lists.js')).HostLinksParser(context, HOST_LINK)
  }
}
