// Charts that share one range of time.

const charts = new Set();
const everything = { from: replay.start, to: Math.max(replay.end, replay.start + 1000) };
const palette = getComputedStyle(document.documentElement);
let range = everything;

const YEAR = "\n{YYYY}", DATE = "\n{YYYY}-{MM}-{DD}";
// For each spacing of ticks: the label, then what is added where the year, month, day, hour, minute or second changes.
const TICKS = [
  [365 * 864e5, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * 864e5, "{MMM}", YEAR, null, null, null, null, null, 1],
  [864e5, "{D} {MMM}", YEAR, null, null, null, null, null, 1],
  [6e4, "{HH}:{mm}", DATE, null, DATE, null, null, null, 1],
  [1e3, "{HH}:{mm}:{ss}", DATE, null, DATE, null, null, null, 1],
  [1, "{mm}:{ss}.{fff}", DATE + " {HH}h", null, DATE + " {HH}h", null, null, null, 1],
];

function zoom(from, to) {
  range = { from: Math.max(everything.from, Math.floor(from)), to: Math.min(everything.to, Math.ceil(to)) };
  document.getElementById("range").textContent = `${spellTime(range.from)} to ${spellTime(range.to)} ${zone}`;
  const whole = range.from === everything.from && range.to === everything.to;
  for (const button of document.querySelectorAll("header button")) button.disabled = whole;
  for (const chart of charts) chart.refresh();
}

function showAll() {
  zoom(everything.from, everything.to);
}

/** One trace, with a device's episodes shaded behind it. */
class Chart {
  constructor(parent, trace, view, withTimes, onPick) {
    Object.assign(this, { trace: trace.prepare(), view });
    this.readout = element("span", { className: "faint" });
    const title = element("div", {},
      trace.title ? element("b", {}, trace.title) : null,
      trace.formula && element("code", {}, trace.title ? " = " : "", trace.formula));
    const caption = element("div", { className: "caption" }, title, this.readout);
    this.box = parent.appendChild(element("div", { className: "chart" }, caption));
    this.height = (trace.labels?.length <= 2 ? 56 : view.tags.length > 1 ? 140 : 200) + (withTimes ? 44 : 0);
    this.plot = new uPlot(this.options(withTimes), [[], []], this.box);
    let pressedAt;
    this.plot.over.addEventListener("mousedown", event => (pressedAt = event.clientX));
    this.plot.over.addEventListener("mouseup", event => {
      const x = event.clientX - this.plot.over.getBoundingClientRect().left;
      const episode = Math.abs(event.clientX - pressedAt) < 4 && this.episodeNear(x);
      if (episode) onPick(episode);
    });
    charts.add(this);
    this.refresh();
  }

  options(withTimes) {
    const { labels } = this.trace;
    const axis = { stroke: "#5b6472", font: "11px system-ui, sans-serif", grid: { stroke: "#eceef2", width: 1 }, ticks: { show: false } };
    const levels = labels && {
      splits: () => labels.map((_, level) => level).filter(level => level % Math.ceil(labels.length / 8) === 0),
      values: (_, splits) => splits.map(level => String(labels[level]).slice(0, 10)),
    };
    const numbers = { space: 24, values: (_, splits) => splits.map(value => String(+value.toPrecision(8))) };
    return {
      width: this.box.clientWidth,
      height: this.height,
      padding: [6, 30, withTimes ? 0 : 6, 0],
      ms: 1,
      tzDate: time => uPlot.tzDate(new Date(time), zone),
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 4 }, bind: { dblclick: () => showAll } },
      scales: { x: { range: () => [range.from, range.to] }, y: labels ? { range: [-0.2, labels.length - 0.8] } : {} },
      axes: [{ ...axis, space: 90, size: withTimes ? 44 : 0, values: withTimes ? TICKS : () => [] }, { ...axis, size: 72, ...(levels ?? numbers) }],
      series: [{}, {
        stroke: palette.getPropertyValue("--line"),
        width: 1,
        paths: uPlot.paths.stepped({ align: 1 }),
        points: { show: false, size: 4, fill: palette.getPropertyValue("--line"), filter: () => this.islands() },
      }],
      hooks: {
        drawAxes: [() => this.shade()],
        setCursor: [plot => this.read(plot.cursor.left)],
        setSelect: [plot => {
          const { left, width } = plot.select;
          if (width > 0) {
            plot.setSelect({ width: 0, height: 0 }, false);
            zoom(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
          }
        }],
      },
    };
  }

  /** Returns the points between two gaps too close for a line to show, which are drawn as dots. */
  islands() {
    const [xs, ys] = this.plot.data, dots = [], narrow = (3 * (range.to - range.from)) / this.plot.width;
    for (let first = 0, i = 0; i <= ys.length; i++) {
      if (ys[i] != null) continue;
      if ((xs[i] ?? range.to) - xs[first] < narrow) while (first < i) dots.push(first++);
      first = i + 1;
    }
    return dots.length ? dots : null;
  }

  /** Fills spans of time, each wide enough to see, and no pixel twice. */
  fill(spans, colour, height = this.plot.bbox.height) {
    const { ctx, bbox } = this.plot, scale = bbox.width / (range.to - range.from), least = 2 * devicePixelRatio;
    let filled = 0;
    ctx.fillStyle = colour;
    for (const { from, to } of spans) {
      if (to < range.from || from > range.to) continue;
      const left = Math.round(Math.max(0, from - range.from) * scale);
      const right = Math.max(left + least, Math.round((Math.min(to, range.to) - range.from) * scale));
      if (right > filled) ctx.fillRect(bbox.left + Math.max(left, filled), bbox.top, right - Math.max(left, filled), height);
      filled = Math.max(filled, right);
    }
  }

  shade() {
    this.plot.ctx.save();
    this.fill(this.trace.quiets, palette.getPropertyValue("--quiet"));
    this.fill(this.trace.gaps, palette.getPropertyValue("--gap"));
    this.fill(this.view.episodes, palette.getPropertyValue("--raised"));
    if (this.view.picked) this.fill([this.view.picked], palette.getPropertyValue("--raised"));
    this.fill(this.view.oldEpisodes, palette.getPropertyValue("--old"), 5 * devicePixelRatio);
    this.plot.ctx.restore();
  }

  read(x) {
    const { times, values } = this.trace;
    const index = x >= 0 ? indexAt(times, this.plot.posToVal(x, "x")) : -1;
    this.readout.textContent = index < 0 ? "" : `${spellValue(values[index])} at ${spellTime(times[index])}`;
  }

  episodeNear(x) {
    const time = this.plot.posToVal(x, "x");
    let nearest, distance = this.plot.posToVal(x + 6, "x") - time;
    for (const episode of this.view.episodes) {
      const away = Math.max(episode.from - time, time - episode.to, 0);
      if (away < distance) [nearest, distance] = [episode, away];
    }
    return nearest;
  }

  refresh() {
    const width = this.box.clientWidth;
    this.plot.batch(() => {
      if (width !== this.plot.width) this.plot.setSize({ width, height: this.height });
      this.plot.setData(this.trace.visible(range.from, range.to, Math.max(1, width * devicePixelRatio)));
    });
  }

  destroy() {
    charts.delete(this);
    this.plot.destroy();
  }
}
