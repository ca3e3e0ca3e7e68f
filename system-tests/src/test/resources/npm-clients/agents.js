// Usage: node agents.js URL KEY. Searches with each agent's client, told nothing but a URL and a key, and prints what each got.
import { TavilySearch } from '@langchain/tavily';
import * as current from '@modelcontextprotocol/client';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import Perplexity from '@perplexity-ai/perplexity_ai';
import { tavily } from '@tavily/core';

const [url, apiKey] = process.argv.slice(2);
const query = 'milk & tea';
const errorOf = (call) => call.then(() => 'no error', (error) => error.message);

async function searchByMcp(client, Transport) {
  await client.connect(new Transport(new URL(`${url}/mcp`), { requestInit: { headers: { Authorization: `Bearer ${apiKey}` } } }));
  // Once it has the tool's schema, a client checks the structured content against it.
  await client.listTools();
  const result = await client.callTool({ name: 'search', arguments: { query, exclude_domains: ['shared.example'] } });
  const version = client.getNegotiatedProtocolVersion?.() ?? client.transport.protocolVersion;
  await client.close();
  return { version, ...result.structuredContent };
}

const info = { name: 'longpole-test', version: '1' };
const tavilyWith = (key) => tavily({ apiKey: key, apiBaseURL: `${url}/tavily` });
const perplexityWith = (key) => new Perplexity({ apiKey: key, baseURL: `${url}/v1` });
console.log(JSON.stringify({
  tavily: await tavilyWith(apiKey).search(query, { maxResults: 2, includeAnswer: true, searchDepth: 'advanced' }),
  langchain: await new TavilySearch({ tavilyApiKey: apiKey, apiBaseUrl: `${url}/tavily` }).invoke({ query, includeDomains: ['own.example'] }),
  perplexity: await perplexityWith(apiKey).search.create({ query, search_domain_filter: ['-own.example'] }),
  earlierMcp: await searchByMcp(new Client(info), StreamableHTTPClientTransport),
  currentMcp: await searchByMcp(new current.Client(info, { versionNegotiation: { mode: 'auto' } }), current.StreamableHTTPClientTransport),
  errors: [
    await errorOf(tavilyWith('wrong').search(query)),
    await errorOf(tavilyWith(apiKey).extract(['https://own.example/'])),
    await errorOf(perplexityWith('wrong').search.create({ query })),
  ],
}));
