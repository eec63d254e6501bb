// The conditions, the rules that wait for a tag, and the devices with their holds, shelves and errors.

import { shelfButton } from './actions.js';
import { byId, el } from './dom.js';
import { count, keyOf, left, literal, nameOf, severity } from './format.js';
import { Listing } from './listing.js';

const COUNTS = { devices: 'Devices', raised: 'Raised', pending: 'Pending', shelved: 'Shelved', error: 'Errors', unknown: 'No value' };

const conditions = new Listing(byId('condition-list'), { path: 'conditions', row: condition, limit: 25, empty: 'No condition is loaded, so no alarm can be raised.' });
const unmatched = new Listing(byId('unmatched-list'), { path: 'unmatched', row: report, limit: 10, empty: '' });
const devices = new Listing(byId('device-list'), { path: 'devices', row: device, empty: 'No device has reported yet.' });

export const refresh = () => Promise.all([conditions, unmatched, devices].map((list) => list.refresh()));

export const showDevices = (name, state) => devices.filter({ condition: name, state });

function condition(item) {
  const number = ([key, label]) => el('td', { class: `number ${key}`, 'data-label': label }, item[key] === 0
    ? el('span', { class: 'zero' }, '0')
    : el('button', { class: 'link', title: 'List these devices', onclick: () => showDevices(item.name, key === 'devices' ? '' : key) }, count(item[key])));
  return el('tr', { 'data-key': `${item.kind} ${item.name}` },
    el('td', { class: 'name' }, item.kind === 'rule' ? 'In a rule' : item.name, ' ',
      item.kind === 'computed_tag' ? el('span', { class: 'flag' }, 'computed tag') : severity(item.severity)),
    el('td', { class: 'wide' }, el('code', {}, item.formula), item.clearWhen && el('code', {}, `clears when ${item.clearWhen}`)),
    Object.entries(COUNTS).map(number));
}

function report({ message, serious }) {
  return el('tr', {}, el('td', { class: serious ? 'wide trouble' : 'wide' }, message));
}

function device(item) {
  return el('tr', { 'data-key': keyOf(item) },
    el('td', { class: 'name' }, nameOf(item)),
    el('td', { class: 'value' }, el('code', {}, literal(item.value))),
    el('td', { class: 'wide' },
      item.raised && el('span', { class: 'flag' }, 'raised'),
      item.pending && el('span', { class: 'flag', title: item.pending.text }, `due in ${left(item.pending.dueAt)}`),
      item.shelvedUntil && el('span', { class: 'flag' }, `shelved for ${left(item.shelvedUntil)}`),
      item.error && el('span', { class: 'trouble' }, item.error)),
    el('td', { class: 'action operating' }, item.kind === 'condition' && shelfButton(item)));
}
