requires: [api-key]
url: https://google.serper.dev
path: /search
rate-limit: 5/s
refresh-ahead: "off"
headers:
  X-API-KEY: "{api_key}"
body:
  q: "{query} {sites} after:{after} before:{before}"
  num: "{size}"
  page: "{page}"
  gl: "{country:lower}"
  hl: "{locale}"
  tbs: "qdr:{time_range}"
values:
  time_range: {day: d, week: w, month: m, year: y}
max-page: 10
# Google reads only the first 32 words, operators included.
max-domains: 5
results: /organic
fields:
  url: "{/link}"
  title: "{/title}"
  content: "{/snippet}"
  thumbnail: "{/imageUrl}"
  published: "{/date}"
answers: /answerBox/answer
signs:
  out-of-credit: [status = 400 and /message = Not enough credits]
  empty: [/searchParameters and no /organic]
