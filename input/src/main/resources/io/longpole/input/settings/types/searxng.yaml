# It waits three seconds for an engine that hangs, and LangChain gives up after five.
wait: 4.5s
path: /search
params:
  q: "{query}"
  format: json
  pageno: "{page}"
  language: "{language}"
  safesearch: "{safesearch}"
  time_range: "{time_range}"
results: /results
fields:
  url: "{/url}"
  title: "{/title}"
  content: "{/content}"
  thumbnail: "{/thumbnail or /thumbnail_src or /img_src}"
  published: "{/publishedDate}"
signs:
  # Its status is 200 even if every engine failed. Some engine nearly always has, so with results it is an answer.
  refused: [/unresponsive_engines and no /results]
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - params:
      # It refuses a tag such as zh-Hant or es-419.
      language: "{locale}"
    fields:
      template: "{/template}"
      category: "{/category}"
      img_src: "{/img_src}"
      thumbnail_src: "{/thumbnail_src}"
      iframe_src: "{/iframe_src}"
      audio_src: "{/audio_src}"
      resolution: "{/resolution}"
      img_format: "{/img_format}"
      filesize: "{/filesize}"
      source: "{/source}"
      author: "{/author}"
      length: "{/length}"
      views: "{/views}"
      metadata: "{/metadata}"
    total: /number_of_results
    answers: /answers
    corrections: /corrections
    infoboxes: /infoboxes
    suggestions: /suggestions
    failed-engines: /unresponsive_engines
    signs:
      refused: [/unresponsive_engines and no /results and no /answers and no /infoboxes]
  - # It would ask the category's engines as well as those that you named.
    unless-set: [params.engines, url.engines]
    params:
      categories: "{categories}"
