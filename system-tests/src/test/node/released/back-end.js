// Plays every type of back end, as an HTTP proxy that answers by itself. The host in the request says which.
const { createHash } = require('node:crypto');
const http = require('node:http');

const json = JSON.stringify;
const xml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const REPLIES = {
  solr: (docs) => json({ response: { docs } }),
  elastic: (docs) => json({ timed_out: false, hits: { hits: docs.map((_source) => ({ _source })) } }),
  meilisearch: (hits) => json({ hits }),
  typesense: (docs) => json({ hits: docs.map((document) => ({ document })) }),
  searxng: (docs) => json({ results: docs.map((doc) => ({ ...doc, publishedDate: doc.date })) }),
  brave: (docs) => json({ web: { results: docs.map((doc) => ({ ...doc, description: doc.content })) } }),
  tavily: (results) => json({ results }),
  wiki: (docs) => json({ query: { search: docs.map((doc) => ({ ...doc, snippet: doc.content, timestamp: doc.date })) } }),
  json: (items) => json({ items }),
  rss: (docs) => `<rss><channel>${docs.map((doc) =>
    `<item><link>${doc.url}</link><title>${xml(doc.title)}</title></item>`).join('')}</channel></rss>`,
  atom: (docs) => `<feed xmlns="http://www.w3.org/2005/Atom">${docs.map((doc) =>
    `<entry><link href="${doc.url}"/><title>${xml(doc.title)}</title></entry>`).join('')}</feed>`,
};

/** Each distinct call gets documents of its own, so that an entry served for the wrong search shows. */
function documents(call) {
  const mark = createHash('sha256').update(call).digest('hex').slice(0, 8);
  return [
    { url: `https://docs.example/${mark}`, title: `Kites & "lines" ${mark}`, content: 'Воздушный змей, 凧, 🪁', date: '2024-03-01T10:00:00Z' },
    { url: `https://docs.example/${mark}/2`, title: `Knots ${mark}`, thumbnail: 'https://docs.example/knot.png' },
  ];
}

module.exports = () => http.createServer(async (request, response) => {
  let call = `${request.url} ${request.headers.authorization} ${request.headers['x-user']} `;
  for await (const chunk of request) call += chunk;
  if (call.includes('refused')) response.statusCode = 400;
  response.end(REPLIES[request.headers.host.split('.')[0]](call.includes('nothing') ? [] : documents(call)));
});
