
// What an edit changes, when the page compares two replays.

function showChange({ subject, device, from, to }) {
  const views = replay.subjects[subject].views.filter(view => view.device === device);
  const overlapping = views.flatMap(view => [...view.oldEpisodes, ...view.episodes]).filter(each => each.from <= to && each.to >= from);
  for (const view of views) view.picked = view.episodes.find(episode => episode.from === from) ?? view.picked;
  for (const each of overlapping) [from, to] = [Math.min(from, each.from), Math.max(to, each.to)];
  showDevice(subject, device).scrollIntoView();
  const margin = Math.max(to - from, (everything.to - everything.from) / 200);
  zoom(from - margin, to + margin);
}

function changeButton(change) {
  return element("button", { onclick: () => showChange(change), disabled: change.subject === undefined },
    element("b", { className: change.kind }, change.kind),
    [spellTime(change.from), change.name, change.device].filter(Boolean).map(text => element("span", {}, text)),
    element("span", { className: "faint" }, change.detail));
}

if (comparison) {
  const section = document.getElementById("comparison");
  section.hidden = document.getElementById("old-key").hidden = false;
  section.prepend(element("h2", {}, comparison.summary));
  section.querySelector("table").hidden = !comparison.rows.length;
  section.querySelector("tbody").append(...comparison.rows.map(row => element("tr", {},
    element("td", {}, row.name), [row.old, row.new, ...row.changes].map(figure), element("td", { className: "faint" }, row.remark))));
  listInPages(document.getElementById("changes"), comparison.changes, changeButton);
  if (comparison.unlisted) section.append(faint(`${comparison.unlisted} later changes are not listed.`));
  if (comparison.oldUnshown) section.append(faint(`The last ${comparison.oldUnshown} episodes of the old rules are not drawn.`));
}
