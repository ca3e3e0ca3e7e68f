// The live charts, drawn by uPlot.

import {byId, element} from './dom.js';
import * as format from './format.js';

const SHORTEST_SPAN_SECONDS = 60;
const HALF_A_LABEL_PIXELS = 22;
const FONT = '11px system-ui, sans-serif';

/** Read at each drawing, so that the charts follow a change between light and dark. */
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(name);

const perRequest = (seconds, point) => point.requests ? 1000 * seconds / point.requests : null;

const charts = [
  chart('chart-saving', {figure: format.millis}, [
    {label: 'Saved', colour: '--good', of: point => perRequest(point.saved_seconds, point)},
    {label: 'Left', colour: '--pole-bar', of: point => perRequest(point.waited_seconds, point)},
  ]),
  chart('chart-hits', {figure: format.wholePercent, top: 100}, [
    {label: 'Entries', colour: '--accent', of: point => point.hit_rate},
    {label: 'Full hits', colour: '--good', of: point => point.full_hit_rate},
  ]),
  chart('chart-fill', {figure: format.wholePercent, top: 100}, [
    {label: 'Of the capacity', colour: '--accent', of: point => point.fill},
  ]),
  chart('chart-evictions', {figure: format.rate}, [
    {label: 'For room', colour: '--violet', of: (point, seconds) => point.evicted / seconds},
    {label: 'Expired', colour: '--neutral', of: (point, seconds) => point.expired / seconds},
  ]),
];

export function showHistory(activity) {
  charts.forEach(show => show(activity));
}

/** Adds a legend and a plot to a card, and returns the function that fills them. */
function chart(id, {figure, top = 1}, lines) {
  const values = lines.map(() => element('b'));
  const legend = element('ul', {className: 'legend'}, ...lines.map((line, i) => {
    const item = element('li', {}, `${line.label} `, values[i]);
    item.style.setProperty('--series', `var(${line.colour})`);
    return item;
  }));
  const area = element('div', {className: 'plot', role: 'img', ariaLabel: `${byId(id).textContent}, over time`});
  byId(id).append(legend, area);

  // The legend has the values under the pointer, or else the latest.
  const showValues = ({cursor, data}) =>
    values.forEach((value, i) => value.replaceChildren(figure(data[i + 1]?.at(cursor.idx ?? -1))));
  const axis = {font: FONT, stroke: () => colour('--muted'), ticks: {show: false}, gap: 6};
  const plot = new uPlot({
    width: 300,
    height: 150,
    padding: [10, 6, 0, 0],
    legend: {show: false},
    cursor: {y: false, drag: {x: false}},
    hooks: {setCursor: [showValues], setData: [showValues]},
    scales: {
      x: {range: (_, first, last) => [Math.min(first, last - SHORTEST_SPAN_SECONDS), last]},
      y: {range: (_, lowest, highest) => [0, highest > top ? 1.1 * highest : top]},
    },
    axes: [
      {...axis, size: 26, gap: 8, space: 70, incrs: [60, 120, 300, 600], grid: {show: false}, values: timeLabels},
      {...axis, size: 52, space: 28, grid: {width: 1, stroke: () => colour('--line')}, values: (_, ticks) => ticks.map(figure)},
    ],
    series: [{}, ...lines.map((line, i) => ({
      width: 2,
      stroke: () => colour(line.colour),
      fill: i === 0 ? () => translucent(colour(line.colour)) : undefined,
      points: {show: false, size: 4, fill: () => colour(line.colour), filter: lonePoints},
    }))],
  }, [[], ...lines.map(() => [])], area);
  new ResizeObserver(() => area.clientWidth && plot.setSize({width: area.clientWidth, height: area.clientHeight})).observe(area);

  return ({history, interval_seconds: seconds}) => {
    const series = lines.map(line => history.map(point => line.of(point, seconds)));
    area.classList.toggle('empty', !history.some(point => point.requests > 0 || point.fill > 0));
    plot.setData([history.map(point => Date.parse(point.time) / 1000 + seconds), ...series]);
  };
}

/** A value between two idle intervals has no line, so it gets a dot. */
function lonePoints(plot, series) {
  const values = plot.data[series];
  return [...values.keys()].filter(i => values[i] != null && values[i - 1] == null && values[i + 1] == null);
}

const translucent = hex => `${hex}22`;

/** Leaves out a label that the right edge would cut. */
function timeLabels(plot, times) {
  const edge = plot.valToPos(plot.scales.x.max, 'x');
  return times.map(time => edge - plot.valToPos(time, 'x') < HALF_A_LABEL_PIXELS ? '' : clockTime(time));
}

function clockTime(seconds) {
  return new Date(1000 * seconds).toLocaleTimeString([], {timeStyle: 'short'});
}
