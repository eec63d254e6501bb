// The tags, with their values and ages.

import { byId, el } from './dom.js';
import { age, literal } from './format.js';
import { Listing } from './listing.js';

const LIMIT = 100;

const list = new Listing(byId('tag-list'), {
  path: 'tags',
  limit: LIMIT,
  empty: 'No reading has arrived.',
  paging: ({ body }) => ({ next: body.length === LIMIT ? { after: body.at(-1).tag } : null }),
  row: ({ tag, value, time, computed, readers }) => el('tr', { 'data-key': tag },
    el('td', { class: 'name' }, tag, ' ', computed && el('span', { class: 'flag' }, 'computed')),
    el('td', { class: 'value' }, el('code', {}, literal(value))),
    el('td', { class: 'age' }, age(time)),
    el('td', { class: 'readers wide muted' }, readers.map((reader) => reader.name).join(', '))),
});

export const refresh = () => list.refresh();
