
// The candidates as a grid of two settings, and the one that is picked beside the present formula.

const MOST_RANKED = 20;
const { settings, candidates, present, incidents } = summary;
const byId = id => document.getElementById(id);
const mostCaught = Math.max(1, ...candidates.filter(each => !each.mostlyRaised).map(each => each.caught ?? 0));
const mostEpisodes = Math.max(2, ...candidates.map(each => each.episodes));
const flagsOf = candidate => candidate.flags.map(flag => element("span", { className: "flag" }, flag));
const isPresent = candidate => candidate.values.every((value, i) => value === present.values[i]);
const cells = new Map();
let picked = candidates[0];

function paste(lines) {
  const code = element("code", {}, lines.join("\n"));
  const copy = event => navigator.clipboard.writeText(code.textContent).then(
    () => (event.target.textContent = "Copied"), () => getSelection().selectAllChildren(code));
  return element("div", { className: "paste" }, code, element("button", { onclick: copy }, "Copy"));
}

/** Blue is good, and orange has missed an incident or chatters. */
function shade(good, depth) {
  return `hsl(var(${good ? "--good" : "--poor"}) ${95 - 32 * depth}%)`;
}

function colour(candidate) {
  if (!incidents.length) return shade(!candidate.chatters, Math.log(candidate.episodes) / Math.log(mostEpisodes));
  if (candidate.caught < mostCaught) return shade(false, 0.8 * (1 - candidate.caught / mostCaught));
  return shade(true, 1 / Math.sqrt(1 + candidate.falseAlarms));
}

function cell(candidate) {
  if (!candidate) return element("td", {});
  const useless = candidate.mostlyRaised || !candidate.episodes;
  const button = element("button", { onclick: () => pick(candidate), title: candidate.formula },
    incidents.length ? `${candidate.caught} / ${candidate.falseAlarms}` : candidate.episodes);
  button.classList.toggle("useless", useless);
  button.classList.toggle("best", candidate === candidates[0]);
  button.classList.toggle("now", isPresent(candidate));
  if (!useless) button.style.background = colour(candidate);
  cells.set(candidate, button);
  return element("td", {}, button);
}

/** Draws two settings against each other. Where there are more, a cell has the best of their values. */
function drawGrid(down, across) {
  const valuesOf = axis => settings[axis]?.values ?? [""];
  const key = (row, column) => `${row} ${column}`;
  const best = new Map([...candidates].reverse().map(each => [key(each.values[down] ?? "", each.values[across] ?? ""), each]));
  const corner = [settings[down] && `${settings[down].name} ↓`, settings[across] && `${settings[across].name} →`];
  cells.clear();
  byId("grid").replaceChildren(
    element("tr", {}, element("th", {}, corner.reverse().map(text => element("div", {}, text))),
      valuesOf(across).map(value => element("th", { scope: "col" }, value))),
    ...[...valuesOf(down)].reverse().map(row => element("tr", {},
      element("th", { scope: "row" }, row), valuesOf(across).map(column => cell(best.get(key(row, column)))))));
  pick(picked);
}

function chooseAxes() {
  const varied = [...settings.keys()].filter(i => settings[i].values.length > 1);
  const down = varied.find(i => settings[i].kind === "threshold") ?? varied[0];
  const others = varied.filter(i => i !== down);
  const across = others.find(i => settings[i].kind === "interval") ?? others[0];
  drawGrid(down, across);
  if (varied.length < 3) return;
  const menus = [down, across].map(chosen => element("select", {},
    varied.map(i => element("option", { value: i, selected: i === chosen }, settings[i].name))));
  for (const menu of menus) menu.onchange = () => drawGrid(+menus[0].value, menus[0].value === menus[1].value ? undefined : +menus[1].value);
  byId("axes").append(element("label", {}, "Rows ", menus[0]), element("label", {}, "Columns ", menus[1]),
    element("span", { className: "faint" }, "Each cell has the best values of the other settings."));
}

/** Shows spans, given as shares of the history. */
function strip(name, className, spans) {
  const bar = ([from, to], kind = "") => {
    const made = element("i", { className: kind });
    Object.assign(made.style, { left: `${100 * from}%`, width: `${100 * (to - from)}%` });
    return made;
  };
  return [faint(name), element("div", { className: `strip ${className}` },
    summary.cut < summary.end ? bar([shareOf(summary.cut), 1], "held") : null, spans.map(span => bar(span)))];
}

function shareOf(time) {
  return (time - summary.start) / Math.max(1, summary.end - summary.start);
}

function pick(candidate) {
  picked = candidate;
  for (const [each, button] of cells) button.setAttribute("aria-pressed", each === candidate);
  const raised = ({ spans }) => spans.map(span => span.map(slice => slice / summary.slices));
  const [own, now] = [candidate, present].map(each => [...each.values, ...each.figures]);
  const names = [...settings.map(setting => setting.name), ...summary.headings];
  byId("picked").replaceChildren(element("div", {},
    element("h2", {}, `Candidate ${candidates.indexOf(candidate) + 1} of ${candidates.length} `, flagsOf(candidate)),
    paste(candidate.paste),
    element("table", {},
      element("thead", {}, element("tr", {}, element("th", {}), element("td", {}, "this one"), element("td", {}, "now"))),
      names.map((name, i) => element("tr", {}, element("th", {}, name), element("td", {}, own[i]), element("td", {}, now[i])))),
    incidents.length ? strip("incidents", "incidents", incidents.map(span => span.map(shareOf))) : null,
    strip("raised by this one", "own", raised(candidate)),
    strip("raised now", "", raised(present)),
    element("div", { className: "ends faint" }, [summary.start, summary.end].map(time => element("span", {}, spellTime(time)))),
    summary.cut < summary.end ? faint(`The grey part, after ${spellTime(summary.cut)}, was held back.`) : null));
}

function drawLegend() {
  const item = (text, className, background = "") => {
    const swatch = element("i", { className });
    swatch.style.background = background;
    return element("span", {}, swatch, text);
  };
  byId("legend").append(
    element("span", {}, incidents.length ? "Cells show caught / false alarms." : "Cells show episodes."),
    item(incidents.length ? "catches the most; darker with fewer false alarms" : "does not chatter", "", shade(true, 0.8)),
    item(incidents.length ? "catches fewer" : "chatters", "", shade(false, 0.6)),
    item("never raised, or most of the time", "useless"), item("best", "best"), item("now", "now"));
}

function drawRanking() {
  const names = [...settings.map(setting => setting.name), ...summary.headings];
  const show = candidate => (pick(candidate), byId("picked").scrollIntoView({ block: "nearest" }));
  byId("ranking").append(
    element("thead", {}, element("tr", {}, ["rank", ...names, ""].map(name => element("th", { className: "figure" }, name)))),
    element("tbody", {}, candidates.slice(0, MOST_RANKED).map((each, i) => element("tr", { onclick: () => show(each) },
      [i + 1, ...each.values, ...each.figures].map(figure), element("td", {}, flagsOf(each))))));
}

document.title = byId("title").textContent = `Tuning ${summary.name} on ${summary.title}`;
byId("range").textContent = `${spellTime(summary.start)} to ${spellTime(summary.end)} ${zone}`;
byId("notes").append(...summary.warnings.map(note => element("p", {}, note)));
byId("advice").append(element("div", {},
  summary.advice.flatMap(advice => [element("p", {}, advice.text), advice.paste.length ? paste(advice.paste) : null])));
byId("axes").before(...settings.map(setting => element("div", { className: "faint tried" }, setting.range)));
drawLegend();
chooseAxes();
drawRanking();
