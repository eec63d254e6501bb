// What has happened, the latest first.

import { byId, el } from './dom.js';
import { dateTime, nameOf, severity } from './format.js';
import { Listing } from './listing.js';

export function whoAndWhy({ by, comment, until }) {
  const who = [by && `by ${by}`, until && `until ${dateTime(until)}`].filter(Boolean).join(' ');
  return [who, comment].filter(Boolean).join(': ');
}

const list = new Listing(byId('history-list'), {
  path: 'history',
  empty: 'Nothing is recorded.',
  // A search of a long history is costly.
  keptFor: 10,
  paging: ({ headers }) => ({ next: headers.has('X-Next-Before') ? { before: headers.get('X-Next-Before') } : null }),
  row: (entry) => el('tr', { 'data-key': entry.number },
    el('td', { class: 'when' }, el('time', {}, dateTime(entry.time))),
    el('td', { class: 'what' }, entry.what),
    el('td', { class: 'level' }, severity(entry.severity)),
    el('td', { class: 'name wide' }, entry.condition !== null && nameOf(entry)),
    el('td', { class: 'wide' }, entry.message),
    el('td', { class: 'wide muted' }, whoAndWhy(entry))),
});

export const refresh = () => list.refresh();
