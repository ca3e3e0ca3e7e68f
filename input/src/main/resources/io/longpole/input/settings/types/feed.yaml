format: feed
results: /
fields:
  url: "{/link or /guid}"
  title: "{/title}"
  content: "{/description or /summary or /content or /content:encoded}"
  thumbnail: "{/thumbnail}"
  published: "{/pubDate or /published or /updated or /dc:date}"
