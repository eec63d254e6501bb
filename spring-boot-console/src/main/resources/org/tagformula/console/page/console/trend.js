// A tag's recent values as a small chart, with the raise marked. A gap in the values is a gap in the line.

import { el, svg } from './dom.js';
import { literal } from './format.js';
import { status } from './service.js';

const WIDTH = 400;
const HEIGHT = 44;
const MARGIN = 4;
const SHORTEST_MILLIS = 60000;

const numberOf = (value) => (typeof value === 'number' || typeof value === 'boolean' ? Number(value) : null);

export function chart({ tag, from, stepMillis, values, value }, alarm) {
  const now = Date.parse(status.time);
  const raised = [Date.parse(alarm.raisedAt), numberOf(alarm.explanation.find((step) => step.tag === tag).value)];
  const points = [...values.map((sample, index) => [Date.parse(from) + index * stepMillis, sample]), [now, numberOf(value)]];
  const known = [...points, raised].filter(([time, sample]) => sample !== null && time >= Date.parse(from));
  const caption = el('figcaption', {}, el('code', {}, tag), el('strong', {}, literal(value)));
  if (known.length === 0) return el('figure', { 'data-key': tag }, caption);

  const start = Math.min(now - SHORTEST_MILLIS, ...known.map(([time]) => time));
  const low = Math.min(...known.map(([, sample]) => sample));
  const high = Math.max(...known.map(([, sample]) => sample));
  const x = (time) => (MARGIN + (WIDTH - 2 * MARGIN) * Math.min(1, (time - start) / (now - start))).toFixed(1);
  const y = (sample) => (HEIGHT - MARGIN - (HEIGHT - 2 * MARGIN) * (high > low ? (sample - low) / (high - low) : 0.5)).toFixed(1);
  const line = points.map(([time, sample], index) =>
    (sample === null ? '' : `${(points[index - 1]?.[1] ?? null) === null ? 'M' : 'L'}${x(time)} ${y(sample)}h0`)).join('');
  const label = (sample) => (typeof value === 'boolean' ? String(sample === 1) : String(Number(sample.toPrecision(5))));
  const range = high > low ? `${label(low)} to ${label(high)}` : `steady at ${label(low)}`;
  return el('figure', { 'data-key': tag }, caption,
    svg('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none', role: 'img', 'aria-label': range },
      raised[0] >= start && svg('path', { class: 'raise', d: `M${x(raised[0])} 0V${HEIGHT}` }),
      svg('path', { class: 'values', d: line }),
      known.includes(raised) && svg('path', { class: 'at-raise', d: `M${x(raised[0])} ${y(raised[1])}h0` })),
    el('small', {}, el('span', {}, `last ${Math.round((now - start) / 60000)} min`), el('span', {}, range)));
}
