import cytoscape, { type Core, type EventObjectNode } from 'cytoscape'
import { Layout } from './layout.js'
import type { Scene, SceneNode } from './scene.js'
import { FONT_PX, styleSheet } from './style.js'

const MAX_LABEL_CHARACTERS = 20
const RESTYLE_DELAY_MS = 80
const PRIORITIES = { chosen: 4, near: 2, plain: 0, far: 0 }

function shorten(label: string): string {
  const characters = [...label]
  return characters.length > MAX_LABEL_CHARACTERS ? `${characters.slice(0, MAX_LABEL_CHARACTERS - 1).join('')}…` : label
}

/** Draws scenes on a 2D canvas, so it needs no WebGL. Elements are named by number, never by a subject's text. */
export class Drawing {
  private readonly cy: Core
  private readonly layout = new Layout()
  private readonly resizes: ResizeObserver
  private scene: Scene = { nodes: [], edges: [] }
  private restyleTimer: ReturnType<typeof setTimeout> | undefined

  constructor(container: HTMLElement, onChoose: (id: string | undefined) => void) {
    const cy = cytoscape({
      container,
      style: styleSheet(1),
      minZoom: 1,
      maxZoom: 6,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
    })
    this.cy = cy
    cy.on('tap', ({ target }) => onChoose(target === cy ? undefined : target.data('subject')))
    cy.on('mouseover mouseout', 'node', ({ target, type }: EventObjectNode) => {
      target.toggleClass('pointed', type === 'mouseover')
      container.classList.toggle('pointing', type === 'mouseover')
    })
    cy.on('zoom', () => {
      clearTimeout(this.restyleTimer)
      this.restyleTimer = setTimeout(() => this.restyle(), RESTYLE_DELAY_MS)
    })
    this.resizes = new ResizeObserver(() => {
      cy.resize()
      this.show(this.scene)
    })
    this.resizes.observe(container)
  }

  show(scene: Scene): void {
    this.scene = scene
    if (scene.nodes.length === 0) return void this.cy.elements().remove()
    const discs = this.layout.place(scene, this.cy.width(), this.cy.height())
    const numbers = new Map(scene.nodes.map(({ id }, i) => [id, `n${i}`]))
    this.cy.batch(() => {
      this.cy.elements().remove()
      this.cy.add([
        ...scene.nodes.map(({ id, label, standing, isSelf, isHub, emphasis }, i) => ({
          data: { id: numbers.get(id), subject: id, label: shorten(label), standing, radius: discs[i].radius },
          position: { x: discs[i].x, y: discs[i].y },
          classes: [emphasis, isSelf && 'self', isHub && 'hub'].filter(Boolean).join(' '),
        })),
        ...scene.edges.map(({ from, to, share, isDistrust, emphasis }, i) => ({
          data: { id: `e${i}`, source: numbers.get(from), target: numbers.get(to), share },
          classes: isDistrust ? `${emphasis} distrust` : emphasis,
        })),
      ])
      this.chooseLabels()
    })
  }

  /** After a change of theme or zoom. */
  restyle(): void {
    this.cy.style(styleSheet(this.cy.zoom()))
    this.cy.batch(() => this.chooseLabels())
  }

  zoomBy(factor: number): void {
    const cy = this.cy
    cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } })
  }

  fit(): void {
    this.cy.viewport({ zoom: 1, pan: { x: 0, y: 0 } })
  }

  destroy(): void {
    clearTimeout(this.restyleTimer)
    this.resizes.disconnect()
    this.cy.destroy()
  }

  /** Labels the subjects that matter most, and then any whose label covers nothing. */
  private chooseLabels(): void {
    const priorityOf = ({ emphasis, isSelf, score, distrust }: SceneNode): number =>
      PRIORITIES[emphasis] + (isSelf ? 2 : Math.min(1, Math.abs(score) + distrust))
    const marks = this.scene.nodes.map((node, i) => {
      const element = this.cy.getElementById(`n${i}`)
      const { x, y } = element.renderedPosition()
      const radius: number = element.data('radius')
      const halfWidth = 0.3 * FONT_PX * element.data('label').length + 2
      return {
        element,
        priority: priorityOf(node),
        disc: { x, y, halfWidth: 0.8 * radius, halfHeight: 0.8 * radius },
        label: { x, y: y + radius + 4 + FONT_PX / 2, halfWidth, halfHeight: FONT_PX / 2 + 1 },
      }
    })
    const [discs, labels] = [marks.map(({ disc }) => disc), [] as (typeof marks)[number]['label'][]]
    for (const { element, priority, label } of marks.sort((a, b) => b.priority - a.priority)) {
      const isCovered = (box: typeof label): boolean =>
        Math.abs(box.x - label.x) < box.halfWidth + label.halfWidth &&
        Math.abs(box.y - label.y) < box.halfHeight + label.halfHeight
      const fits = !labels.some(isCovered) && (priority >= PRIORITIES.near || !discs.some(isCovered))
      element.toggleClass('labelled', fits)
      if (fits) labels.push(label)
    }
  }
}
