// Names, messages and values come from outside, so they reach the page only as textContent.

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 5000;

const byId = (id) => document.getElementById(id);
let latestRequest = 0;

/** Writes only a change, so that a selection survives each update. */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function span(millis) {
  const seconds = Math.max(0, Math.ceil(millis / 1000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}

const nameOf = (item) => item.computedTag ?? [item.condition ?? 'DRL rule', ...Object.values(item.device)].join(' · ');
const keyOf = (item) => JSON.stringify([item.condition, item.computedTag, item.device, item.text]);

/** Brings a list up to date in place, so that focus, open menus and folded details stay as they are. */
function reconcile(list, template, items, key, update, create = () => {}) {
  const wanted = new Map(items.map((item) => [key(item), item]));
  const rows = new Map([...list.children].map((row) => [row.dataset.key, row]));
  rows.forEach((row, rowKey) => wanted.has(rowKey) || row.remove());
  [...wanted].forEach(([itemKey, item], index) => {
    let row = rows.get(itemKey);
    if (!row) {
      row = byId(template).content.firstElementChild.cloneNode(true);
      row.dataset.key = itemKey;
      row.querySelector('.name').textContent = nameOf(item);
      create(row, item);
    }
    update(row, item);
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  });
}

function createNotification(row, notification) {
  for (const step of notification.explanation) {
    const line = row.querySelector('tbody').insertRow();
    const expression = line.insertCell();
    expression.textContent = step.tag ?? step.text;
    expression.style.paddingLeft = `${Math.min(step.depth, 12)}em`;
    line.insertCell().textContent = step.error ?? JSON.stringify(step.value);
    line.classList.toggle('tag', step.tag !== null);
  }
  row.querySelector('.age').title = new Date(notification.raisedAt).toLocaleString();
  row.querySelector('.acknowledge').onclick = () =>
    post(`notifications/${encodeURIComponent(notification.id)}/acknowledge`);
  row.querySelector('.shelve').onclick = () => shelve(notification, row.querySelector('select').value);
}

function updateNotification(row, notification, now) {
  const shelved = notification.shelvedUntil !== null;
  const missing = notification.missingTags.join(', ');
  const flags = [
    notification.acknowledged && 'acknowledged',
    shelved && 'shelved',
    notification.suppressed && 'suppressed by a rule',
    notification.stale && (missing ? `stale: no value for ${missing}` : 'stale: its data is missing'),
  ];
  row.dataset.severity = notification.severity;
  row.classList.toggle('quiet', shelved || notification.suppressed);
  setText(row.querySelector('.severity'), notification.severity);
  setText(row.querySelector('.message'), notification.message);
  setText(row.querySelector('.flags'), flags.filter(Boolean).join(', '));
  setText(row.querySelector('.age'), `${span(now - Date.parse(notification.raisedAt))} ago`);
  row.querySelector('.acknowledge').hidden = notification.acknowledged;
  row.querySelector('.shelving').hidden = shelved;
}

function updateHold(row, hold, now) {
  const since = Date.parse(hold.since);
  const due = Date.parse(hold.dueAt);
  setText(row.querySelector('code'), hold.text);
  setText(row.querySelector('.left'), span(due - now));
  row.querySelector('progress').value = (now - since) / Math.max(1, due - since);
}

function show(overview) {
  const now = Date.parse(overview.time);
  document.title = overview.raised > 0 ? `(${overview.raised}) Alarms` : 'Alarms';
  const readings = `${overview.readings.toLocaleString('en')} readings`;
  setText(byId('source'), overview.simulated ? `Simulated pump station · ${readings}` : readings);
  setText(byId('count'), String(overview.raised));
  byId('partial').hidden = !overview.partial;
  reconcile(byId('notifications'), 'notification', overview.notifications, (item) => item.id,
    (row, item) => updateNotification(row, item, now), createNotification);
  reconcile(byId('holds'), 'hold', overview.holds, keyOf, (row, hold) => updateHold(row, hold, now));
  reconcile(byId('shelves'), 'shelf', overview.shelves, keyOf,
    (row, shelf) => setText(row.querySelector('.left'), span(Date.parse(shelf.until) - now)),
    (row, shelf) => (row.querySelector('button').onclick = () => shelve(shelf, '0s')));
  reconcile(byId('failures'), 'failure', overview.failures, keyOf,
    (row, failure) => setText(row.querySelector('.error'), failure.error));
}

/** Resolves against the origin, since fetch refuses an address that has a login in it. */
async function call(path, options) {
  const url = new URL(path, location.origin + location.pathname);
  const response = await fetch(url, { ...options, signal: AbortSignal.timeout(PATIENCE_MILLIS) });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `the service answered ${response.status}`);
  }
  return response;
}

async function refresh() {
  const request = ++latestRequest;
  const overview = await call('overview').then((response) => response.json()).catch(() => null);
  if (request !== latestRequest) return;
  byId('offline').hidden = overview !== null;
  byId('link').className = overview ? 'live' : 'lost';
  setText(byId('link'), overview ? 'Live' : 'No connection');
  if (overview) show(overview);
  else document.title = '(?) Alarms';
}

async function post(path, body) {
  const failure = await call(path, { method: 'POST', body: JSON.stringify(body) }).then(() => null, (error) => error);
  byId('refusal').hidden = failure === null;
  setText(byId('refusal'), failure ? `That did not work: ${failure.message}` : '');
  await refresh();
}

function shelve({ condition, device }, duration) {
  return post('shelves', { condition, device, duration });
}

function poll() {
  refresh().finally(() => setTimeout(poll, POLL_MILLIS));
}

poll();
