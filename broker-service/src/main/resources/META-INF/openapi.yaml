openapi: 3.1.0
info:
  title: Longpole broker
  version: "1"
  description: >-
    Searches several resources at once, through a cache, in SearXNG's wire format. If the broker has API keys, a client may
    also send one by putting /key/KEY before any path.
security: [{}, {bearer: []}, {basic: []}, {header: []}]
paths:
  /search:
    parameters:
      - $ref: "#/components/parameters/q"
      - name: format
        in: query
        schema: {type: string, enum: [html, json, csv, rss], default: html}
      - $ref: "#/components/parameters/pageno"
      - $ref: "#/components/parameters/language"
      - $ref: "#/components/parameters/safesearch"
      - $ref: "#/components/parameters/time_range"
      - $ref: "#/components/parameters/engines"
      - $ref: "#/components/parameters/categories"
      - $ref: "#/components/parameters/timeout_limit"
      - $ref: "#/components/parameters/route"
      - $ref: "#/components/parameters/count"
      - $ref: "#/components/parameters/include_domains"
      - $ref: "#/components/parameters/exclude_domains"
      - $ref: "#/components/parameters/after"
      - $ref: "#/components/parameters/before"
      - $ref: "#/components/parameters/country"
      - $ref: "#/components/parameters/cache-control"
    get:
      operationId: search
      summary: Searches the resources and merges their results
      responses:
        "200": {$ref: "#/components/responses/results"}
        "504": {$ref: "#/components/responses/results"}
        default: {$ref: "#/components/responses/refusal"}
    post:
      operationId: searchByPost
      summary: The same, with parameters in the URL, a form body or both
      requestBody: {$ref: "#/components/requestBodies/form"}
      responses:
        "200": {$ref: "#/components/responses/results"}
        "504": {$ref: "#/components/responses/results"}
        default: {$ref: "#/components/responses/refusal"}
  /search/stream:
    parameters:
      - $ref: "#/components/parameters/q"
      - name: format
        in: query
        schema: {type: string, enum: [json], default: json}
      - $ref: "#/components/parameters/pageno"
      - $ref: "#/components/parameters/language"
      - $ref: "#/components/parameters/safesearch"
      - $ref: "#/components/parameters/time_range"
      - $ref: "#/components/parameters/engines"
      - $ref: "#/components/parameters/categories"
      - $ref: "#/components/parameters/timeout_limit"
      - $ref: "#/components/parameters/route"
      - $ref: "#/components/parameters/count"
      - $ref: "#/components/parameters/include_domains"
      - $ref: "#/components/parameters/exclude_domains"
      - $ref: "#/components/parameters/after"
      - $ref: "#/components/parameters/before"
      - $ref: "#/components/parameters/country"
      - $ref: "#/components/parameters/cache-control"
    get:
      operationId: stream
      summary: Sends the cached results at once, and the merged results again as each resource answers
      responses:
        "200": {$ref: "#/components/responses/events"}
        "204": {description: The request's Last-Event-ID shows that its search has already ended}
        "504": {$ref: "#/components/responses/events"}
        default: {$ref: "#/components/responses/refusal"}
    post:
      operationId: streamByPost
      summary: The same, with parameters in the URL, a form body or both
      requestBody: {$ref: "#/components/requestBodies/form"}
      responses:
        "200": {$ref: "#/components/responses/events"}
        "504": {$ref: "#/components/responses/events"}
        default: {$ref: "#/components/responses/refusal"}
  /:
    parameters:
      - {name: q, in: query, schema: {type: string}}
    get:
      operationId: page
      summary: The search page
      responses:
        "200": {$ref: "#/components/responses/page"}
        "308": {$ref: "#/components/responses/toSearch"}
    post:
      operationId: pageByPost
      summary: The same, with parameters in the URL, a form body or both
      requestBody: {$ref: "#/components/requestBodies/form"}
      responses:
        "200": {$ref: "#/components/responses/page"}
        "308": {$ref: "#/components/responses/toSearch"}
  /config:
    get:
      operationId: config
      summary: Lists the categories and the resources
      responses:
        "200":
          description: The broker's resources, as engines
          content:
            application/json: {schema: {$ref: "#/components/schemas/Config"}}
  /autocompleter:
    parameters:
      - {name: q, in: query, schema: {type: string}}
    get:
      operationId: autocomplete
      summary: Suggests nothing, so as not to reveal what others have searched for
      responses:
        "200": {$ref: "#/components/responses/suggestions"}
    post:
      operationId: autocompleteByPost
      summary: The same, with q in the URL or a form body
      requestBody: {$ref: "#/components/requestBodies/form"}
      responses:
        "200": {$ref: "#/components/responses/suggestions"}
  /opensearch.xml:
    get:
      operationId: describe
      summary: Lets a browser add the broker as a search engine
      responses:
        "200":
          description: An OpenSearch 1.1 description
          content:
            application/opensearchdescription+xml: {schema: {type: string}}
  /healthz:
    get:
      operationId: health
      summary: Whether the broker can serve
      security: [{}]
      responses:
        "200":
          description: It can, with or without Redis
          content:
            text/plain: {schema: {type: string, const: OK}}
        "503": {description: It is starting}
  /assets/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}, example: search.css}
    get:
      operationId: asset
      summary: A file of the search page; the names may change
      security: [{}]
      responses:
        "200": {description: The file}
        "404": {$ref: "#/components/responses/refusal"}
  /tavily/search:
    post:
      operationId: tavilySearch
      summary: Searches as Tavily's API does
      description: The key may also be the body's api_key. Members that only tune Tavily are ignored
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [query]
              properties:
                query: {type: string, maxLength: 2000}
                max_results: {type: integer, minimum: 0, maximum: 100, default: 5}
                include_domains: {$ref: "#/components/schemas/Strings"}
                exclude_domains: {$ref: "#/components/schemas/Strings"}
                time_range: {type: string, enum: [day, week, month, year, d, w, m, y]}
                start_date: {type: string, format: date}
                end_date: {type: string, format: date}
                topic: {type: string, description: A category to ask if there is one of that name}
                days: {type: integer, description: Counts only with the topic news}
                country: {type: string, description: An English name}
                language: {type: string}
                safe_search: {type: boolean}
                include_answer: {type: [boolean, string]}
                include_raw_content: {type: [boolean, string]}
                include_images: {type: boolean}
                include_image_descriptions: {type: boolean}
      responses:
        "200":
          description: The results. An answer or a page's text is null unless a resource gave one
          content:
            application/json: {schema: {$ref: "#/components/schemas/TavilyReply"}}
        default: {$ref: "#/components/responses/tavilyError"}
  /tavily/{other}:
    parameters:
      - {name: other, in: path, required: true, schema: {type: string}}
    get:
      operationId: tavilyOther
      summary: Says that Tavily's other routes are not served
      security: []
      responses:
        "404": {$ref: "#/components/responses/tavilyError"}
    post:
      operationId: tavilyOtherByPost
      summary: The same
      security: []
      responses:
        "404": {$ref: "#/components/responses/tavilyError"}
  /v1/search:
    post:
      operationId: perplexitySearch
      summary: Searches as Perplexity's and LiteLLM's APIs do
      requestBody: {$ref: "#/components/requestBodies/perplexity"}
      responses:
        "200": {$ref: "#/components/responses/perplexityResults"}
        default: {$ref: "#/components/responses/perplexityError"}
  /v1/search/{route}:
    parameters:
      - {name: route, in: path, required: true, schema: {type: string}}
    post:
      operationId: perplexitySearchByRoute
      summary: The same, following a route
      requestBody: {$ref: "#/components/requestBodies/perplexity"}
      responses:
        "200": {$ref: "#/components/responses/perplexityResults"}
        default: {$ref: "#/components/responses/perplexityError"}
  /v1/{other}:
    parameters:
      - {name: other, in: path, required: true, schema: {type: string}}
    get:
      operationId: perplexityOther
      summary: Says that Perplexity's other routes are not served
      security: []
      responses:
        "404": {$ref: "#/components/responses/perplexityError"}
    post:
      operationId: perplexityOtherByPost
      summary: The same
      security: []
      responses:
        "404": {$ref: "#/components/responses/perplexityError"}
  /mcp:
    post:
      operationId: mcp
      summary: Takes one message of the Model Context Protocol, 2025-03-26 to 2026-07-28. tools/list describes the tool search
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/JsonRpc"}}
      responses:
        "202": {description: A notification was taken}
        default:
          description: The result or an error. The status is 403 for an origin that is neither loopback nor in cors-origins
          content:
            application/json: {schema: {$ref: "#/components/schemas/JsonRpc"}}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    basic: {type: http, scheme: basic, description: The key is the password or the user name}
    header: {type: apiKey, in: header, name: X-API-Key}
  parameters:
    q:
      name: q
      in: query
      required: true
      description: >-
        The query, which a POST may have in its body instead. Unless the settings turn them off, a word such as !docs picks
        a resource or a category, and one such as :fr the language
      schema: {type: string, maxLength: 2000}
    pageno:
      name: pageno
      in: query
      schema: {type: integer, minimum: 1, maximum: 1000, default: 1}
    language:
      name: language
      in: query
      description: all, auto, or a tag such as en or en-US
      schema: {type: string, default: all}
    safesearch:
      name: safesearch
      in: query
      description: Without it no level is sent, so each resource's own setting holds
      schema: {type: integer, minimum: 0, maximum: 2}
    time_range:
      name: time_range
      in: query
      schema: {type: string, enum: [day, week, month, year]}
    engines:
      name: engines
      in: query
      description: The resources to ask, with commas between. Unknown names are dropped
      schema: {type: string}
    categories:
      name: categories
      in: query
      description: >-
        The categories whose resources are asked as well, with commas between. Unknown names are dropped. A parameter
        category_NAME=on adds one, and category_NAME=off takes it out
      schema: {type: string}
    timeout_limit:
      name: timeout_limit
      in: query
      description: Seconds; shortens each resource's wait, and that of a whole route
      schema: {type: number, minimum: 0}
    route:
      name: route
      in: query
      description: The name of the route to follow, in place of the default one
      schema: {type: string}
    count:
      name: count
      in: query
      description: The most results on a page. With it, pageno goes up to 20
      schema: {type: integer, minimum: 1, maximum: 100}
    include_domains:
      name: include_domains
      in: query
      description: >-
        Up to 300 hosts with commas between; each covers its subdomains. A resource's own filters are parameters too, named
        filter.NAME, and /config lists them
      schema: {type: string}
    exclude_domains:
      name: exclude_domains
      in: query
      description: The same for hosts to leave out
      schema: {type: string}
    after:
      name: after
      in: query
      description: The first day of publication. Results without a date are left out
      schema: {type: string, format: date}
    before:
      name: before
      in: query
      description: The last day of publication
      schema: {type: string, format: date}
    country:
      name: country
      in: query
      description: An ISO 3166 code, as a hint for the resources that take one
      schema: {type: string, minLength: 2, maxLength: 2}
    cache-control:
      name: Cache-Control
      in: header
      description: >-
        no-cache, no-store, max-age=SECONDS or only-if-cached. An EventSource always sends no-cache, so a stream that is
        asked for with Accept text/event-stream ignores that; max-age=0 refuses the cache there
      schema: {type: string}
  requestBodies:
    form:
      description: Any of the URL's parameters, in up to 64 KB
      content:
        application/x-www-form-urlencoded:
          schema: {type: object, additionalProperties: {type: string}}
    perplexity:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [query]
            properties:
              query: {type: [string, array], items: {type: string}, maxItems: 5}
              max_results: {type: integer, minimum: 1, maximum: 100, default: 10, description: For each query}
              search_domain_filter: {type: array, items: {type: string}, description: A leading minus excludes}
              search_recency_filter: {type: string, enum: [hour, day, week, month, year]}
              search_after_date_filter: {type: string, description: As MM/DD/YYYY}
              search_before_date_filter: {type: string, description: As MM/DD/YYYY}
              search_language_filter: {$ref: "#/components/schemas/Strings"}
              search_mode: {type: string, description: With academic the category science is asked if there is one}
              country: {type: string}
              search_tool_name: {type: string, description: The name of a route}
  responses:
    tavilyError:
      description: 400, 401, 429 for the rate limit, 432 for a spent budget, and 500 if every resource failed
      content:
        application/json:
          schema: {type: object, properties: {detail: {type: object, properties: {error: {type: string}}}}}
    perplexityResults:
      description: The results
      content:
        application/json:
          schema:
            type: object
            properties:
              id: {type: string}
              object: {type: string, const: search}
              warnings: {$ref: "#/components/schemas/Strings"}
              results:
                type: array
                items:
                  type: object
                  properties:
                    title: {type: string}
                    url: {type: string}
                    snippet: {type: string}
                    date: {type: [string, "null"]}
                    last_updated: {type: "null"}
    perplexityError:
      description: 400, 401, 429 for the rate limit or a spent budget, and 502 or 504 if every resource failed
      content:
        application/json:
          schema:
            type: object
            properties:
              error: {type: object, properties: {message: {type: string}, type: {type: string}, code: {type: integer}}}
    results:
      description: The results, even if every resource failed. The status is 504 if only-if-cached found nothing
      headers:
        Cache-Status: {description: As in RFC 9211, schema: {type: string}}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Reply"}}
        text/csv: {schema: {type: string}}
        application/rss+xml: {schema: {type: string}}
        text/html: {schema: {type: string}}
    events:
      description: Any number of progress events and then one done event, each with a Reply as its data
      content:
        text/event-stream: {schema: {type: string}}
    page:
      description: The page with an empty form
      content:
        text/html: {schema: {type: string}}
    toSearch:
      description: A request with a q is sent on to /search
    suggestions:
      description: The query and an empty list
      content:
        application/json:
          schema: {type: array, prefixItems: [{type: string}, {type: array, maxItems: 0}]}
    refusal:
      description: >-
        400 for a bad parameter, 401 without a valid key, 413, 414 or 431 for a body, URL or forwarded headers that are too
        long, and 503 with Retry-After under overload
      content:
        application/json:
          schema: {type: object, required: [error], properties: {error: {type: string}}}
  schemas:
    Strings: {type: array, items: {type: string}}
    Reply:
      type: object
      properties:
        query: {type: string}
        number_of_results: {type: integer}
        results: {type: array, items: {$ref: "#/components/schemas/Result"}}
        answers: {type: array, items: {type: [object, string]}}
        corrections: {$ref: "#/components/schemas/Strings"}
        infoboxes: {type: array, items: {type: object}}
        suggestions: {$ref: "#/components/schemas/Strings"}
        unresponsive_engines:
          description: Pairs of a name and a reason
          type: array
          items: {$ref: "#/components/schemas/Strings"}
        resources: {type: array, items: {$ref: "#/components/schemas/Resource"}}
    Result:
      type: object
      properties:
        url: {type: string, format: uri}
        title: {type: string}
        content: {type: string}
        engine: {type: string}
        engines: {$ref: "#/components/schemas/Strings"}
        positions: {type: array, items: {type: integer}}
        score: {type: number}
        category: {type: string}
        template: {type: string}
        parsed_url: {$ref: "#/components/schemas/Strings"}
        img_src: {type: string}
        thumbnail: {type: string}
        publishedDate: {type: [string, "null"]}
        extra: {type: object, description: The resource's own fields; absent if it has none}
        text: {type: string, description: "The page's whole text, if the resource is set to give it"}
      additionalProperties:
        description: SearXNG's fields for pictures, videos and sound, such as iframe_src
        type: [string, number]
    Resource:
      type: object
      properties:
        name: {type: string}
        status: {type: string, enum: [hit, miss, stale, collapsed, timeout, error, suspended, skipped, late]}
        reason: {type: string, description: Why it was skipped or some of its results were left out; absent otherwise}
        total: {type: integer, description: How many matches it reports; absent if it reports none}
        undated: {type: integer, description: How many of its results a date filter left out for want of a date}
        took_ms: {type: integer}
        age_s: {type: integer}
    JsonRpc: {type: object, required: [jsonrpc], properties: {jsonrpc: {type: string, const: "2.0"}}}
    TavilyReply:
      type: object
      properties:
        query: {type: string}
        follow_up_questions: {type: "null"}
        answer: {type: [string, "null"]}
        images: {type: array, items: {type: [string, object]}}
        results:
          type: array
          items:
            type: object
            properties:
              url: {type: string}
              title: {type: string}
              content: {type: string}
              score: {type: number, description: The merge's score as a share of the best}
              raw_content: {type: [string, "null"]}
              published_date: {type: string}
        warnings: {$ref: "#/components/schemas/Strings"}
        response_time: {type: number}
        request_id: {type: string}
    Config:
      type: object
      properties:
        instance_name: {type: string}
        categories: {$ref: "#/components/schemas/Strings"}
        engines: {type: array, items: {$ref: "#/components/schemas/Engine"}}
    Engine:
      type: object
      properties:
        name: {type: string}
        categories: {$ref: "#/components/schemas/Strings"}
        shortcut: {type: string}
        enabled: {type: boolean}
        paging: {type: boolean}
        language_support: {type: boolean}
        safesearch: {type: boolean}
        time_range_support: {type: boolean}
        filters: {$ref: "#/components/schemas/Strings"}
        timeout: {type: number, description: The resource's wait in seconds}
