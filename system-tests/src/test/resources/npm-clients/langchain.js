// Usage: node langchain.js URL QUERY. Prints what LangChain's tool would hand to a model.
import { SearxngSearch } from '@langchain/community/tools/searxng_search';

const [apiBase, query] = process.argv.slice(2);
console.log(`[${await new SearxngSearch({ apiBase }).invoke(query)}]`);
