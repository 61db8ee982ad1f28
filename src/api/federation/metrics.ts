import { type FederationStatus, MEMBER_STATES } from '../../federation/status.js'
import type { Metric } from '../metrics.js'

/** The metrics that a member adds to those of any daemon. */
export function federationMetrics(status: FederationStatus): Metric[] {
  const { members, ratings, errorBound, converged, refused, traffic } = status
  return [
    [
      'trustmesh_federation_members',
      "The federation's members",
      MEMBER_STATES.map((state) => [{ state }, members.filter((member) => member.state === state).length]),
    ],
    ['trustmesh_federation_ratings', 'Ratings that this member holds', ratings],
    ['trustmesh_federation_error_bound', "The bound on the federation's L1 error", errorBound],
    ['trustmesh_federation_converged', '1 when all members are at rest, within the tolerance', Number(converged)],
    ['trustmesh_federation_refused_total', 'Frames refused', refused],
    [
      'trustmesh_federation_bytes_total',
      'Bytes exchanged with other members',
      [
        [{ direction: 'sent' }, traffic.bytesSent],
        [{ direction: 'received' }, traffic.bytesReceived],
      ],
    ],
  ]
}
