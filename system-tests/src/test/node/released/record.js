#!/usr/bin/env node
// record.js ARCHIVE FOLDER: has a release fill a Redis and a request log, and saves both for ReleasedDataIT.
//
// ARCHIVE is the release's tar.gz, or the folder that it unpacks to. FOLDER holds longpole.yaml, and gets:
//   redis.json      every lasting key, and when it was read; a value that is no text is {"base64": …} or {"gzip": …}
//   requests.jsonl  the broker's request log
//   searches.jsonl  each search, and the results that the release gave for it
// It needs java, redis-server and redis-cli on the PATH.
const assert = require('node:assert');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { gzipSync } = require('node:zlib');
const backEnd = require('./back-end');

const RESULT_FIELDS = ['url', 'title', 'content', 'thumbnail', 'publishedDate', 'engines'];
const SHARED = 'solr,solr-own-fields,elasticsearch,opensearch,opensearch-changed,meilisearch,typesense,searxng,brave,tavily,'
  + 'mediawiki,mediawiki-text,mediawiki-titles,rss,atom,json,json-safesearch';

const search = (q, engines, parameters = {}, headers = {}) => ({ parameters: { q, engines, ...parameters }, headers });

/** The manager reads these, and learns from their repeats. */
const WITH_MANAGER = [
  ...`${SHARED},mock-quick`.split(',').map((resource) => search('kite', resource)),
  ...['searxng', 'brave', 'json-safesearch', 'json'].flatMap((resource) =>
    ['0', '1', '2'].map((safesearch) => search('knots', resource, { safesearch }))),
  search('knots', 'mock-quick', { safesearch: '0' }),
  search('kite', 'solr,opensearch,meilisearch,rss,mediawiki-text', { pageno: '2' }),
  search('kite', 'json', { language: 'fr' }),
  search('kite', 'searxng,brave,json', { language: 'de-CH', pageno: '3', safesearch: '1', time_range: 'week' }),
  search('kite', 'tavily', { time_range: 'year' }),
  search('café 凧 100% "silk" & more', 'json,elasticsearch'),
  search('nothing', 'json,atom'),
  search('payslip', 'json-per-user', {}, { Authorization: 'Bearer ann' }),
  search('payslip', 'json-per-user', {}, { Authorization: 'Bearer bob', 'X-User': 'bob' }),
  search('payslip', 'json-per-user'),
];

/** The manager has stopped by then, so their events wait in the streams. */
const WITHOUT_MANAGER = [search('reel', 'mock-quick,mock-slow'), search('spar', 'json'), search('tail', 'typesense')];

const running = new Set();

function start(command, args, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('LONGPOLE_'));
  const child = spawn(command, args, { env: { ...Object.fromEntries(inherited), ...env }, stdio: ['ignore', 'ignore', 'inherit'] });
  running.add(child);
  child.on('exit', () => running.delete(child));
  return child;
}

async function stop(child) {
  child.kill();
  await once(child, 'exit');
}

async function until(what, condition) {
  for (const deadline = Date.now() + 120_000; !(await condition().catch(() => false)); await sleep(100)) {
    assert(Date.now() < deadline, `gave up waiting for ${what}`);
  }
}

