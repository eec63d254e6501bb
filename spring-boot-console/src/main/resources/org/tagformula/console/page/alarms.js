// Keeps the header, the banner and the view that is open up to date.

import * as alarms from './console/alarm-list.js';
import * as conditions from './console/conditions.js';
import { byId, el, fill } from './console/dom.js';
import { count, dateTime, several } from './console/format.js';
import * as history from './console/history.js';
import { Poll } from './console/poll.js';
import { onChange, readStatus, status } from './console/service.js';
import * as tags from './console/tags.js';

const VIEWS = new Map(Object.entries({ alarms, conditions, tags, history }));

/** What each cause means to an operator. Any other is a channel, or a part that is known by its name. */
const MEANINGS = new Map(Object.entries({
  mqtt: 'Readings from the broker may be missing',
  sparkplug: 'Sparkplug readings may be missing',
  readings: 'No readings',
  stalled: 'Readings are held up',
  refused: 'Readings were refused',
  faults: 'Faults, such as a rule that threw; the log names them',
  conditions: 'No alarm can be raised',
  rules: 'An edit was rejected, and the old rules run on',
  state: 'The state cannot be saved, so alarms may wait or be lost',
  history: 'The history cannot be written',
  unmatched: 'A rule may never fire',
  errors: 'Formulae in error, which may miss their alarms',
  catchingUp: 'Alarms wait while a source catches up',
  droppedEvents: 'Events were dropped, and nobody was told of them',
  webhook: 'The webhook is failing',
  channels: 'A channel may never be told',
  drools: 'The rules are not running',
  kafka: 'The rules are not running',
  session: 'There is nothing to show here',
}));

const openView = () => (VIEWS.has(location.hash.slice(1)) ? location.hash.slice(1) : 'alarms');

function problem({ name, detail }) {
  return el('li', { 'data-key': `${name} ${detail}` },
    el('strong', {}, `${MEANINGS.get(name) ?? `${name.replace(/^channels\./, 'The channel ')} is failing`}: `),
    el('span', { class: 'cause' }, detail),
    name === 'errors' && el('a', { href: '#conditions', class: 'errors' }, 'Show them'));
}

/** Shows the latest status, and before it why the page may be out of date, if it is. */
function showHeader() {
  const failure = statusPoll.failure ?? viewPoll.failure;
  const { counts, problems } = status;
  const lost = failure && el('li', { id: 'offline', 'data-key': 'offline' },
    el('strong', {}, `This page is out of date${statusPoll.failure && status.time ? ` since ${dateTime(status.time)}` : ''}: `), failure.message);
  fill(byId('problems'), [lost, ...problems.map(problem)]);
  const [state, label] = failure ? ['lost', statusPoll.failure ? 'No connection' : 'Out of date']
    : problems.length > 0 ? ['troubled', several(problems.length, 'problem')] : ['live', 'Live'];
  document.body.dataset.state = state;
  document.body.classList.toggle('viewer', !status.mayOperate);
  fill(byId('link'), [label]);
  document.title = `${failure ? '(?) ' : counts?.raised ? `(${counts.raised}) ` : ''}${problems.length > 0 ? '⚠ ' : ''}Alarms`;
  if (!counts) return;
  fill(byId('count'), [count(counts.raised)]);
  fill(byId('unacknowledged'), Object.entries(counts.unacknowledged).map(([severity, number]) =>
    el('span', { class: 'severity', 'data-severity': severity, title: 'Unacknowledged' }, `${count(number)} ${severity}`)));
  fill(byId('source'), [[
    status.simulated && 'Simulated',
    several(counts.readings, 'reading'),
    counts.undeliveredEvents > 0 && `${several(counts.undeliveredEvents, 'event')} to deliver`,
    status.user && `${status.user}${status.mayOperate ? '' : ' (view only)'}`,
  ].filter(Boolean).join(' · ')]);
}

async function showView() {
  const open = openView();
  VIEWS.forEach((view, name) => (byId(`${name}-view`).hidden = name !== open || !status.counts));
  for (const link of document.querySelectorAll('nav a')) link.ariaCurrent = link.hash === `#${open}` ? 'page' : null;
  if (status.counts) await VIEWS.get(open).refresh();
}

// Each has its own turns, so that a slow view does not keep the banner back.
const statusPoll = new Poll(readStatus, showHeader);
const viewPoll = new Poll(showView, showHeader);
const refresh = () => statusPoll.now().then(() => viewPoll.now());

onChange(refresh);
addEventListener('hashchange', refresh);
// A browser runs a hidden tab's timers rarely.
document.addEventListener('visibilitychange', refresh);
document.addEventListener('keydown', (event) => {
  if (event.key === '/' && !event.target.closest('input:not([type=checkbox]), select, dialog')) {
    event.preventDefault();
    document.querySelector('.view:not([hidden]) [name=q]')?.focus();
  }
});
byId('problems').addEventListener('click', (event) => event.target.matches('.errors') && conditions.showDevices('', 'error'));
// What sticks below the header must know its height, which the banner changes.
new ResizeObserver(() => document.documentElement.style.setProperty('--top', `${byId('top').offsetHeight}px`)).observe(byId('top'));
refresh();
