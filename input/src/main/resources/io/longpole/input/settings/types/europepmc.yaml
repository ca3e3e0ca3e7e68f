url: https://www.ebi.ac.uk/europepmc/webservices/rest
path: /search
rate-limit: 10/s
refresh-ahead: "off"
params:
  query: "({words}) AND FIRST_PDATE:[{after} TO {before}]"
  resultType: core
  format: json
  pageSize: "{size}"
filter-syntax: {query: solr}
# It pages only by a cursor, so there is one page, and a longer one.
page-size: 25
max-query-length: 1400
results: /resultList/result
total: /hitCount
fields:
  url: "https://europepmc.org/article/{/source}/{/id}"
  title: "{/title}"
  content: "{/abstractText}"
  published: "{/firstPublicationDate}"
  doi: "{/doi}"
html: [title, content]
signs:
  refused: [/errCode]
