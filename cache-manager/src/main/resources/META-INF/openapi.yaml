# What the annotations cannot describe. Quarkus merges this file with them.
openapi: 3.1.0
paths:
  /api/simulations:
    post:
      summary: Simulates policies and sizes on an uploaded log. Closing the connection cancels it
      tags: [Simulations]
      security:
        - adminToken: []
      parameters:
        - {name: policy, in: query, schema: {type: string, default: "ql-lru,gpacs,adaptive"}, description: "Up to ten, with commas between"}
        - {name: size, in: query, schema: {type: string}, description: "Up to ten, such as 500,10k or 64MB,1GB"}
        - {name: profile, in: query, schema: {type: string, enum: [live, mixed-10, mixed-50]}}
        - {name: warmup, in: query, schema: {type: string}, description: "A count, or a share such as 60%"}
        - {name: ttl, in: query, schema: {type: string}}
        - {name: name, in: query, schema: {type: string}, description: What messages and the report call the log}
        - {name: log-format, in: query, schema: {type: string}}
        - {name: encoding, in: query, schema: {type: string}}
        - {name: query-field, in: query, schema: {type: string}}
        - {name: time-field, in: query, schema: {type: string}}
        - {name: date-order, in: query, schema: {type: string, enum: [dmy, mdy]}}
      requestBody:
        required: true
        description: The log, plain or gzipped, of up to 64 MB
        content:
          application/octet-stream: {}
      responses:
        "200":
          description: Lines of JSON with stage and percent. The last has either the results and the report, or an error
          content:
            application/x-ndjson: {}
        "400": {description: A parameter or the log is at fault}
        "408": {description: The upload stalled}
        "409": {description: This manager is running another simulation}
        "413": {description: The log is too large}
        "415": {description: The body is a multipart form}
components:
  schemas:
    Change:
      type: object
      description: Null hands a field back to the settings
      additionalProperties: false
      properties:
        policy: {type: [string, "null"], examples: [adaptive]}
        capacity: {type: [string, "null"], examples: [1GB, 100000 entries]}
