// The page is complete without this script. It shows the previews that arrive while slow resources are awaited, and adds
// keys. The broker renders all markup, so nothing here turns text into HTML.
'use strict';

const resultLinks = () => [...document.querySelectorAll('.result h3 a')];

/** Keeps the keyboard on the same result while a change moves it. */
function keepingFocus(change) {
  const focused = document.activeElement?.closest('.result h3 a');
  change();
  if (focused && !focused.isConnected) {
    resultLinks().find((link) => link.href === focused.href)?.focus({ preventScroll: true });
  }
}

// This element follows each preview's template, so the parser has finished the template by the time that it is connected.
customElements.define('search-progress', class extends HTMLElement {
  connectedCallback() {
    const template = this.previousElementSibling;
    keepingFocus(() => document.getElementById('preview')?.replaceChildren(template.content));
    template.remove();
  }
});

/** Runs once the response has ended, be it whole or cut short. */
function settle() {
  const preview = document.getElementById('preview');
  const answer = document.querySelector('main > .answer');
  if (answer) {
    keepingFocus(() => preview?.remove());
    document.getElementById('announcement').textContent = answer.querySelector('.summary').textContent;
  } else if (preview) {
    document.getElementById('interrupted').hidden = false;
    preview.classList.add('stopped');
  }
}

if (document.readyState === 'loading') {
  document.addEventListener('readystatechange', settle, { once: true });
} else {
  settle();
}

function moveFocus(step) {
  const links = resultLinks();
  const next = links[links.indexOf(document.activeElement) + step];
  next?.focus({ preventScroll: true });
  next?.closest('.result').scrollIntoView({ block: 'nearest' });
}

function editQuery() {
  const query = document.getElementById('q');
  query.focus();
  query.select();
}

const shortcuts = new Map([
  ['/', editQuery],
  ['j', () => moveFocus(1)],
  ['k', () => moveFocus(-1)],
]);

document.addEventListener('keydown', (event) => {
  const action = shortcuts.get(event.key);
  if (action && !event.ctrlKey && !event.metaKey && !event.altKey && !event.target.matches('#q, select')) {
    event.preventDefault();
    action();
  }
});
