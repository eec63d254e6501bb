// The list of alarms, most urgent first, and the holds that are about to join it.

import { acknowledge, tell } from './actions.js';
import * as detail from './alarm-detail.js';
import { byId, el, fill } from './dom.js';
import { age, count, flags, keyOf, left, nameOf, severity } from './format.js';
import { Listing } from './listing.js';
import { get, status } from './service.js';

const MOST_HOLDS = 6;

/** The selected alarms by id, each as it was when it was selected. */
const chosen = new Map();

const list = new Listing(byId('alarm-list'), { path: 'notifications', fixed: { order: 'urgent' }, row, empty: 'Nothing is raised.' });
const unacknowledged = () => list.items.filter((alarm) => !alarm.acknowledged);

function row(alarm) {
  const quiet = alarm.acknowledged || alarm.shelvedUntil || alarm.suppressed;
  return el('tr', {
    'data-key': alarm.id,
    'data-severity': alarm.severity,
    class: quiet ? 'quiet' : 'fresh',
    'aria-current': detail.isOpen(alarm),
    tabindex: alarm === list.items[0] ? 0 : -1,
    onclick: (event) => (event.target.closest('.choose') ? toggle(alarm) : detail.open(alarm)),
  },
  el('td', { class: 'choose operating' }, !alarm.acknowledged
    && el('input', { type: 'checkbox', tabindex: -1, checked: chosen.has(alarm.id), 'aria-label': `Select ${nameOf(alarm)}` })),
  el('td', { class: 'level' }, severity(alarm.severity)),
  el('td', { class: 'name', title: nameOf(alarm) }, nameOf(alarm)),
  el('td', { class: 'wide' }, el('div', { class: 'summary' }, el('span', { class: 'message', title: alarm.message }, alarm.message), flags(alarm))),
  el('td', { class: 'age' }, age(alarm.raisedAt)));
}

function toggle(alarm) {
  if (!chosen.delete(alarm.id) && !alarm.acknowledged) chosen.set(alarm.id, alarm);
  drawChoice();
}

function drawChoice() {
  list.draw();
  const all = unacknowledged().every((alarm) => chosen.has(alarm.id));
  byId('choose-page').checked = all && unacknowledged().length > 0;
  byId('choose-page').indeterminate = !all && chosen.size > 0;
  byId('acknowledge-chosen').disabled = chosen.size === 0;
  fill(byId('acknowledge-chosen'), [chosen.size > 0 ? `Acknowledge ${count(chosen.size)}…` : 'Acknowledge…']);
  fill(byId('acknowledge-all'), [Object.values(list.filters()).some(Boolean) ? 'Acknowledge matches…' : 'Acknowledge all…']);
}

async function acknowledgeChosen() {
  if (await acknowledge([...chosen.values()])) chosen.clear();
  drawChoice();
}

/** The alarms are fixed before the question is put, so one that is raised meanwhile is not among them. */
async function acknowledgeAll() {
  try {
    const { body } = await get('notifications/unacknowledged', list.filters());
    if (body.length === 0) tell('There is nothing to acknowledge.', false);
    else if (await acknowledge(body)) chosen.clear();
  } catch (error) {
    tell(`That did not work: ${error.message}`, true);
  }
}

function hold(device) {
  const [since, due, now] = [device.pending.since, device.pending.dueAt, status.time].map(Date.parse);
  return el('li', { 'data-key': keyOf(device), title: device.pending.text },
    el('span', { class: 'name' }, nameOf(device)),
    el('time', {}, left(device.pending.dueAt)),
    el('progress', { 'aria-label': 'Time held', value: (now - since) / Math.max(1, due - since) }));
}

async function refreshHolds() {
  const { body, headers } = await get('devices', { state: 'pending', limit: MOST_HOLDS });
  const more = headers.get('X-Total-Count') - body.length;
  fill(byId('holds').querySelector('ul'), [...body.map(hold), more > 0 && el('li', { class: 'muted' }, `and ${count(more)} more`)]);
}

export async function refresh() {
  await Promise.all([list.refresh(), detail.refresh(), refreshHolds()]);
  // What the operator can no longer see must not stay selected.
  const shown = new Set(unacknowledged().map((alarm) => alarm.id));
  chosen.forEach((alarm, id) => shown.has(id) || chosen.delete(id));
  drawChoice();
}

byId('acknowledge-chosen').onclick = acknowledgeChosen;
byId('acknowledge-all').onclick = acknowledgeAll;
byId('choose-page').onclick = (event) => {
  if (event.target.checked) unacknowledged().forEach((alarm) => chosen.set(alarm.id, alarm));
  else chosen.clear();
  drawChoice();
};

document.addEventListener('keydown', (event) => {
  const typing = event.target.closest('input:not([type=checkbox]), select');
  if (byId('alarms-view').hidden || event.target.closest('dialog') || event.ctrlKey || event.metaKey || event.altKey) return;
  if (typing && !(event.key === 'ArrowDown' && typing.name === 'q')) return;
  const current = event.target.closest('#alarm-list tbody tr');
  const alarm = list.items.find((item) => item.id === current?.dataset.key);
  const meant = alarm ?? detail.shown();
  const action = {
    ArrowDown: !event.target.closest('aside') && (() => (current ? current.nextElementSibling : list.rows.firstElementChild)?.focus()),
    ArrowUp: current && (() => current.previousElementSibling?.focus()),
    Enter: alarm && (() => detail.open(alarm)),
    ' ': alarm && status.mayOperate && (() => toggle(alarm)),
    a: status.mayOperate && (chosen.size > 0 ? acknowledgeChosen : meant && !meant.acknowledged && (() => acknowledge([meant]))),
    Escape: detail.close,
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
});
