// What clients and resources have spent, and what each resource adds for it.

import {bar, byId, cell, element, tag} from './dom.js';
import * as format from './format.js';

/** As in the alert rule. */
const WARNING_PERCENT = 80;

export function showSpend(spend, resources) {
  const rows = [
    ...Object.entries(spend.clients).map(([name, account]) => ({name, kind: 'client', ...account})),
    ...Object.entries(spend.resources).map(([name, account]) => ({name, kind: 'resource', ...account}))
      .filter(({spent, saved, budget}) => spent > 0 || saved > 0 || budget != null),
  ];
  byId('spend').hidden = rows.length === 0;
  byId('spend-rows').replaceChildren(...rows.map(spendRow));
  byId('value-rows').replaceChildren(...resources.map(resource => valueRow(resource, spend.resources[resource.name])));
}

function spendRow({name, kind, spent, saved, budget, period}) {
  const used = budget == null ? null : budget === 0 ? 100 : 100 * spent / budget;
  const warning = used >= WARNING_PERCENT ? [' ', tag('degraded', used < 100 ? 'nearly spent' : 'spent')] : [];
  return element('tr', {},
    element('th', {scope: 'row'}, name, ...warning),
    element('td', {className: 'text'}, kind),
    element('td', {className: 'text'}, periodOf(period)),
    cell(format.money(spent)),
    cell(format.money(saved)),
    cell(format.money(budget)),
    cell(bar(Math.min(100, used ?? 0)), element('span', {}, format.percent(used))));
}

function valueRow(resource, account) {
  const share = percent => cell(bar(percent ?? 0), element('span', {}, format.percent(percent)));
  return element('tr', {},
    element('th', {scope: 'row'}, resource.name),
    share(resource.unique_share),
    share(resource.wait_share),
    cell(account?.spent ? `${format.money(account.spent)} ${periodOf(account.period)}` : '–'));
}

const periodOf = period => period === 'day' ? 'today' : 'this month';
