// How long each resource's answers stay true, and the TTL that follows from it.

import {byId, cell, element, tag} from './dom.js';
import * as format from './format.js';

/** A band with fewer comparisons is shown without a verdict. */
const ENOUGH_COMPARISONS = 7.5;

export function showFreshness(resources) {
  byId('freshness-rows').replaceChildren(...resources.map(resource => element('tr', {},
    element('th', {scope: 'row'}, resource.name),
    cell(format.seconds(resource.ttl_seconds)),
    element('td', {className: 'text'}, resource.max_ttl_seconds > resource.min_ttl_seconds
      ? `learned, from ${format.seconds(resource.min_ttl_seconds)} to ${format.seconds(resource.max_ttl_seconds)}`
      : 'fixed'),
    element('td', {className: 'text bands'}, ...agreementOf(resource)))));
}

function agreementOf({compared, agreement_by_age: bands, min_agreement: least}) {
  if (bands.length === 0) {
    return [element('span', {className: 'note'}, compared ? 'No query has been called twice yet' : 'Not compared')];
  }
  return bands.flatMap(({age_seconds: age, agreement, comparisons}) => {
    const verdict = comparisons < ENOUGH_COMPARISONS ? 'idle' : agreement >= least ? 'healthy' : 'degraded';
    const band = tag(verdict, `${format.wholePercent(agreement)} at ${format.seconds(age)}`);
    band.title = format.plural(Math.ceil(comparisons), 'comparison', 'comparisons');
    return [band, ' '];
  });
}
