requires: [api-key]
# Its ordinary plans are reported to forbid storing results.
store: false
url: https://api.search.brave.com
path: /res/v1/web/search
headers:
  X-Subscription-Token: "{api_key}"
params:
  q: "{query}"
  count: "{size}"
  offset: "{page_index}"
  search_lang: "{language}"
  safesearch: "{safesearch}"
  freshness: "{time_range}"
  text_decorations: "false"
page-size: 20
max-page: 10
values:
  safesearch: {0: "off", 1: moderate, 2: strict}
  time_range: {day: pd, week: pw, month: pm, year: py}
  # It refuses a language that is not on its list.
  language: {
    ar: ar, bg: bg, bn: bn, ca: ca, cs: cs, da: da, de: de, en: en, en-gb: en-gb, es: es, et: et, eu: eu, fi: fi,
    fr: fr, gl: gl, gu: gu, he: he, hi: hi, hr: hr, hu: hu, is: is, it: it, ja: jp, kn: kn, ko: ko, lt: lt, lv: lv,
    ml: ml, mr: mr, ms: ms, nb: nb, nl: nl, "no": nb, pa: pa, pl: pl, pt: pt-pt, pt-br: pt-br, ro: ro, ru: ru, sk: sk,
    sl: sl, sr: sr, sv: sv, ta: ta, te: te, th: th, tr: tr, uk: uk, vi: vi,
    zh: zh-hans, zh-hant: zh-hant, zh-hk: zh-hant, zh-tw: zh-hant}
results: /web/results
fields:
  url: "{/url}"
  title: "{/title}"
  content: "{/description}"
  thumbnail: "{/thumbnail/src}"
  published: "{/page_age}"
html: [title, content]
signs:
  error: [/error]
  empty: [/type = search and no /web]
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - params:
      q: "{query} {sites}"
      # A search has one of the two at most.
      freshness: ["{time_range}", "{after}to{before}"]
      country: "{country}"
    max-query-length: 400
    max-domains: 5
    max-page-size: 20
    values:
      country: {
        ar: AR, au: AU, at: AT, be: BE, br: BR, ca: CA, cl: CL, dk: DK, fi: FI, fr: FR, de: DE, hk: HK, in: IN,
        id: ID, it: IT, jp: JP, kr: KR, my: MY, mx: MX, nl: NL, nz: NZ, no: NO, cn: CN, pl: PL, pt: PT, ph: PH,
        ru: RU, sa: SA, za: ZA, es: ES, se: SE, ch: CH, tw: TW, tr: TR, gb: GB, us: US}
    corrections: /query/altered
    signs:
      out-of-credit: [/error/code = QUOTA_LIMITED]
