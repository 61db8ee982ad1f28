import type { JSX } from 'preact'
import { printable } from '../../errors.js'
import { token } from '../api.js'
import { status } from '../data.js'
import { link, taskFault } from '../live.js'
import { subject } from '../place.js'
import { isSigningIn, signInFault } from '../session.js'
import { Connections } from './connections.js'
import { GraphCard } from './graph-card.js'
import { Header } from './header.js'
import { Copyable } from './parts.js'
import { SubjectCard } from './subject-card.js'
import { Summary } from './summary.js'
import { TableCard } from './table-card.js'

function SignIn(): JSX.Element {
  return (
    <main class="card sign-in">
      <img src="ui/icon.svg" alt="" width="48" height="48" />
      <h1>Sign in to trustmesh</h1>
      {signInFault.value && (
        <p class="fault" role="alert">
          {signInFault.value}
        </p>
      )}
      <p>Run this where the daemon runs, and open the link that it prints.</p>
      <Copyable text="trustmesh ui" what="the command" />
      <p class="hint">A session ends when the daemon stops, or after a week.</p>
    </main>
  )
}

function Alerts(): JSX.Element {
  const fault =
    link.value === 'lost' ? 'The daemon does not answer, so this may be out of date. Trying again…' : status.fault.value
  const dismiss = (): void => {
    taskFault.value = undefined
  }
  return (
    <div class="alerts" role="alert">
      {fault && <p>{fault}</p>}
      {status.data.value?.warnings?.map((warning) => (
        <p key={warning}>{printable(warning)}</p>
      ))}
      {taskFault.value && (
        <p>
          Work in the background failed: {printable(taskFault.value)}
          <button type="button" onClick={dismiss}>
            Dismiss
          </button>
        </p>
      )}
    </div>
  )
}

export function App(): JSX.Element | null {
  if (isSigningIn.value) return null
  if (token.value === undefined) return <SignIn />
  return (
    <>
      <Header />
      <Alerts />
      <main class="board">
        <Summary />
        <TableCard />
        <GraphCard />
        {subject.value === undefined ? <Connections /> : <SubjectCard key={subject.value} id={subject.value} />}
      </main>
    </>
  )
}
