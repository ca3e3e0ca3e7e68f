// Usage: node providers.js URL KEY. Sends one filtered search through each provider's own SDK, to URL/PROVIDER.
import Perplexity from '@perplexity-ai/perplexity_ai';
import { tavily } from '@tavily/core';
import { Exa } from 'exa-js';
import { LinkupClient } from 'linkup-sdk';

const [url, apiKey] = process.argv.slice(2);
const query = 'kite "lines"';
const domains = { includeDomains: ['a.example'], excludeDomains: ['b.a.example'] };

await tavily({ apiKey, apiBaseURL: `${url}/tavily` }).search(query, {
  ...domains, maxResults: 10, startDate: '2024-03-01', endDate: '2024-03-31', country: 'germany', include_published_date: true,
});
await new Exa(apiKey, `${url}/exa`).search(query, {
  ...domains, numResults: 10, userLocation: 'DE', contents: { highlights: true },
  startPublishedDate: '2024-03-01T00:00:00.000Z', endPublishedDate: '2024-03-31T23:59:59.999Z',
});
await new Perplexity({ apiKey, baseURL: `${url}/perplexity` }).search.create({
  query, max_results: 10, search_domain_filter: domains.includeDomains, country: 'DE', search_language_filter: ['de'],
  search_after_date_filter: '03/01/2024', search_before_date_filter: '03/31/2024',
});
await new LinkupClient({ apiKey, baseUrl: `${url}/linkup` }).search({
  ...domains, query, depth: 'standard', outputType: 'searchResults', maxResults: 10, fromDate: '2024-03-01', toDate: '2024-03-31',
});
console.log('{}');
