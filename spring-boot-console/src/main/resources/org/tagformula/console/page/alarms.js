// Keeps the header, the banner and the view that is open up to date.

import * as alarms from './console/alarm-list.js';
import * as conditions from './console/conditions.js';
import { byId, el, fill } from './console/dom.js';
import { count, dateTime, several } from './console/format.js';
import * as history from './console/history.js';
import { onChange, readStatus, status } from './console/service.js';
import * as tags from './console/tags.js';

const POLL_MILLIS = 1000;
const SLOWEST_POLL_MILLIS = 5000;
const VIEWS = new Map(Object.entries({ alarms, conditions, tags, history }));

/** What each cause means to an operator. Any other is a channel, or a part that is known by its name. */
const MEANINGS = new Map(Object.entries({
  mqtt: 'Readings from the broker may be missing',
  sparkplug: 'Sparkplug readings may be missing',
  readings: 'No readings',
  rules: 'An edit was rejected, and the old rules run on',
  state: 'The state cannot be saved, so alarms may wait or be lost',
  history: 'The history cannot be written',
  unmatched: 'A rule may never fire',
  errors: 'Formulae in error, which cannot raise their alarms',
  catchingUp: 'Alarms wait while a source catches up',
  droppedEvents: 'Events were dropped, and nobody was told of them',
  webhook: 'The webhook is failing',
  drools: 'The rules are not running',
  kafka: 'The rules are not running',
  session: 'There is nothing to show here',
}));

let latestRefresh = 0;
let latestShown = 0;

const openView = () => (VIEWS.has(location.hash.slice(1)) ? location.hash.slice(1) : 'alarms');

function problem({ name, detail }) {
  return el('li', { 'data-key': `${name} ${detail}` },
    el('strong', {}, `${MEANINGS.get(name) ?? `${name.replace(/^channels\./, 'The channel ')} is failing`}: `),
    el('span', { class: 'cause' }, detail),
    name === 'errors' && el('a', { href: '#conditions', class: 'errors' }, 'Show them'));
}

/** Shows the latest status, and before it why the page may be out of date, if it is. */
function showHeader(failure) {
  const { counts, problems } = status;
  const lost = failure && el('li', { id: 'offline', 'data-key': 'offline' },
    el('strong', {}, `This page is out of date${status.time ? ` since ${dateTime(status.time)}` : ''}: `), failure.message);
  fill(byId('problems'), [lost, ...problems.map(problem)]);
  const [state, label] = failure ? ['lost', 'No connection']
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

async function refresh() {
  const number = ++latestRefresh;
  const open = openView();
  let failure = null;
  try {
    await readStatus();
    VIEWS.forEach((view, name) => (byId(`${name}-view`).hidden = name !== open || !status.counts));
    for (const link of document.querySelectorAll('nav a')) link.ariaCurrent = link.hash === `#${open}` ? 'page' : null;
    if (status.counts) await VIEWS.get(open).refresh();
  } catch (error) {
    failure = error;
  }
  if (number > latestShown) {
    latestShown = number;
    showHeader(failure);
  }
}

/** A slow view, such as a search through a long history, is asked for less often. */
function poll() {
  const start = performance.now();
  refresh().finally(() => setTimeout(poll, Math.min(SLOWEST_POLL_MILLIS, POLL_MILLIS + 2 * (performance.now() - start))));
}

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
poll();