async function listen(server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** Fails if the wanted port is taken. */
async function freePort(wanted) {
  const server = net.createServer();
  const port = await listen(server, wanted);
  await once(server.close(), 'close');
  return port;
}

function valueOf(hex) {
  const bytes = Buffer.from(hex, 'hex');
  const text = bytes.toString();
  if (!/[\0-\x1f\ufffd]/.test(text)) return text;
  return bytes.length > 4096 ? { gzip: gzipSync(bytes).toString('base64') } : { base64: bytes.toString('base64') };
}

const pairs = (items) => Object.fromEntries(items.flatMap((item, i) => (i % 2 ? [] : [[valueOf(item), valueOf(items[i + 1])]])));

function dump(port) {
  const keys = JSON.parse(execFileSync('redis-cli', ['-p', port, '--eval', path.join(__dirname, 'dump.lua')], { maxBuffer: 1 << 26 }));
  return Object.fromEntries(Object.keys(keys).sort().map((key) => {
    const { type } = keys[key];
    const items = Object.values(keys[key].items);
    return [key, { [type]: type === 'stream' ? Object.fromEntries(items.map(([id, fields]) => [valueOf(id), pairs(fields)])) : pairs(items) }];
  }));
}

async function ask(broker, { parameters, headers }) {
  const reply = await fetch(`${broker.url}/search?format=json&${new URLSearchParams(parameters)}`, { headers });
  assert.equal(reply.status, 200);
  return reply.json();
}

/** Asks twice and no more, so that the log has a known number of lines. The pause lets the entries reach Redis. */
async function record(broker, wanted) {
  const miss = await ask(broker, wanted);
  await sleep(200);
  const hit = await ask(broker, wanted);
  assert.deepEqual(hit.resources.filter(({ status }) => status !== 'hit'), []);
  assert.deepEqual(hit.results, miss.results);
  return { ...wanted, results: hit.results.map((result) => Object.fromEntries(RESULT_FIELDS.map((field) => [field, result[field]]))) };
}

async function main(archive, folder, scratch) {
  let home = archive;
  if (!fs.statSync(archive).isDirectory()) {
    execFileSync('tar', ['-xzf', archive, '-C', scratch, '--strip-components=1']);
    home = scratch;
  }
  const settings = path.resolve(folder, 'longpole.yaml');
  const log = path.resolve(folder, 'requests.jsonl');
  fs.rmSync(log, { force: true });

  const redisPort = await freePort();
  start('redis-server', ['--bind', '127.0.0.1', '--port', redisPort, '--save', '', '--dir', scratch]);
  const environment = {
    REDIS_URL: `redis://127.0.0.1:${redisPort}`,
    REQUEST_LOG: log,
    BACK_END: `http://127.0.0.1:${await listen(backEnd().unref())}`,
    QUARKUS_HTTP_HOST: '127.0.0.1',
  };
  async function service(name, wantedPort) {
    const port = await freePort(wantedPort);
    const jar = path.join(home, 'services', name, 'quarkus-run.jar');
    const child = start('java', ['-jar', jar, '--config', settings], { ...environment, QUARKUS_HTTP_PORT: port });
    const url = `http://127.0.0.1:${port}`;
    await until(`the ${name}`, async () => (await fetch(`${url}/q/health/ready`)).ok);
    return { child, url };
  }
  await service('mock', Number(fs.readFileSync(settings, 'utf8').match(/mock-url: .*:(\d+)/)[1]));
  const manager = await service('manager');
  const broker = await service('broker');
  const admin = async (route, method) => (await fetch(manager.url + route, { method, headers: { Authorization: 'Bearer token' } })).json();
  await until('the leases', () => admin('/api/cache').then((cache) => cache.managed_shards === cache.shards));

  const searches = [];
  for (const wanted of WITH_MANAGER) searches.push(await record(broker, wanted));
  // These leave a failed call in the log, and a header without its body in Redis.
  await ask(broker, search('refused', 'json'));
  await record(broker, search('kite', 'mock-slow'));
  assert.equal((await admin('/api/cache?q=kite&resource=mock-slow', 'DELETE')).purged, 1);
  await until('the events to be read', () => admin('/api/activity').then((activity) => activity.lag_seconds === 0));
  await stop(manager.child);
  for (const wanted of WITHOUT_MANAGER) searches.push(await record(broker, wanted));
  await stop(broker.child);

  fs.writeFileSync(path.join(folder, 'redis.json'), `${JSON.stringify({ time: Date.now(), keys: dump(redisPort) }, null, 1)}\n`);
  fs.writeFileSync(path.join(folder, 'searches.jsonl'), searches.map((line) => `${JSON.stringify(line)}\n`).join(''));
}

if (process.argv.length !== 4) {
  console.error('usage: record.js ARCHIVE FOLDER');
  process.exit(2);
}
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'longpole-record-'));
main(process.argv[2], process.argv[3], scratch).finally(async () => {
  // Redis was started first, and the services would complain of its absence.
  for (const child of [...running].reverse()) await stop(child);
  fs.rmSync(scratch, { recursive: true });
});
