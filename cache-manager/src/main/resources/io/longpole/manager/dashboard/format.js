// Figures for people. Each function gives a dash for a figure that is not known.

const LOCALE = 'en-US';
const BYTE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];
const TIME_UNITS = [['days', 86_400, 2], ['h', 3_600, 1], ['min', 60, 2]];

const orDash = format => value => value == null ? '–' : format(value);
const decimals = (value, least, most = least) =>
  value.toLocaleString(LOCALE, {minimumFractionDigits: least, maximumFractionDigits: most});
const brief = value => decimals(value, 0, value < 100 ? 1 : 0);

export const count = orDash(value => decimals(value, 0));
export const rate = orDash(brief);
export const percent = orDash(value => `${decimals(value, 1)}%`);
export const wholePercent = orDash(value => `${decimals(value, 0)}%`);
export const money = orDash(value => decimals(value, 2, value < 1 ? 5 : 2));
export const millis = orDash(value => value < 1000 ? `${decimals(value, 0, value < 10 ? 1 : 0)} ms` : seconds(value / 1000));
export const plural = (amount, one, many) => `${count(amount)} ${amount === 1 ? one : many}`;

export const significant = orDash(value => value.toLocaleString(LOCALE, {
  maximumSignificantDigits: 4,
  notation: value !== 0 && (value < 1e-4 || value >= 1e9) ? 'scientific' : 'standard',
}));

export function seconds(value) {
  const [name, length] = TIME_UNITS.find(([, length, least]) => value >= least * length) ?? ['s', 1];
  return `${brief(value / length)} ${name}`;
}

export function bytes(value) {
  const power = Math.max(0, BYTE_UNITS.findLastIndex((_, power) => value >= 1024 ** power));
  return `${brief(value / 1024 ** power)} ${BYTE_UNITS[power]}`;
}

export function moment(time) {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString([], {dateStyle: isToday ? undefined : 'medium', timeStyle: 'short'});
}

export function fromNow(time) {
  const ahead = Math.round((Date.parse(time) - Date.now()) / 1000);
  return ahead > 0 ? `in ${seconds(ahead)}` : `${seconds(Math.abs(ahead))} ago`;
}

/** Reads a capacity as the API spells it, such as "4194304 bytes" or "500 entries". */
export const parseCapacity = text => ({amount: parseInt(text, 10), inBytes: text.endsWith('bytes')});

export function capacity(text) {
  const {amount, inBytes} = parseCapacity(text);
  return inBytes ? bytes(amount) : plural(amount, 'entry', 'entries');
}

/** A capacity for a form: short, but never rounded. */
export function exactCapacity(text) {
  const {amount, inBytes} = parseCapacity(text);
  const power = BYTE_UNITS.findLastIndex((_, power) => amount % 1024 ** power === 0);
  return inBytes && amount > 0 ? `${amount / 1024 ** power}${BYTE_UNITS[power]}` : text;
}
