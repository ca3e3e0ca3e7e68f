// Usage: node mcp.js URL QUERY. Starts mcp-searxng as an MCP host would, and prints the text of three of its tools.
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { fileURLToPath } from 'node:url';

const [url, query] = process.argv.slice(2);
const client = new Client({ name: 'longpole-test', version: '1' });
await client.connect(new StdioClientTransport({
  command: process.execPath,
  args: [fileURLToPath(new URL('node_modules/mcp-searxng/dist/cli.js', import.meta.url))],
  env: { SEARXNG_URL: url },
}));

const use = async (name, input) => (await client.callTool({ name, arguments: input })).content[0].text;
try {
  console.log(JSON.stringify({
    search: await use('searxng_web_search', { query, categories: 'press', pageno: 2, language: 'de' }),
    suggestions: JSON.parse(await use('searxng_search_suggestions', { query })),
    instance: JSON.parse(await use('searxng_instance_info', { includeEngines: true })),
  }));
} finally {
  await client.close();
}
