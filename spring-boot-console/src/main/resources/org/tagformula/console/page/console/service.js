// Calls the service, by addresses relative to the page's.

const PATIENCE_MILLIS = 5000;
/** For actions, and for the history, which may have to be searched on disk. */
const LONG_PATIENCE_MILLIS = 60000;

/** The latest answer of GET status. */
export const status = { problems: [] };

let listener = () => {};

export const onChange = (action) => (listener = action);

/** Has the page brought up to date at once. */
export const changed = () => listener();

async function call(path, parameters, options, patience) {
  // Resolved against the origin, since fetch refuses an address that has a login in it.
  const url = new URL(path, location.origin + location.pathname);
  url.search = new URLSearchParams(Object.entries(parameters).filter(([, value]) => (value ?? '') !== ''));
  // That header keeps Spring Security from returning to a route, in place of the page, after a login.
  const headers = { 'X-Requested-With': 'XMLHttpRequest', Accept: 'application/json', ...options.headers };
  const response = await fetch(url, { ...options, headers, redirect: 'manual', signal: AbortSignal.timeout(patience) })
    .catch(() => Promise.reject(new Error('the service does not answer.')));
  if (response.type === 'opaqueredirect' || response.status === 401) {
    throw new Error('you are no longer signed in. Reload the page.');
  }
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw Object.assign(new Error(problem.detail ?? `the service answered ${response.status}.`), { status: response.status });
  }
  return { body: response.status === 204 ? null : await response.json(), headers: response.headers };
}

export const get = (path, parameters = {}) => call(path, parameters, {}, path === 'history' ? LONG_PATIENCE_MILLIS : PATIENCE_MILLIS);

export async function readStatus() {
  Object.assign(status, (await get('status')).body);
}

export async function post(path, body) {
  const send = (token) => call(path, {}, {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'Content-Type': 'application/json', ...(status.csrf && { [status.csrf.header]: token }) },
  }, LONG_PATIENCE_MILLIS);
  // Spring Security's setting for single-page applications takes only its cookie's form of the token.
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]+)/)?.[1];
  return (await send(status.csrf?.token).catch((error) => (error.status === 403 && cookie ? send(cookie) : Promise.reject(error)))).body;
}
