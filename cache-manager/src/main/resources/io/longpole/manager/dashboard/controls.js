// Changing the policy or the capacity, and purging.

import {patch, remove} from './api.js';
import {byId, confirmed, onSubmit, options, report} from './dom.js';
import * as format from './format.js';

const fields = byId('change').elements;
const purgeChoice = byId('purge').elements.resource;

let current = {};

export function offerPolicies({live, simulated}) {
  fields.policy.replaceChildren(...options(live));
  byId('simulated-policies').replaceChildren(...options(simulated));
}

export function showControls(cache, resources) {
  // What the user has typed stays until the cache itself changes.
  if (cache.policy !== current.policy || cache.capacity !== current.capacity) {
    fill(cache);
  }
  current = cache;
  byId('revert').hidden = cache.overridden.length === 0;
  if (purgeChoice.length === 0) {
    purgeChoice.append(new Option('Every resource', ''), ...options(resources.map(resource => resource.name)));
  }
}

/** Fills in the form, and leaves it to the user to apply. */
export function proposeChange(row) {
  fill(row);
  window.addEventListener('hashchange', () => fields.policy.form.querySelector('button').focus(), {once: true});
  location.hash = 'cache';
}

/** Purges what the parameters select, if the user confirms. Resolves to a sentence about it, or else to nothing. */
export async function purge(what, parameters) {
  if (!await confirmed(`Purge ${what}? This cannot be undone.`, 'Purge')) {
    return undefined;
  }
  const {purged} = await remove(`cache?${new URLSearchParams(parameters)}`);
  announceChange();
  return `Purged ${format.plural(purged, 'entry', 'entries')}.`;
}

function fill({policy, capacity}) {
  // Hybrids are too many to list, so one is offered once it is live or proposed.
  if (![...fields.policy.options].some(option => option.value === policy)) {
    fields.policy.append(...options([policy]));
  }
  fields.policy.value = policy;
  fields.capacity.value = format.exactCapacity(capacity);
}

async function change(changes) {
  const cache = await patch('cache', changes);
  fill(cache);
  announceChange();
  return `The cache now runs ${cache.policy} in ${format.capacity(cache.capacity)}.`;
}

function announceChange() {
  document.dispatchEvent(new Event('cache-changed'));
}

onSubmit('change', 'change-result', form => {
  // A field that is sent overrides the settings from then on, so one that is unchanged is left out.
  const before = {policy: current.policy, capacity: format.exactCapacity(current.capacity ?? '')};
  const changed = [...form].filter(([name, value]) => value.trim() !== before[name]);
  return changed.length === 0 ? 'Nothing has changed.' : change(Object.fromEntries(changed));
});

byId('revert').addEventListener('click', () => report('change-result', () => change({policy: null, capacity: null})));

byId('recount').addEventListener('click', () => report('change-result', async () => {
  if (!await confirmed('Count the savings from zero again? The cache stays as it is.', 'Restart')) {
    return undefined;
  }
  await remove('shadows');
  announceChange();
  return 'The count has started again.';
}));

onSubmit('purge', 'purge-result', form => {
  const resource = form.get('resource');
  return resource ? purge(`every entry of ${resource}`, {resource}) : purge('the whole cache', {});
});
