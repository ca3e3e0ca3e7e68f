// Why resources are suspended, and lifting their suspensions.

import {remove} from './api.js';
import {byId, element, report, tag} from './dom.js';
import * as format from './format.js';

const CAUSES = {failing: 'failing', rate_limited: 'too fast', out_of_credit: 'out of credit'};

/** An item outlives a refresh, so that its button keeps the focus and a click on it is not lost. */
const items = new Map();

export function showSuspensions(suspensions) {
  const list = byId('suspension-list');
  const current = new Map(suspensions.map(one => [`${one.resource} ${one.users == null}`, one]));
  for (const [key, item] of items) {
    if (!current.has(key)) {
      item.remove();
      items.delete(key);
    }
  }
  for (const [key, suspension] of current) {
    if (!items.has(key)) {
      items.set(key, list.appendChild(newItem(suspension.resource)));
    }
    items.get(key).firstChild.replaceChildren(...describe(suspension));
  }
  byId('suspensions').hidden = suspensions.length === 0;
}

function describe({resource, users, cause, reason, seconds_left: secondsLeft}) {
  const left = format.seconds(secondsLeft);
  const extent = users == null
    ? `It is not called for another ${left}.`
    : `${format.plural(users, 'user is', 'users are')} held back, for up to ${left}.`;
  return [
    element('b', {}, resource),
    tag(users == null ? 'suspended' : 'degraded', CAUSES[cause] ?? cause),
    element('span', {}, reason),
    element('span', {className: 'note'}, extent),
  ];
}

function newItem(resource) {
  const lift = element('button', {type: 'button', ariaLabel: `Lift the suspension of ${resource}`}, 'Lift');
  lift.onclick = () => report('suspension-result', async () => {
    await remove(`suspensions?${new URLSearchParams({resource})}`);
    document.dispatchEvent(new Event('cache-changed'));
  });
  return element('li', {}, element('p', {className: 'row'}), lift);
}
