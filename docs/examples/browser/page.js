import { createNode } from 'trustmesh'

/** Things and friends are both subjects. This tells them apart. */
const THING = 'thing:'
const $ = (id) => document.getElementById(id)
const visitor = Number(new URLSearchParams(location.search).get('visitor')) || 1

/** Names come from other people, so they go into the page as text, never as HTML. */
function element(tag, ...children) {
  const made = document.createElement(tag)
  made.append(...children)
  return made
}

function showError(error) {
  $('error').textContent = error.message
}

function button(label, isPressed, onclick) {
  return Object.assign(element('button', label), { ariaPressed: isPressed, onclick: () => onclick().catch(showError) })
}

function onSubmit(form, handle) {
  form.inert = false
  form.onsubmit = (event) => {
    event.preventDefault()
    $('error').textContent = ''
    handle(form.elements, event.submitter).then(() => form.reset(), showError)
  }
}

async function render(node) {
  const [{ scores }, { edges }, ratings, nicknames] = await Promise.all([
    node.scores(),
    node.graph(),
    node.ratings(),
    node.nicknames(),
  ])
  const mine = new Map(ratings.map(({ subject, value }) => [subject, value]))
  const names = new Map(nicknames.map(({ subject, name }) => [subject, name])).set(node.id, 'you')

  const thingRow = ({ id, standing }) => {
    const opinions = edges
      .filter(({ to }) => to === id)
      .map(({ from, value }) => `${value > 0 ? 'liked' : 'disliked'} by ${names.get(from) ?? 'a friend of a friend'}`)
    const vote = (label, value) =>
      button(label, mine.get(id) === value, () => (mine.get(id) === value ? node.unrate(id) : node.rate(id, value)))
    const summary = element('small', [`Standing ${standing.toFixed(2)}`, ...opinions].join(' · '))
    const text = element('div', element('strong', id.slice(THING.length)), summary)
    return element('li', text, vote('Like', 1), vote('Dislike', -1))
  }
  const friendRow = ({ subject }) =>
    element(
      'li',
      element('div', names.get(subject) ?? subject),
      button('Remove', null, () => node.unrate(subject)),
    )

  const things = scores.filter(({ id }) => id.startsWith(THING)).sort((a, b) => b.standing - a.standing)
  $('things').replaceChildren(...things.map(thingRow))
  $('friends').replaceChildren(...ratings.filter(({ subject }) => !subject.startsWith(THING)).map(friendRow))
  $('status').textContent =
    `Visitor ${visitor}, ${node.peers().some((peer) => peer.connected) ? 'connected' : 'offline'}`
}

async function main() {
  $('another').search = `visitor=${visitor + 1}`
  const hub = await (await fetch('hub')).text()
  const node = await createNode({ dir: `visitor-${visitor}`, bootstrap: [hub] })
  $('id').textContent = node.id
  onSubmit($('rate'), ({ thing }, { value }) => node.rate(THING + thing.value.trim(), Number(value)))
  onSubmit($('befriend'), async ({ peer, nickname }) => {
    await node.rate(peer.value.trim(), 1)
    await node.setNickname(peer.value.trim(), nickname.value.trim())
  })
  for (const event of ['scores:change', 'ratings:change', 'names:change', 'peers:change'])
    node.addEventListener(event, () => render(node).catch(showError))
  await render(node)
}

main().catch((error) => {
  $('status').textContent = 'Could not start'
  showError(error)
})
