// Simulating an uploaded log.

import {authorization, failure, UNREACHABLE} from './api.js';
import {byId, element, onSubmit, setText} from './dom.js';
import * as format from './format.js';

const MAX_BYTES = 64 * 1024 * 1024;
const STAGES = {uploading: 'Uploading', reading: 'Reading the log', simulating: 'Simulating'};

/** Resolves to the reply's last line, or to nothing if it is cancelled. Unlike fetch, XMLHttpRequest tells of an upload's progress. */
function simulate(file, parameters) {
  const request = new XMLHttpRequest();
  const lastLine = () => JSON.parse(request.responseText.split('\n').at(-2) ?? '{}');
  byId('cancel').onclick = () => request.abort();
  return new Promise((resolve, reject) => {
    request.upload.onprogress = event => showProgress({stage: 'uploading', percent: 100 * event.loaded / event.total});
    request.onprogress = () => request.status === 200 && showProgress(lastLine());
    request.onload = () => request.status === 200 ? resolve(lastLine()) : reject(failure(request.status, request.responseText));
    request.onerror = () => reject(new Error(UNREACHABLE));
    request.onabort = () => resolve();
    request.open('POST', `api/simulations?${parameters}`);
    request.setRequestHeader('Authorization', authorization());
    request.setRequestHeader('Content-Type', 'application/octet-stream');
    request.send(file);
  });
}

function showProgress({stage, percent}) {
  if (stage in STAGES) {
    byId('progress').value = percent || 0;
    setText('stage', `${STAGES[stage]}: ${Math.floor(percent || 0)}%`);
  }
}

function showRunning(running) {
  const hadFocus = document.activeElement === byId(running ? 'run' : 'cancel');
  byId('run').disabled = running;
  byId('cancel').hidden = byId('running').hidden = !running;
  if (hadFocus) {
    byId(running ? 'cancel' : 'run').focus();
  }
}

function hideReport() {
  byId('report').hidden = byId('download').hidden = true;
  URL.revokeObjectURL(byId('download').href);
}

/** The frame's sandbox runs no script. It shares our origin only so that its height can be measured. */
function showReport(html) {
  const frame = element('iframe', {title: 'The report', sandbox: 'allow-same-origin', srcdoc: html});
  frame.addEventListener('load', () => {
    const page = frame.contentDocument.body;
    const fit = () => frame.style.setProperty('height', `${page.offsetHeight + 1}px`);
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(page);
  });
  byId('report').replaceChildren(frame);
  byId('download').href = URL.createObjectURL(new Blob([html], {type: 'text/html'}));
  byId('report').hidden = byId('download').hidden = false;
}

async function run(form) {
  const [file] = byId('log').files;
  const policies = form.getAll('policy').filter(name => name.trim());
  if (file.size > MAX_BYTES) {
    throw new Error(`${file.name} is larger than the limit of ${format.bytes(MAX_BYTES)}. Gzip it, or use longpole simulate.`);
  }
  if (policies.length === 0) {
    throw new Error('Pick at least one policy.');
  }
  form.set('policy', policies.join(','));
  form.set('name', file.name);

  hideReport();
  showProgress({stage: 'uploading', percent: 0});
  showRunning(true);
  const result = await simulate(file, new URLSearchParams(form)).finally(() => showRunning(false));
  if (!result) {
    return 'Cancelled.';
  }
  if (result.stage !== 'done') {
    throw new Error(result.error ?? 'The manager stopped before the simulation had ended.');
  }
  showReport(result.report);
  const skipped = result.skipped_rows ? `, and skipped ${format.plural(result.skipped_rows, 'row', 'rows')}` : '';
  return `Simulated ${format.plural(result.requests, 'request', 'requests')}${skipped}.`
    + result.warnings.map(warning => ` Warning: ${warning}.`).join('');
}

onSubmit('simulate', 'simulate-result', form => run(form).catch(error => {
  // The log reader's advice names a flag, whose field may be folded away.
  byId('more-options').open ||= error.message.includes(' --');
  throw error;
}));
