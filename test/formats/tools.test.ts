import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { scanRatings } from '../../src/api/federation/upload.js'
import { readEdges, readGraph, readRatings, readValues } from '../../src/formats/index.js'
import { dataFile } from '../support/data.js'
import { inChunks, ratingsOf } from '../support/read.js'
import { temporaryFolder } from '../support/temporary.js'

const EDGES = [
  [0, 1, 7],
  [0, 2, 2],
  [1, 2, 1.5],
  [2, 0, 9],
]
const json = JSON.stringify

/** One graph in the default layouts of common tools. */
function layouts(ids) {
  const rows = EDGES.map(([from, to, value]) => [ids[from], ids[to], value])
  const lines = (write, list = rows) => list.map((row, at) => `${write(row, at)}\n`).join('')
  const byPosition = (write) => lines(write, EDGES)
  const records = (names) => rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])))
  const columns = (names, wrap) =>
    json(Object.fromEntries(names.map((name, at) => [name, wrap(rows.map((row) => row[at]))])))
  const links = records(['source', 'target', 'weight'])
  const matrix = ids.map((_, from) => ids.map((_, to) => EDGES.find(([a, b]) => a === from && b === to)?.[2] ?? 0))
  const of = (id) => rows.filter(([from]) => from === id)
  const named = ids.map((id) => ({ name: String(id) }))
  const positions = EDGES.map(([source, target, value]) => ({ source, target, value }))
  const files = {
    'pandas, no header': lines((row, at) => [at, ...row]),
    'pandas, no index or names': `0,1,2\n${lines(String)}`,
    'pandas, sorted, with the value first': `,stars,buyer,seller\n${lines(([a, b, v], at) => [9 - 2 * at, v, a, b])}`,
    'a matrix': `,${ids}\n${lines((row, at) => [ids[at], ...row], matrix)}`,
    'a matrix with a corner and blanks': `who;${ids.join(';')}\n${lines((row, at) => [ids[at], ...row.map((v) => v || '')].join(';'), matrix)}`,
    "R's matrix": `"${ids.join('" "')}"\n${lines((row, at) => `"${ids[at]}" ${row.join(' ')}`, matrix)}`,
    "pandas' split matrix": json({ columns: ids, index: ids, data: matrix }),
    'a NetworkX edge list': lines(
      ([a, b, v]) => `${a} ${b} {'note': "it's {a: 1}", 'more': {'weight': 0}, 'weight': np.float64(${v})}`,
    ),
    'a NetworkX edge list with commas': lines(([a, b, v]) => `${a},${b},{'weight': ${v}, 'kind': 'x'}`),
    'a multiline adjacency list': `#\n# GMT\n#\n${ids.map((id) => `${id} ${of(id).length}\n${lines(([, b, v]) => `${b} {'weight': ${v}}`, of(id))}`).join('')}`,
    "NetworkX's edges as JSON": json(rows.map(([a, b, weight]) => [a, b, { weight }])),
    "NetworkX's adjacency data": json({
      directed: true,
      graph: [],
      nodes: ids.map((id) => ({ id })),
      adjacency: ids.map((id) => of(id).map(([, id, weight]) => ({ weight, id }))),
    }),
    Cytoscape: json({ data: [], elements: { nodes: [{ data: { id: 'x' } }], edges: links.map((data) => ({ data })) } }),
    "Cytoscape's flat list": json({ elements: [{ data: { id: 'x' } }, ...links.map((data) => ({ data }))] }),
    D3: json({ nodes: named, links: positions }),
    'D3 with the links first': json({ links: positions, nodes: named }),
    'D3 with ids': json({ nodes: ids.map((id) => ({ id })), links }),
    'D3 after a simulation': json({
      links: rows.map(([a, b, value]) => ({ source: { id: a, x: 1 }, target: { id: b }, value })),
    }),
    Gephi: `Source,Target,Type,Id,Label,timeset,Weight\n${lines(([a, b, v], at) => [a, b, 'Directed', at, '', '', v])}`,
    "Neo4j's import": `:END_ID,:TYPE,weight:float,who:START_ID\n${lines(([a, b, v]) => [b, 'RATES', v, a])}`,
    "APOC's CSV": `"_id","_labels","_start","_end","_type","weight"\n"1",":User",,,,\n${lines(([a, b, v]) => `,,"${a}","${b}","RATES","${v}"`)}`,
    "APOC's JSON": `{"type":"node","id":"1","labels":["User"],"properties":{}}\n${lines(([a, b, weight]) => json({ type: 'relationship', id: '0', label: 'RATES', properties: { weight }, start: { id: a }, end: { id: b } }))}`,
    GraphML: `<?xml version="1.0"?>\n<graphml><key id="n" for="node" attr.name="name"/><key id="w" for="edge" attr.name="weight"><default>7</default></key><graph edgedefault="directed">${lines((id, at) => `<node id="n${at}"><data key="n">${id}</data></node>`, ids)}${byPosition(([a, b, v]) => `<edge source="n${a}" target="n${b}">${v === 7 ? '' : `<data key="w">${v}</data>`}</edge>`)}</graph></graphml>`,
    GEXF: `<gexf><graph defaultedgetype="directed"><nodes>${lines((id) => `<node id="${id}" label="${id}"/>`, ids)}</nodes><edges>${lines(([a, b, v], at) => `<edge id="${at}" source="${a}" target="${b}" weight="${v}"/>`)}</edges></graph></gexf>`,
    GML: `Creator "x"\ngraph\n[ directed 1 comment "two\nlines ]"\n${lines((id, at) => `node [ id ${at} label "${String(id).replace('ë', '&#235;')}" graphics [ x 1 ] ]`, ids)}${byPosition(([a, b, v]) => `edge [ source ${a} target ${b} value ${v} ]`)}]`,
    Pajek: `*Network x\n*Vertices 3\n${lines((id, at) => `${at + 1} "${id}" 0.0 0.0 ellipse`, ids)}*Arcs\n${byPosition(([a, b, v]) => `${a + 1} ${b + 1} ${v}`)}`,
    DOT: `/* x */ strict digraph "" { edge [weight=7]; ${ids[0]} -> {${ids[1]} ${ids[2]}}\nsubgraph { ${lines(([a, b, v]) => `"${a}" -> "${b}" [weight=${v}];`, rows.slice(1))} } }`,
    LGL: ids.map((id) => `# ${id}\n${lines(([, b, v]) => `${b} ${v}`, of(id))}`).join(''),
    'a host graph': lines(([a, b, v]) => `1999|${a}|${b}\t${v}`),
  }
  for (const names of [
    ['source', 'target', 'weight'],
    ['buyer', 'seller', 'stars'],
    [0, 1, 2],
  ]) {
    const r = names.map((name) => (typeof name === 'number' ? `V${name + 1}` : name))
    const quoted = (cells, mark) => cells.map((cell) => (typeof cell === 'string' ? `"${cell}"` : cell)).join(mark)
    Object.assign(files, {
      [`to_csv of ${names}`]: `,${names}\n${lines((row, at) => [at, ...row])}`,
      [`to_csv twice of ${names}`]: `,Unnamed: 0,${names}\n${lines((row, at) => [at, at, ...row])}`,
      [`to_json of ${names}`]: columns(names, (cells) => ({ ...cells })),
      [`to_json by index of ${names}`]: json({ ...records(names) }),
      [`to_json split of ${names}`]: json({ columns: names, index: [0, 1, 2, 3], data: rows }),
      [`lists of ${names}`]: columns(names, (cells) => cells),
      [`write.csv of ${r}`]: `${quoted(['', ...r], ',')}\n${lines((row, at) => quoted([`${at + 1}`, ...row], ','))}`,
      [`write.csv2 of ${r}`]: `${quoted(['', ...r], ';')}\n${lines((row, at) => quoted([`${at + 1}`, ...row], ';').replace('.', ','))}`,
      [`write.table of ${r}`]: `${quoted(r, ' ')}\n${lines((row, at) => quoted([`${at + 1}`, ...row], ' '))}`,
      [`write.table with tabs of ${r}`]: `${r.join('\t')}\n${lines((row, at) => [at + 1, ...row].join('\t'))}`,
    })
  }
  return Object.entries(files)
}

