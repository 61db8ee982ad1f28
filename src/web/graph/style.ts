import type { StylesheetJson } from 'cytoscape'

/** A canvas knows nothing of CSS, so the theme's colours are read out for it. */
function themed(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim()
}

export const FONT_PX = 11.5

/** Lengths are divided by the zoom: zooming in spreads the picture out, and leaves its marks the same size. */
export function styleSheet(zoom: number): StylesheetJson {
  const px = (length: number): number => length / zoom
  const [trust, distrust, neutral, text, surface] = ['trust', 'distrust', 'neutral', 'text', 'surface'].map(themed)
  const diameter = `mapData(radius, 0, 100, 0, ${px(200)})`
  return [
    {
      selector: 'node',
      style: {
        width: diameter,
        height: diameter,
        'background-color': `mapData(standing, 0, 1, ${neutral}, ${trust})`,
        'border-width': px(1.5),
        'border-color': surface,
        color: text,
        'font-family': themed('font'),
        'font-size': px(FONT_PX),
        'text-valign': 'bottom',
        'text-margin-y': px(4),
        'text-outline-color': surface,
        'text-outline-width': px(2),
        'overlay-opacity': 0,
      },
    },
    {
      selector: 'node[standing < 0]',
      style: { 'background-color': `mapData(standing, -1, 0, ${distrust}, ${neutral})` },
    },
    { selector: 'node.hub', style: { shape: 'round-hexagon' } },
    { selector: 'node.self', style: { 'border-color': text, 'border-width': px(2.5), 'font-weight': 'bold' } },
    { selector: 'node.labelled, node.pointed', style: { label: 'data(label)', 'z-index': 1 } },
    { selector: 'node.far', style: { 'background-opacity': 0.3, color: themed('muted') } },
    {
      selector: 'node.chosen, node.pointed',
      style: {
        'outline-width': px(2.5),
        'outline-offset': px(1),
        'outline-color': themed('focus'),
        'font-weight': 'bold',
        color: text,
        'z-index': 2,
      },
    },
    {
      selector: 'edge',
      style: {
        width: `mapData(share, 0, 1, ${px(0.7)}, ${px(3)})`,
        'curve-style': 'straight',
        'line-color': neutral,
        'line-opacity': 0.45,
        'target-arrow-color': neutral,
        'target-arrow-shape': 'triangle',
        'arrow-scale': px(0.6),
        events: 'no',
      },
    },
    { selector: 'edge.far', style: { 'line-opacity': 0.17 } },
    { selector: 'edge.near, edge.path', style: { 'line-color': trust, 'target-arrow-color': trust, 'z-index': 1 } },
    { selector: 'edge.path', style: { width: px(2.2), 'line-opacity': 0.95, 'arrow-scale': px(0.95), 'z-index': 2 } },
    {
      selector: 'edge.distrust',
      style: {
        'line-color': distrust,
        'target-arrow-color': distrust,
        'line-style': 'dashed',
        'line-dash-pattern': [px(4), px(3)],
      },
    },
  ]
}
