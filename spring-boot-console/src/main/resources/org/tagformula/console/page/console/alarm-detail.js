// One alarm: why it was raised, its tags' trends and its history.

import { acknowledge, shelfButton } from './actions.js';
import { byId, el, fill } from './dom.js';
import { dateTime, flags, literal, nameOf, severity } from './format.js';
import { whoAndWhy } from './history.js';
import { changed, get } from './service.js';
import { chart } from './trend.js';

const MOST_ENTRIES = 20;
const REREAD_MILLIS = 60000;
const DEEPEST_INDENT = 12;

const pane = byId('detail');

/** The alarm that is open, and what is known of it. It stays open when it clears. */
let opened = null;

export const isOpen = (alarm) => (opened?.alarm.id === alarm.id ? 'true' : null);
export const shown = () => (opened && !opened.cleared ? opened.alarm : null);

export function open(alarm) {
  opened = { alarm, cleared: false, trends: [], history: [], note: 'Loading…' };
  draw();
  pane.focus({ preventScroll: true });
  changed();
}

export function close() {
  // By its id, since the list marks the open one only once the service has answered.
  const row = document.querySelector(`#alarm-list [data-key="${opened?.alarm.id}"]`);
  opened = null;
  draw();
  row?.focus();
  changed();
}

export async function refresh() {
  const mine = opened;
  if (!mine) return;
  const path = `notifications/${mine.alarm.id}`;
  if (!mine.cleared) {
    await Promise.all([get(path), get(`${path}/trend`)]).then(
      ([alarm, trends]) => Object.assign(mine, { alarm: alarm.body, trends: trends.body }),
      (error) => (error.status === 404 ? (mine.cleared = true) : Promise.reject(error)));
  }
  draw();
  readHistory(mine);
}

/** The store may take long to find a device's entries, so the list does not wait, and it is asked only after a change or a while. */
async function readHistory(mine) {
  const version = JSON.stringify([mine.alarm, mine.cleared, Math.floor(performance.now() / REREAD_MILLIS)]);
  if (version === mine.version) return;
  mine.version = version;
  const { condition, device } = mine.alarm;
  const values = Object.fromEntries(Object.entries(device).map(([name, value]) => [`device.${name}`, value]));
  const read = await get('history', { condition, ...values, limit: MOST_ENTRIES }).then(
    ({ body }) => ({ history: body, note: 'Nothing is recorded.' }),
    (error) => ({ history: [], note: `It cannot be read: ${error.message}` }));
  if (version === mine.version) Object.assign(mine, read);
  draw();
}

function step({ depth, tag, text, value, error }) {
  return el('tr', { class: tag !== null && 'tag' },
    el('td', {}, el('span', { class: 'step' }, el('span', {}, '\u00a0\u00a0'.repeat(Math.min(depth, DEEPEST_INDENT))), el('span', {}, tag ?? text))),
    el('td', {}, error ?? literal(value)));
}

function entry(happened) {
  return el('li', { 'data-key': happened.number },
    el('time', {}, dateTime(happened.time)),
    el('span', {}, el('strong', {}, happened.what), happened.what === 'escalated' && ` to ${happened.severity}`, ' ', whoAndWhy(happened)));
}

function draw() {
  pane.hidden = opened === null;
  if (!opened) return;
  const { alarm, cleared, trends, history, note } = opened;
  pane.dataset.severity = cleared ? '' : alarm.severity;
  fill(pane, [
    el('div', { class: 'line' },
      severity(alarm.severity), el('strong', { class: 'name' }, nameOf(alarm)), el('button', { class: 'close', onclick: close }, 'Close')),
    el('h3', { class: 'message' }, alarm.message),
    el('div', { class: 'line flags' },
      el('span', { class: 'muted' }, `Raised ${dateTime(alarm.raisedAt)}`), cleared ? el('span', { class: 'flag' }, 'has cleared') : flags(alarm)),
    el('div', { class: 'buttons' },
      !cleared && !alarm.acknowledged
        && el('button', { class: 'operating primary acknowledge', 'data-key': 'acknowledge', onclick: () => acknowledge([alarm]) }, 'Acknowledge…'),
      !cleared && shelfButton(alarm)),
    el('h2', {}, 'Why it was raised'),
    el('table', { class: 'explanation' }, el('tbody', {}, alarm.explanation.map(step))),
    el('h2', {}, 'Trend'),
    el('div', {}, trends.map((trend) => chart(trend, alarm))),
    el('h2', {}, 'History'),
    el('ul', { class: 'entries', 'data-empty': note }, history.map(entry)),
  ]);
}
