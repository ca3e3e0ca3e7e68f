// The admin API. Addresses are relative, so the dashboard also works under a proxy's path.

const TOKEN_KEY = 'longpole-admin-token';
const TIMEOUT_MILLIS = 20_000;

export const UNREACHABLE = 'The manager does not answer.';

/** Fires "refused" when the manager does not accept the token. */
export const session = Object.assign(new EventTarget(), {
  token: () => sessionStorage.getItem(TOKEN_KEY),
  begin: token => sessionStorage.setItem(TOKEN_KEY, token),
  end: () => sessionStorage.removeItem(TOKEN_KEY),
});

export const authorization = () => `Bearer ${session.token()}`;

export function get(path) {
  return send('GET', path, {signal: AbortSignal.timeout(TIMEOUT_MILLIS)});
}

export function patch(path, changes) {
  return send('PATCH', path, {body: JSON.stringify(changes)}, {'Content-Type': 'application/json'});
}

export function remove(path) {
  return send('DELETE', path);
}

/** The error for a reply that is no success. A proxy's may not be JSON. */
export function failure(status, body) {
  if (status === 401) {
    session.dispatchEvent(new Event('refused'));
  }
  try {
    return new Error(JSON.parse(body).error ?? `The manager answered with status ${status}.`);
  } catch {
    return new Error(`The manager answered with status ${status}.`);
  }
}

async function send(method, path, options = {}, headers = {}) {
  let response, body;
  try {
    response = await fetch(`api/${path}`, {method, headers: {Authorization: authorization(), ...headers}, ...options});
    body = await response.text();
  } catch {
    throw new Error(UNREACHABLE);
  }
  if (!response.ok) {
    throw failure(response.status, body);
  }
  return body ? JSON.parse(body) : null;
}