describe.each([[['eve', 'ivo', 'zoë']], [[31, 45, 88]]])('with the ids %j', (ids) => {
  test.each(layouts(ids))('%s', async (_, text) => {
    const expected = EDGES.map(([from, to, value]) => `${ids[from]}>${ids[to]} ${value}`).join(', ')
    expect(await ratingsOf(text)).toBe(expected)
    expect(await ratingsOf(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toBe(expected)
    expect(await readRatings(Buffer.from(text), { defaultAuthor: String(ids[2]) })).toEqual([
      { subject: String(ids[0]), value: 9 },
    ])
  })
})

test.each([
  ['0 4 0\n0 0 6\n1 0 0', '0>1 4, 1>2 6, 2>0'],
  ['[[0,4,0],[0,0,6],[1,0,0]]', '0>1 4, 1>2 6, 2>0'],
  ['a,b,c\n0,4,0\n0,0,6\n1,0,0', 'a>b 4, b>c 6, c>a'],
  [',x,y\na,1,0\nb,0,2', 'a>x, b>y 2'],
  ['%%MatrixMarket matrix array real general\n2 2\n0\n3\n4\n0', '1>2 4, 2>1 3'],
  ['*Vertices 2\n*Matrix\n0 4\n3 0', '1>2 4, 2>1 3'],
  ['*Vertices 3\n*Arcslist\n1 2 3', '1>2, 1>3'],
  ['3 2 1\n2 5\n1 5 3 6\n2 6', '1>2 5, 2>1 5, 2>3 6, 3>2 6'],
  ['c roads\np sp 2 1\na 1 2 8', '1>2 8'],
  ['#x.py\n# GMT Mon\n# \n7 8 9\n8 9', '7>8, 7>9, 8>9'],
  ['{"a":{"b":{"0":{"weight":2},"1":{}}}}', 'a>b 3'],
  ['graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "a" ] edge [ source 0 target 1 ] ]', '0>1'],
  ['Who rates whom,,\n\n,a,b\na,0,2\nb,3,0', 'a>b 2, b>a 3'],
  ['{"from":{"0":1,"1":2},"to":{"1":3,"0":4}}', '1>4, 2>3'],
  ["a 1 \nb {'weight': 2} \nb 0 ", 'a>b 2'],
  ['"1999|a|b","2"\n \n"1999|b|a","3E+00"', 'a>b 2, b>a 3'],
  // These only look like the layouts above.
  ['1,2,5,100\n2,3,4,200\n3,1,2,300', '1>2 5, 2>3 4, 3>1 2'],
  ['a|1,b|2,3\nb|2,a|1,4', 'a|1>b|2 3, b|2>a|1 4'],
  ['0,1,2\n1,2,3\n2,0,4', '0>1 2, 1>2 3, 2>0 4'],
  ['1 2\n2 1', '1>2, 2>1'],
  ['2 1\n1 2', '1>2, 2>1'],
  ['v1,v2\nv3,v4', 'v1>v2, v3>v4'],
  ['V1,V2\nV3,V4', 'V1>V2, V3>V4'],
  ['# train\n1 2\n# test\n3 4', '1>2, 3>4'],
  ['auth|1\t7\nauth|2\t7', 'auth|1>7, auth|2>7'],
  ['graph,digraph\ndigraph,graph', 'digraph>graph, graph>digraph'],
  ['{"source":["target"],"x":["source","target"]}', 'source>target, x>source, x>target'],
  ['{"i":["j"],"j":["i"]}', 'i>j, j>i'],
  ['{"nodes":[{"id":1},{"id":0}],"links":[{"source":0,"target":1}]}', '0>1'],
])('%j is %s', async (text, expected) => {
  expect(await ratingsOf(text)).toBe(expected)
})

test.each([
  '{"directed":false,"links":[{"source":1,"target":2}]}',
  '{"links":[{"source":1,"target":2}],"directed":false}',
  '{"graph":{"directed":false,"edges":[{"source":1,"target":2}]}}',
  '{"options":{"type":"undirected"},"edges":[{"source":1,"target":2}]}',
  '{"edges":[{"source":1,"target":2,"undirected":true}]}',
  'Source,Target,Type\n1,2,Undirected',
  '% sym unweighted\n1 2',
  '# Undirected graph: x\n1\t2',
  '%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n1 2',
  '<graphml><graph edgedefault="undirected"><edge source="1" target="2"/></graph></graphml>',
  '<graphml><graph edgedefault="directed"><edge source="1" target="2" directed="false"/></graph></graphml>',
  '<gexf><graph><edges><edge source="1" target="2"/></edges></graph></gexf>',
  'graph [ edge [ source 1 target 2 ] ]',
  'graph { 1 -- 2 }',
  '*Vertices 2\n*Edges\n1 2',
  'p edge 2 1\ne 1 2',
])('every reader takes %j as undirected', async (text) => {
  const bytes = Buffer.from(text)
  expect(await ratingsOf(text)).toBe('1>2, 2>1')
  expect([...(await readGraph(bytes)).targets]).toEqual([1, 0])
  expect(await readRatings(bytes, { author: '2' })).toEqual([{ subject: '1', value: 1 }])
  const uploaded = []
  for await (const _ of scanRatings(bytes, {}, (author) => uploaded.push(author)));
  expect(uploaded).toEqual(['1', '2'])
  expect(await ratingsOf(text, { undirected: false })).toBe('1>2')
  expect(await ratingsOf(text, { undirected: true })).toBe('1>2, 2>1')
})

test('a table may mix directed and undirected rows', async () => {
  expect(await ratingsOf('Source,Target,Type\n1,2,Directed\n2,3,Undirected')).toBe('1>2, 2>3, 3>2')
})

test.each(['digraph { 1 -> 2; 3 }', '*Vertices 3\n*Arcs\n1 2', ',1,2,3\n1,0,1,0\n2,0,0,0\n3,0,0,0', '3 1\n2\n1\n\n'])(
  '%j keeps the node that has no edge',
  async (text) => expect((await readGraph(Buffer.from(text))).ids).toEqual(['1', '2', '3']),
)

test.each([',0\na,2\nb,3', ',id,score\n0,a,2\n1,b,3', ',who,much\n0,a,2\n1,b,3', '{"id":["a","b"],"value":[2,3]}'])(
  'the values in %j',
  async (text) => expect(Object.fromEntries(await readValues(Buffer.from(text)))).toEqual({ a: 2, b: 3 }),
)

test.each([
  ['<?xml version="1.0"?><svg/>', 'neither GraphML nor GEXF'],
  ['<!DOCTYPE g [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>', 'not valid XML'],
  ['<graphml>\n<graph>\n<edge source="a"/></graph></graphml>', 'line 3: The subject is missing'],
  ['<graphml><graph><edge source="a" target="b"/>', 'not valid XML'],
  ['graph [\nedge [ source 1 target 2 ]', 'cut short'],
  ['graph [\nedge [ source 1 target 2 weight NAN ]\n]', 'line 2: The value "NAN"'],
  ['digraph {\na -> ;\n}', 'line 2: This DOT cannot be read'],
  ['*Vertices 2\n*Arcs\n1 3', 'line 3: "3" is not a vertex'],
  ["a 2\nb {'weight': 1}", 'cut short'],
  ["Ann Lee Bob {'weight': 1}", 'is not two ids'],
  [',a,b,c\na,0,lots,0\nb,1,0,0\nc,1,0,0', 'line 2: The value "lots"'],
  [',a,b\na,0,2\nb,3,0\nTotal,3,2', 'row of totals'],
  ['stars,seller,buyer,\n5,20,10,0\n3,30,20,1', 'has 4 cells'],
  ['DL n=2\nformat=edgelist1', 'UCINET'],
  ['nodedef>name VARCHAR\na', 'GDF'],
  ['%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 3', 'skew-symmetric'],
])('refuses %j', async (text, reason) => {
  await expect(ratingsOf(text)).rejects.toThrow(reason)
})

test.each([
  [
    'GraphML',
    (rows) => `<graphml><graph>${rows.map((id) => `<edge source="${id}" target="ë"/>`).join('')}</graph></graphml>`,
  ],
  ['GML', (rows) => `graph [ directed 1\n${rows.map((id) => `edge [ source "${id}" target "ë" ]\r\n`).join('')}]`],
  ['columns of JSON', (rows) => json({ source: rows, target: rows.map(() => 'ë') })],
])('%s longer than a row may be loses nothing', async (_, write) => {
  const ids = Array.from({ length: 20_000 }, (_, at) => `é${at}`.padEnd(220, 'x'))
  const edges = await readEdges(inChunks(Buffer.from(write(ids)), 300_001))
  expect(edges.map(({ from, to }) => from + to).join()).toBe(ids.map((id) => `${id}ë`).join())
})

test('a column of values alone is not read as ids', async () => {
  await expect(readRatings(Buffer.from('value\n1.5\n-2'))).rejects.toThrow('No column gives the subject')
})

test('a name settles what the content cannot', async () => {
  const file = join(temporaryFolder(), 'ring.adjlist')
  writeFileSync(file, '5 6 7\n6 7 5\n')
  expect((await readEdges(file)).map(({ to }) => to)).toEqual(['6', '7', '7', '5'])
})

test('the sample files beside the public data sets', async (context) => {
  const folder = dataFile('../inputs')
  context.skip(!existsSync(folder), 'the sample files are missing')
  const numbers = '10>20 5, 20>30 3, 30>10 4'
  const names = 'ann>bob 5, bob>cy 3'
  const read = {}
  for (const name of readdirSync(folder))
    if (name !== 'README.md') read[name] = await ratingsOf({ path: join(folder, name) })
  expect(read).toMatchObject({
    'pandas-index.csv': numbers,
    'pandas-unnamed-columns.csv': names,
    'pandas-to-json.json': numbers,
    'columns.json': `${names}, cy>ann 4`,
    'undirected-node-link.json': 'ann>bob, bob>ann, bob>cy, cy>bob',
    'd3-positions.json': 'ann>bob 5',
    'neo4j.csv': numbers,
    'networkx.edgelist': names,
    'labelled-matrix.csv': `${names}, cy>ann 4`,
    'bars-and-tab.tsv': 'a.example>b.example 2, b.example>c.example, c.example>a.example 2',
    'numeric.adjlist': '1>2, 1>3, 2>3, 3>1',
    'igraph.lgl': 'ann>bob 5, ann>cy, bob>cy 2',
    'metis.graph': '1>2, 1>3, 2>1, 2>3, 3>1, 3>2, 3>4, 4>3',
    'graph.gml': '1>2',
    'pajek.net': 'ann>bob 5',
    'graph.dot': 'ann>bob, bob>cy',
  })
})
