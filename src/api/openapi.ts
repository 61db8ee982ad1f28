import { VERSION } from '../node/version.js'
import type { AnyRoute, RouteTable } from './route.js'

const PATH_PARAMETER = /:(\w+)/g

const ERROR = {
  description: 'An error, with a message that names its cause',
  content: {
    'application/json': {
      schema: {
        type: 'object',
        properties: { message: { type: 'string' }, code: { type: 'string' } },
        required: ['message'],
      },
    },
  },
}

function describeRoute(method: string, path: string, route: AnyRoute): object {
  const body = route.body ?? route.rawBody
  const schema = route.reply ?? (route.replyType && { type: 'string' })
  const content = schema && { [route.replyType ?? 'application/json']: { schema } }
  const words = path.replace(/^\/(basic\/)?v1/, '$1').match(/[a-z\d]+/gi) ?? []
  return {
    operationId: method + words.map((word) => word[0].toUpperCase() + word.slice(1)).join(''),
    summary: route.summary,
    security: route.open ? [] : undefined,
    parameters: [
      ...[...path.matchAll(PATH_PARAMETER)].map(([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(route.query?.properties ?? {}).map(([name, { description, ...schema }]) => ({
        name,
        in: 'query',
        description,
        required: route.query?.required?.includes(name) ?? false,
        schema,
      })),
    ],
    requestBody: body && { required: true, content: { 'application/json': { schema: body } } },
    responses: {
      ...Object.fromEntries((route.statuses ?? [200]).map((status) => [status, { description: 'Success', content }])),
      default: ERROR,
    },
  }
}

export function describeRoutes(table: RouteTable): object {
  const paths: Record<string, Record<string, object>> = {}
  for (const [name, route] of Object.entries(table)) {
    const [method, path] = name.split(' ')
    const template = path.replace(PATH_PARAMETER, '{$1}')
    paths[template] = { ...paths[template], [method.toLowerCase()]: describeRoute(method.toLowerCase(), path, route) }
  }
  return {
    openapi: '3.1.0',
    info: { title: 'trustmesh', version: VERSION },
    security: [{ bearer: [] }, { apiKey: [] }],
    components: {
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        apiKey: { type: 'apiKey', in: 'header', name: 'API-Key' },
      },
    },
    paths,
  }
}
