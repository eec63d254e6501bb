// The overview, and a section for each condition or rule, built when it scrolls into view.

const MOST_CHARTS = 40, ITEMS_PER_PAGE = 200;
const NO_DEVICE = "No tag in the data names a device for it.";
const NO_TAG = "It has no formula that reads a tag, so there is nothing to plot.";

function flags(subject) {
  return subject.flags.map(flag => element("span", { className: "flag" }, flag));
}

function stepRow({ depth, text, tag, value, since, error }) {
  const detail = error ?? (since && `met since ${spellTime(Date.parse(since))}`);
  const name = element("td", {}, tag ?? text, detail && element("div", { className: "faint" }, detail));
  name.style.paddingLeft = Math.min(depth, 12) * 10 + "px";
  return element("tr", {}, name, element("td", { className: typeof value }, error ? "error" : spellValue(value)));
}

function explanation(episode) {
  const onset = Math.min(episode.from, ...(episode.steps ?? []).filter(step => step.since).map(step => Date.parse(step.since)));
  const margin = Math.max(episode.to - onset, (everything.to - everything.from) / 1000);
  const focus = () => zoom(onset - margin, episode.to + margin);
  return [
    element("p", {}, element("b", {}, `At ${spellTime(episode.from)} `), element("button", { onclick: focus }, "Zoom in")),
    element("p", {}, episode.message),
    episode.steps
      ? element("table", { className: "steps" }, episode.steps.map(stepRow))
      : faint("Only the earliest episodes are explained here; --explain prints them all."),
  ];
}

function listInPages(list, items, make, from = 0) {
  const next = from + ITEMS_PER_PAGE;
  list.append(...items.slice(from, next).map(make));
  const more = event => (event.target.remove(), listInPages(list, items, make, next));
  if (items.length > next) list.append(element("button", { onclick: more }, `${items.length - next} more`));
}

/** Shows one device's charts, episodes and explanation, and returns the charts. */
function showView(parent, subject, view) {
  const plots = element("div", {}), list = element("div", { className: "episodes" }), why = element("div", { className: "why" });
  parent.replaceChildren(plots, element("div", {}, list, why));
  const buttons = new Map();
  let shown = [];

  function pick(episode) {
    buttons.get(view.picked)?.setAttribute("aria-pressed", false);
    buttons.get(episode)?.setAttribute("aria-pressed", true);
    view.picked = episode;
    why.replaceChildren(...explanation(episode));
    shown.forEach(chart => chart.refresh());
  }

  listInPages(list, view.episodes, episode => {
    const length = subject.type === "rule" ? "" : spellLength(episode.to - episode.from) + (episode.open ? ", to the end" : "");
    buttons.set(episode, element("button", { onclick: () => pick(episode) }, spellTime(episode.from), element("span", {}, length)));
    return buttons.get(episode);
  });
  if (view.episodes.length) pick(view.picked ?? view.episodes[0]);
  else list.append(faint(subject.type === "rule" ? "No firing." : "No episode."));
  shown = view.tags.slice(0, MOST_CHARTS).map(
    (tag, i, all) => new Chart(plots, traces.get(tag) ?? new Trace({ name: tag }), view, i === all.length - 1, pick));
  if (!shown.length) plots.append(faint(subject.readsTags ? NO_DEVICE : NO_TAG));
  if (view.tags.length > shown.length) plots.append(faint(`${view.tags.length - shown.length} more tags and calls are not plotted.`));
  return shown;
}

function fillSection(section, subject) {
  const views = [...subject.views].sort((a, b) => b.episodes.length - a.episodes.length);
  const body = element("div", { className: "view" });
  const devices = element("select", { ariaLabel: "Device" },
    views.map(view => element("option", { value: view.device }, `${view.device || "no device"} (${view.episodes.length})`)));
  let shown = [];
  devices.onchange = () => {
    shown.forEach(chart => chart.destroy());
    shown = showView(body, subject, views[devices.selectedIndex]);
  };
  const formula = key => subject[key] && element("div", {}, element("span", { className: "faint" }, key + " "), element("code", {}, subject[key]));
  section.append(element("div", {},
    element("div", { className: "heading" },
      element("h2", {}, subject.name),
      element("span", { className: "faint" }, subject.severity ?? subject.type),
      views.some(view => view.device) ? devices : null,
      flags(subject)),
    formula("when"),
    formula("clearWhen"),
    subject.count > replay.mostEpisodes ? faint(`Only the first ${replay.mostEpisodes} episodes are shown.`) : null,
    body));
  if (views.length) devices.onchange();
  else body.append(faint(subject.readsTags ? NO_DEVICE : NO_TAG));
}

function overviewRow(subject, number) {
  const timed = subject.type !== "rule";
  return element("tr", {},
    element("td", {}, element("a", { href: `#subject-${number}` }, subject.name)),
    element("td", { className: "faint" }, subject.severity ? `condition (${subject.severity})` : subject.type),
    figure(subject.count),
    figure(timed ? subject.total : ""),
    figure(timed ? subject.longest : ""),
    element("td", {}, flags(subject)));
}

document.title = document.getElementById("title").textContent = `Replay of ${replay.title}`;
const notes = [...replay.warnings];
if (replay.slice > 1) notes.push(`The history is long, so each ${spellLength(replay.slice)} is drawn by its lowest, highest and last values.`);
document.getElementById("notes").append(...notes.map(note => element("p", {}, note)));

document.getElementById("load").append(...replay.load.map(([name, value]) => {
  const was = comparison && (new Map(comparison.oldLoad).get(name) ?? "no alarm");
  return element("div", {},
    element("dt", { className: "faint" }, name),
    element("dd", {}, element("b", {}, value)),
    was && was !== value ? element("dd", { className: "faint" }, `was ${was}`) : null);
}));

const unfilled = new Map();

function fillOnce(section) {
  const subject = unfilled.get(section);
  if (unfilled.delete(section)) {
    watcher.unobserve(section);
    fillSection(section, subject);
  }
}

/** Shows a device in a subject's section, if it has that device, and returns the section. */
function showDevice(number, device) {
  const section = document.getElementById(`subject-${number}`);
  fillOnce(section);
  const devices = section.querySelector("select");
  if (devices && [...devices.options].some(option => option.value === device)) {
    devices.value = device;
    devices.onchange();
  }
  return section;
}

const watcher = new IntersectionObserver(entries => {
  for (const { target, isIntersecting } of entries) if (isIntersecting) fillOnce(target);
}, { rootMargin: "1500px" });

replay.subjects.forEach((subject, number) => {
  document.querySelector("#overview tbody").append(overviewRow(subject, number));
  const section = document.getElementById("subjects").appendChild(element("section", { id: `subject-${number}` }));
  if (number === 0) return fillSection(section, subject);
  unfilled.set(section, subject);
  watcher.observe(section);
});

document.getElementById("show-all").onclick = showAll;
document.getElementById("zoom-out").onclick = () => zoom(2 * range.from - range.to, 2 * range.to - range.from);
addEventListener("resize", () => zoom(range.from, range.to));
showAll();
