import { render } from 'preact'
import { App } from './components/app.js'
import { goLive } from './live.js'
import { followLink } from './session.js'

void followLink()
addEventListener('hashchange', followLink)
goLive()
render(<App />, document.getElementById('app') as HTMLElement)
