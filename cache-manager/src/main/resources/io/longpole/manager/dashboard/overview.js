// The three answers, and the table of resources.

import {proposeChange} from './controls.js';
import {bar, byId, cell, element, setText, tag} from './dom.js';
import * as format from './format.js';

const MOST_BARS = 6;

/** With fewer requests in the shadows' sample, or a lead of fewer points, a difference is as likely to be chance. */
const ENOUGH_REQUESTS = 300;
const NOTABLE_POINTS = 1;

export function showOverview(cache, savings, resources) {
  showSavings(savings);
  showLongPole(resources);
  showShadows(savings);
  showResources(resources, format.parseCapacity(cache.capacity).inBytes ? 'bytes' : 'entries');
}

function showSavings({live, requests, since, bypassed}) {
  setText('saved-wait', format.seconds(live.saved_seconds));
  setText('saved-since', requests === 0
    ? 'No request has been counted yet. Send the broker a search.'
    : `That is ${format.millis(1000 * live.saved_seconds / requests)} a request, `
      + `over ${format.plural(requests, 'request', 'requests')} since ${format.moment(since)}.`);
  byId('bypassed').hidden = bypassed.requests === 0;
  setText('bypassed', `Not counted: ${format.plural(bypassed.requests, 'request', 'requests')} that bypassed the cache, `
    + `with ${format.plural(bypassed.calls, 'call', 'calls')}.`);
  setText('saved-calls', format.count(live.saved_calls));
  setText('saved-money', format.money(live.saved_money));
  setText('saved-cost', format.percent(requests ? live.cost_reduction : null));
  setText('saved-full', format.percent(requests ? live.full_hit_rate : null));
}

function showLongPole(resources) {
  const ranked = resources.filter(resource => resource.wait_share != null).sort((a, b) => b.wait_share - a.wait_share);
  const [pole] = ranked;
  setText('pole', pole?.name ?? 'None yet');
  byId('pole').classList.toggle('unknown', !pole);
  setText('pole-why', pole
    ? `A request waits for its slowest miss, or for its quorum. Lately ${format.percent(pole.wait_share)} of all waiting was for this one.`
    : 'No request has had to wait for a resource.');
  byId('pole-bars').replaceChildren(...ranked.slice(0, MOST_BARS).map(resource =>
    barRow(resource.name, resource.wait_share, resource === pole ? 'pole' : '')));
}

function showShadows(savings) {
  const {answer, why, better} = judge(savings);
  setText('verdict', answer);
  setText('verdict-why', why);
  byId('verdict').parentElement.classList.toggle('unknown', better === undefined);
  byId('review').hidden = !better;
  byId('review').onclick = () => proposeChange(better);

  const rows = savings.requests === 0 ? [] : [savings.live, ...savings.shadows];
  byId('shadow-bars').replaceChildren(...rows.sort((a, b) => b.cost_reduction - a.cost_reduction).map(row => {
    const name = `${row.policy}, ${format.capacity(row.capacity)}`;
    return row === savings.live
      ? barRow(`${name} (live)`, row.cost_reduction, 'live')
      : barRow(name, row.cost_reduction, row === better ? 'better' : '');
  }));
}

/** Gives the shadow to change to as "better": null if there is none, and undefined if that cannot be told. */
function judge({live, shadows, requests, sample_rate: sampleRate, since}) {
  if (since && shadows.length === 0) {
    return {answer: 'Not measured', why: 'No shadow is running. The setting cache.shadows names the policies to try.'};
  }
  if (requests * sampleRate < ENOUGH_REQUESTS) {
    return {answer: 'Too early to tell', why: `The shadows need about ${format.count(ENOUGH_REQUESTS / sampleRate)} requests.`};
  }
  const lead = row => row.cost_reduction - live.cost_reduction;
  const points = row => `${lead(row).toFixed(1)} points`;
  const growth = row => format.parseCapacity(row.capacity).amount - format.parseCapacity(live.capacity).amount;
  const ranked = shadows.toSorted((a, b) => lead(b) - lead(a));

  // Another policy costs nothing, so it is preferred to more memory.
  const policy = ranked.find(row => row.policy !== live.policy && lead(row) >= NOTABLE_POINTS);
  const larger = ranked.find(row => growth(row) > 0 && lead(row) >= NOTABLE_POINTS);
  const smaller = ranked.find(row => growth(row) < 0 && lead(row) > -NOTABLE_POINTS);
  if (policy) {
    return {answer: `Yes: ${policy.policy}`, why: `At the same size it would save ${points(policy)} more of the cost.`, better: policy};
  }
  if (larger) {
    const why = `Twice the room would save ${points(larger)} more of the cost. No other policy is clearly ahead.`;
    return {answer: `Yes: ${format.capacity(larger.capacity)}`, why, better: larger};
  }
  const spare = smaller ? ` So far, ${format.capacity(smaller.capacity)} would have done as well.` : '';
  return {answer: 'No', why: `No shadow saves even a point more of the cost.${spare}`, better: null};
}

function barRow(name, percent, className) {
  return element('li', {className},
    element('span', {className: 'name', title: name}, name),
    bar(percent),
    element('span', {className: 'figure'}, format.percent(percent)));
}

function showResources(resources, unit) {
  const total = resources.reduce((sum, resource) => sum + resource[unit], 0);
  byId('resources').replaceChildren(...resources.map(resource => {
    const share = total ? 100 * resource[unit] / total : null;
    return element('tr', {},
      element('th', {scope: 'row'}, resource.name),
      element('td', {className: 'text'}, tag(resource.health, resource.health)),
      cell(format.millis(resource.median_ms)),
      cell(format.millis(resource.p95_ms)),
      cell(format.percent(resource.failure_rate)),
      cell(format.percent(resource.hit_rate)),
      cell(format.count(resource.entries)),
      cell(format.bytes(resource.bytes)),
      cell(bar(share ?? 0), element('span', {}, format.percent(share))));
  }));
}
