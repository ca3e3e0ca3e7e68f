// Looking up a query.

import {get} from './api.js';
import {purge} from './controls.js';
import {byId, cell, element, onSubmit, report, tag} from './dom.js';
import * as format from './format.js';

const HEADINGS = ['Resource', 'State', 'Latency', 'Fee', 'Size', 'Stored', 'Goes stale'];

let shownQuery;

function show(query, sections) {
  shownQuery = query;
  byId('variants').replaceChildren(...sections);
  byId('purge-query').hidden = sections.length === 0;
}

function variantSection(variant, {query, rated}) {
  const parameters = [...new URLSearchParams(variant.parameters)].map(([name, value]) => ` · ${name} ${value}`);
  const asked = `Asked ${format.plural(variant.frequency, 'time', 'times')} since it was cached, last ${format.fromNow(variant.last_request)}.`;
  const headings = HEADINGS.map((text, i) => element('th', {scope: 'col', className: i < 2 ? 'text' : ''}, text));
  return element('section', {},
    element('h3', {}, element('bdi', {}, query), ...parameters),
    element('p', {className: 'note'}, `${asked} ${describeValue(variant, rated)}`),
    element('div', {className: 'scroll', tabIndex: 0, role: 'region', ariaLabel: 'Entries'},
      element('table', {},
        element('thead', {}, element('tr', {}, ...headings)),
        element('tbody', {}, ...variant.entries.map(entryRow)))));
}

function describeValue({value, lowest_value: lowest, entries}, rated) {
  if (!rated) {
    return 'The manager of its shard did not answer in time, so its value is not known.';
  }
  if (value != null) {
    return `The policy values the entries that would go first at ${format.significant(value)}; `
      + `the lowest value in its shard, and so the next to go, is ${format.significant(lowest)}.`;
  }
  return entries.some(entry => entry.leaves_first)
    ? 'This policy gives it no value: its place in a list decides when it goes.'
    : 'The policy has no one value or order for its entries.';
}

function entryRow(entry) {
  const state = entry.leaves_first ? tag('first', 'goes first') : entry.cached ? tag('cached', 'cached') : tag('', 'gone');
  return element('tr', {className: entry.cached ? '' : 'absent'},
    element('th', {scope: 'row'}, entry.resource),
    element('td', {className: 'text'}, state),
    cell(format.millis(entry.latency_ms)),
    cell(format.money(entry.fee || null)),
    cell(format.bytes(entry.bytes)),
    cell(format.fromNow(entry.stored)),
    cell(entry.cached ? format.fromNow(entry.fresh_until) : '–'));
}

onSubmit('lookup', 'lookup-result', async form => {
  show(undefined, []);
  const found = await get(`queries?${new URLSearchParams(form)}`);
  show(found.query, found.variants.map(variant => variantSection(variant, found)));
  if (found.variants.length === 0) {
    return `Nothing is cached for “${found.query}”.`;
  }
  return found.truncated ? `Only ${found.variants.length} of its pages and languages are shown.` : undefined;
});

byId('purge-query').addEventListener('click', () => report('lookup-result', async () => {
  const outcome = await purge(`“${shownQuery}”, in all its pages and languages`, {q: shownQuery});
  if (outcome) {
    show(undefined, []);
    byId('lookup').elements.q.focus();
  }
  return outcome;
}));
