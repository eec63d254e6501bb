// Times, numbers and names as the page spells them. Ages go by the service's clock, and not by the browser's.

import { el } from './dom.js';
import { status } from './service.js';

export const count = (number) => number.toLocaleString('en');
export const several = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
export const dateTime = (time) => new Date(time).toLocaleString('sv');
export const nameOf = (item) => [item.condition, ...Object.values(item.device)].join(' · ');
export const keyOf = (item) => JSON.stringify([item.kind, item.condition, item.device]);
export const severity = (label) => label && el('span', { class: 'severity', 'data-severity': label }, label);

export function literal(value) {
  return value === null ? 'no value' : JSON.stringify(typeof value === 'number' ? Number(value.toPrecision(15)) : value);
}

function span(millis) {
  const seconds = Math.max(0, Math.ceil(millis / 1000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}

export const age = (time) => el('time', { title: dateTime(time) }, span(Date.parse(status.time) - Date.parse(time)));
export const left = (time) => span(Date.parse(time) - Date.parse(status.time));

/** What there is to say of a notification beside its severity, as labels. */
export function flags(alarm) {
  const missing = alarm.missingTags.join(', ');
  return [
    alarm.acknowledged && (alarm.acknowledgedBy ? `acknowledged by ${alarm.acknowledgedBy}` : 'acknowledged'),
    alarm.latched && 'latched: recovered',
    alarm.stale && (missing ? `stale: no value for ${missing}` : 'stale: its data is missing'),
    alarm.shelvedUntil && `shelved for ${left(alarm.shelvedUntil)}`,
    alarm.suppressed && 'suppressed by a rule',
  ].filter(Boolean).map((text) => el('span', { class: 'flag', title: text }, text));
}
