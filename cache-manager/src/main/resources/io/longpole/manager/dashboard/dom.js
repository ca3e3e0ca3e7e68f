// All text reaches the page as text nodes, through these functions or textContent, and never as markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves text alone that has not changed, so that a selection in it survives a refresh. */
export function setText(id, text) {
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
}

export function bar(percent) {
  const filled = element('span');
  filled.style.width = `${Math.min(100, percent)}%`;
  return element('span', {className: 'bar'}, filled);
}

export const tag = (kind, text) => element('span', {className: `tag ${kind}`}, text);

export const cell = (...content) => element('td', {}, ...content);

export const options = names => names.map(name => new Option(name, name));

/** Runs an action, and shows in the element the sentence that it returns, or why it failed. */
export async function report(id, action) {
  const result = byId(id);
  result.classList.remove('failed');
  result.textContent = '';
  try {
    result.textContent = await action() ?? '';
  } catch (error) {
    result.classList.add('failed');
    result.textContent = error.message;
  }
}

export function onSubmit(formId, resultId, action) {
  byId(formId).addEventListener('submit', event => {
    event.preventDefault();
    report(resultId, () => action(new FormData(event.target)));
  });
}

/** Resolves to whether the user went ahead. */
export function confirmed(question, verb) {
  const dialog = byId('confirm');
  setText('confirm-question', question);
  setText('confirm-yes', verb);
  byId('confirm-yes').onclick = () => dialog.close('yes');
  byId('confirm-no').onclick = () => dialog.close();
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => {
    dialog.onclose = () => resolve(dialog.returnValue === 'yes');
  });
}
