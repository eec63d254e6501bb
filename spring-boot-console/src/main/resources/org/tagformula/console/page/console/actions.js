// Acknowledging and shelving. Each first shows what it will touch, which does not change while the operator decides.

import { byId, el, fill } from './dom.js';
import { count, nameOf, several, severity } from './format.js';
import { changed, post, status } from './service.js';

const MOST_NAMED = 5;
const MOST_IN_A_REQUEST = 2000;
const SUCCESS_SHOWN_MILLIS = 6000;

const dialog = document.querySelector('dialog');
const form = dialog.querySelector('form');
let hiding;

/** Resolves to the dialog's fields, or to null if it is cancelled. */
function ask(question, affected, verb) {
  fill(byId('question'), [question]);
  fill(byId('affected'), affected.map((line) => el('li', {}, line)));
  fill(byId('confirm'), [verb]);
  byId('duration').hidden = verb !== 'Shelve';
  byId('by').hidden = status.user !== null;
  form.elements.comment.value = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.oncancel = () => resolve(null);
    const close = (answer) => {
      dialog.close();
      resolve(answer);
    };
    byId('cancel').onclick = () => close(null);
    form.onsubmit = (event) => {
      event.preventDefault();
      close(Object.fromEntries(new FormData(form)));
    };
  });
}

/** Tells how an action ended. What needs the operator's attention stays until it is dismissed. */
export function tell(text, needsAttention) {
  const outcome = byId('outcome');
  const hide = () => (outcome.hidden = true);
  fill(outcome, [el('span', {}, text), el('button', { onclick: hide }, 'Dismiss')]);
  outcome.hidden = false;
  outcome.classList.toggle('attention', needsAttention);
  clearTimeout(hiding);
  if (!needsAttention) hiding = setTimeout(hide, SUCCESS_SHOWN_MILLIS);
}

function summary(alarms) {
  if (alarms.length <= MOST_NAMED && alarms.every((alarm) => alarm.condition)) {
    return alarms.map((alarm) => [severity(alarm.severity), ` ${nameOf(alarm)}: ${alarm.message}`]);
  }
  return ['critical', 'alarm', 'warning', 'info']
    .map((label) => [label, alarms.filter((alarm) => alarm.severity === label).length])
    .filter(([, number]) => number > 0)
    .map(([label, number]) => [severity(label), ` ${count(number)}`]);
}

/** Acknowledges exactly these alarms, at the severity that each has here. Resolves to false if it is cancelled. */
export async function acknowledge(alarms) {
  const answer = await ask(`Acknowledge ${several(alarms.length, 'alarm')}?`, summary(alarms), 'Acknowledge');
  if (!answer) return false;
  const total = { acknowledged: 0, escalated: 0, cleared: 0 };
  let failure = null;
  try {
    for (let from = 0; from < alarms.length; from += MOST_IN_A_REQUEST) {
      if (from > 0) tell(`Acknowledging: ${count(from)} of ${count(alarms.length)}…`, true);
      const notifications = alarms.slice(from, from + MOST_IN_A_REQUEST).map((alarm) => ({ id: alarm.id, severity: alarm.severity }));
      const receipt = await post('notifications/acknowledge', { notifications, comment: answer.comment, by: answer.by });
      Object.keys(total).forEach((key) => (total[key] += receipt[key]));
    }
  } catch (error) {
    failure = error;
  }
  tell([
    `Acknowledged ${count(total.acknowledged)} of ${count(alarms.length)}.`,
    total.escalated > 0 && `${count(total.escalated)} became more severe meanwhile: look again.`,
    total.cleared > 0 && `${count(total.cleared)} had cleared.`,
    failure && `The rest may not have worked: ${failure.message}`,
  ].filter(Boolean).join(' '), failure !== null || total.escalated > 0);
  changed();
  return true;
}

async function changeShelf(item, verb) {
  const effect = verb === 'Shelve' ? 'Nobody is told of it while it is shelved.' : 'If it is raised, that is told again.';
  const answer = await ask(`${verb} ${nameOf(item)}?`, [effect], verb);
  if (!answer) return;
  const duration = verb === 'Shelve' ? answer.duration : '0s';
  await post('shelves', { ...answer, condition: item.condition, device: item.device, duration }).then(
    () => tell(`${verb}d ${nameOf(item)}.`, false),
    (error) => tell(`That did not work: ${error.message}`, true));
  changed();
}

export function shelfButton(item) {
  const verb = item.shelvedUntil ? 'Unshelve' : 'Shelve';
  return el('button', { class: `operating ${verb.toLowerCase()}`, onclick: () => changeShelf(item, verb) }, `${verb}…`);
}
