// Signs in, switches between the views, and keeps the figures fresh.

import {get, session} from './api.js';
import {showHistory} from './charts.js';
import {offerPolicies, showControls} from './controls.js';
import {byId, onSubmit, report, setText} from './dom.js';
import * as format from './format.js';
import {showFreshness} from './freshness.js';
import './lookup.js';
import {showOverview} from './overview.js';
import {showSpend} from './spend.js';
import {showSuspensions} from './suspensions.js';
import './what-if.js';

const REFRESH_MILLIS = 2_000;
const NOTABLE_LAG_SECONDS = 5;
const VIEWS = ['overview', 'cache', 'what-if'];
const TOKEN = /^[!-~]+$/;
const WRONG_TOKEN = 'That is not the admin token.';

let timer;
let latestRefresh = 0;
let policies;

async function refresh() {
  clearTimeout(timer);
  if (!session.token() || document.hidden) {
    return;
  }
  const own = ++latestRefresh;
  const show = await load().catch(error => () => showFailure(error));
  if (own === latestRefresh && session.token()) {
    timer = setTimeout(refresh, REFRESH_MILLIS);
    byId('gate').hidden = true;
    byId('app').hidden = false;
    show();
  }
}

/** Resolves to a function that shows what was loaded. The first call is alone, so a wrong token is refused once. */
async function load() {
  if (!policies) {
    policies = await get('policies');
    offerPolicies(policies);
  }
  const [cache, savings, activity, {suspensions}, spend, freshness] =
    await Promise.all(['cache', 'shadows', 'activity', 'suspensions', 'spend', 'freshness'].map(get));
  return () => {
    showStatus(cache, activity);
    showSuspensions(suspensions);
    showOverview(cache, savings, activity.resources);
    showSpend(spend, activity.resources);
    showFreshness(freshness.resources);
    showHistory(activity);
    showControls(cache, activity.resources);
  };
}

function showFailure(error) {
  setText('trouble', `${error.message.replace(/\.?$/, '.')} These figures may be old.`);
}

function showStatus(cache, activity) {
  const {inBytes} = format.parseCapacity(cache.capacity);
  const used = inBytes ? format.bytes(cache.bytes) : format.count(cache.entries);
  setText('policy-config', [
    cache.policy,
    `${used} of ${format.capacity(cache.capacity)}`,
    format.plural(cache.queries, 'query', 'queries'),
    format.plural(cache.shards, 'shard', 'shards'),
  ].join(' · '));

  const unmanaged = cache.shards - cache.managed_shards;
  if (unmanaged > 0) {
    setText('trouble', `No manager holds ${format.plural(unmanaged, 'shard', 'shards')} of ${cache.shards}. Nothing is evicted or counted there.`);
  } else if (activity.lag_seconds > NOTABLE_LAG_SECONDS) {
    setText('trouble', `The managers are ${format.seconds(activity.lag_seconds)} behind the brokers.`);
  } else {
    setText('trouble', '');
  }
}

function signIn(token) {
  // No header can carry other characters, and no admin token has them.
  if (!TOKEN.test(token)) {
    return askForToken(WRONG_TOKEN);
  }
  session.begin(token);
  return refresh();
}

function askForToken(reason) {
  session.end();
  byId('app').hidden = true;
  byId('gate').hidden = false;
  byId('token').focus();
  if (reason) {
    report('sign-in-result', () => Promise.reject(new Error(reason)));
  }
}

/** A link may bring the token in its fragment, which is then taken out of the address bar and the tab's history. */
function followFragment() {
  const token = location.hash.match(/^#token=(.*)/)?.[1];
  if (token !== undefined) {
    history.replaceState(null, '', location.pathname);
    signIn(new URLSearchParams(`token=${token.replaceAll('+', '%2B')}`).get('token'));
  }
  const current = VIEWS.find(view => location.hash === `#${view}`) ?? VIEWS[0];
  for (const view of VIEWS) {
    byId(`${view}-view`).hidden = view !== current;
    document.querySelector(`nav [href="#${view}"]`).ariaCurrent = view === current ? 'page' : null;
  }
}

onSubmit('sign-in', 'sign-in-result', async () => {
  await signIn(byId('token').value.trim());
  byId('token').value = '';
  if (!session.token()) {
    throw new Error(WRONG_TOKEN);
  }
});
byId('sign-out').addEventListener('click', () => {
  session.end();
  location.reload();
});
session.addEventListener('refused', () => askForToken(WRONG_TOKEN));
document.addEventListener('cache-changed', refresh);
document.addEventListener('visibilitychange', refresh);
window.addEventListener('hashchange', followFragment);

followFragment();
if (!session.token()) {
  askForToken();
} else if (latestRefresh === 0) {
  refresh();
}
