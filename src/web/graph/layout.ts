import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force'
import { edgeKey, type Scene } from './scene.js'

export interface Point {
  x: number
  y: number
}

export interface Disc extends Point {
  radius: number
}

interface Body extends Point {
  id: string
  fx?: number
  fy?: number
}

const MARGIN = { x: 44, top: 30, bottom: 38 }

/** Area follows score, above a least size that can still be seen and hit. */
function radiiOf({ nodes }: Scene, roomPerNode: number): number[] {
  const largest = Math.max(...nodes.map(({ score }) => Math.abs(score))) || 1
  const most = Math.min(26, 0.36 * Math.sqrt(roomPerNode))
  const least = Math.min(5, most / 3.5)
  return nodes.map(({ score, isSelf }) =>
    Math.max(least + (most - least) * Math.sqrt(Math.abs(score) / largest), isSelf ? 9 : 0),
  )
}

/** A force layout that keeps what it has placed, so that a live picture stays calm. */
export class Layout {
  private bodies = new Map<string, Body>()
  private edges = new Set<string>()

  /** Positions in pixels, for a frame of this size. */
  place(scene: Scene, width: number, height: number): Disc[] {
    const bodies = this.arrange(scene)
    const radii = radiiOf(scene, (width * height) / bodies.length)
    const stretch = (axis: 'x' | 'y', start: number, end: number): ((body: Body) => number) => {
      const values = bodies.map((body) => body[axis])
      const [low, high] = [Math.min(...values), Math.max(...values)]
      // A handful of subjects stays together in the middle.
      const scale = Math.min(3, Math.max(end - start, 1) / (high - low || 1))
      return (body) => (start + end) / 2 + (body[axis] - (low + high) / 2) * scale
    }
    const [toX, toY] = [stretch('x', MARGIN.x, width - MARGIN.x), stretch('y', MARGIN.top, height - MARGIN.bottom)]
    const discs = bodies.map((body, i) => ({ x: toX(body), y: toY(body), radius: radii[i] }))
    const spacing = forceCollide<Disc>(({ radius }) => radius + Math.min(9, radius))
    forceSimulation(discs).stop().force('spacing', spacing).tick(20)
    return discs.map(({ x, y, radius }) => ({ x, y, radius }))
  }

  private arrange({ nodes, edges }: Scene): Body[] {
    const known = this.bodies
    const fresh =
      nodes.filter(({ id }) => !known.has(id)).length + edges.filter((edge) => !this.edges.has(edgeKey(edge))).length
    const isMinor = fresh < (nodes.length + edges.length) / 5
    const bodies = nodes.map(({ id }, i): Body => {
      const old = known.get(id)
      if (old) return { id, x: old.x, y: old.y, ...(isMinor && { fx: old.x, fy: old.y }) }
      const rater = known.get(edges.find(({ from, to }) => to === id && known.has(from))?.from ?? '')
      // The golden angle spreads newcomers evenly, and the same way each time.
      const [distance, angle] = [rater ? 30 : 14 * Math.sqrt(i), 2.39996 * i]
      return { id, x: (rater?.x ?? 0) + distance * Math.cos(angle), y: (rater?.y ?? 0) + distance * Math.sin(angle) }
    })
    if (bodies.some(({ fx }) => fx === undefined)) {
      const links = edges.map(({ from, to, share, isDistrust }) => ({ source: from, target: to, share, isDistrust }))
      const springs = forceLink<Body, (typeof links)[number]>(links)
        .id(({ id }) => id)
        .distance(({ isDistrust }) => (isDistrust ? 130 : 50))
        .strength(({ share, isDistrust }) => (isDistrust ? 0.02 : 0.04 + 0.3 * share))
      forceSimulation(bodies)
        .stop()
        .alphaDecay(0.035)
        .force('springs', springs)
        .force('charge', forceManyBody().strength(-170))
        .force('x', forceX().strength(0.09))
        .force('y', forceY().strength(0.09))
        .tick(160)
    }
    this.bodies = new Map(bodies.map((body) => [body.id, body]))
    // Minor changes add up until they are worth a new layout.
    if (!isMinor) this.edges = new Set(edges.map(edgeKey))
    return bodies
  }
}
