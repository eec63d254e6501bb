// A section's table, with its filters and its pages.

import { el, fill } from './dom.js';
import { count } from './format.js';
import { changed, get } from './service.js';

const TYPING_MILLIS = 200;

/** Pages by position, through a list whose length the service tells. */
function byOffset({ body, headers }, { offset = 0 }) {
  const total = Number(headers.get('X-Total-Count'));
  const end = offset + body.length;
  return { next: end < total ? { offset: end } : null, label: `${count(offset + 1)}–${count(end)} of ${count(total)}` };
}

export class Listing {
  items = [];
  /** The parameters of each page up to the one that is shown. */
  #pages = [{}];
  #next = null;
  #latest = null;

  /**
   * `paging` is given an answer and its page's parameters, and returns those of the `next` page, and perhaps a `label`.
   * An answer is kept for `keptFor` times as long as it took to come.
   */
  constructor(section, { path, row, empty, limit = 100, fixed = {}, paging = byOffset, keptFor = 0 }) {
    Object.assign(this, { section, path, row, empty, limit, fixed, paging, keptFor });
    this.form = section.querySelector('form');
    this.rows = section.querySelector('tbody');
    this.footer = section.appendChild(el('footer', {}));
    this.form?.addEventListener('submit', (event) => event.preventDefault());
    this.form?.addEventListener('input', () => {
      this.#pages = [{}];
      clearTimeout(this.typing);
      this.typing = setTimeout(changed, TYPING_MILLIS);
    });
  }

  filters() {
    const value = (field) => (field.type === 'datetime-local' && field.value ? new Date(field.value).toISOString() : field.value);
    return Object.fromEntries([...this.form?.elements ?? []].filter((field) => field.name).map((field) => [field.name, value(field)]));
  }

  filter(values) {
    this.form.reset();
    Object.entries(values).forEach(([name, value]) => (this.form.elements[name].value = value));
    this.#turnTo([{}]);
  }

  async refresh() {
    const page = this.#pages.at(-1);
    const filters = this.filters();
    const parameters = { ...this.fixed, ...filters, ...page, limit: this.limit };
    const request = { key: JSON.stringify(parameters), begun: performance.now(), keptUntil: 0 };
    if (request.key === this.#latest?.key && request.begun < this.#latest.keptUntil) return;
    this.#latest = request;
    const answer = await get(this.path, parameters);
    if (request !== this.#latest) return;
    request.keptUntil = request.begun + this.keptFor * (performance.now() - request.begun);
    const { next, label = `Page ${this.#pages.length}` } = this.paging(answer, page);
    if (answer.body.length === 0 && !next && this.#pages.length > 1) {
      // The list has shrunk, and an empty page would say that nothing is left.
      this.#pages = this.#pages.slice(0, -1);
      return this.refresh();
    }
    this.items = answer.body;
    this.#next = next;
    this.draw();
    const none = next ? 'No match so far; the next page looks further.' : Object.values(filters).some(Boolean) ? 'Nothing matches.' : this.empty;
    this.#drawFooter(this.items.length > 0 ? label : none);
  }

  draw() {
    fill(this.rows, this.items.map(this.row));
  }

  #drawFooter(label) {
    const pages = this.#pages;
    const button = (text, target) =>
      el('button', { class: text.toLowerCase(), disabled: !target, onclick: () => this.#turnTo(target) }, text);
    fill(this.footer, [
      el('span', { class: 'range' }, label),
      (this.#next || pages.length > 1) && el('span', { class: 'buttons' },
        button('First', pages.length > 1 && [{}]),
        button('Previous', pages.length > 1 && pages.slice(0, -1)),
        button('Next', this.#next && [...pages, this.#next])),
    ]);
  }

  #turnTo(pages) {
    this.#pages = pages;
    changed().then(() => this.section.scrollIntoView({ block: 'start' }));
  }
}
