// Reads the page's data into traces and episodes.

const replay = summary;

/** Returns the index of the last time that is not after a given one, or -1. */
function indexAt(times, time) {
  let low = 0, high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The history of a tag or a call. A value holds from its time until the next. */
class Trace {
  times = [];
  values = [];

  constructor({ name, title = name, formula, sampled }) {
    Object.assign(this, { name, title, formula, sampled });
  }

  /** Gives each value a height, and finds the gaps. Put off until the trace is shown, as most never are. */
  prepare() {
    if (this.heights) return this;
    const { times, values } = this;
    this.labels = values.some(Number.isFinite) ? null : [...new Set(values)].filter(value => value !== null).sort();
    if (this.labels?.length === 0) this.labels = ["no value"];
    else if (this.labels?.every(label => typeof label === "boolean")) this.labels = [false, true];
    const levels = new Map(this.labels?.map((label, level) => [label, level]));
    this.heights = new Float64Array(values.length);
    this.gaps = [];
    this.quiets = [];
    if (!(times[0] <= replay.start)) this.gaps.push({ from: replay.start, to: times[0] ?? replay.end });
    const longestUsual = this.sampled && !this.labels ? 10 * Math.max(this.usualStep(), replay.slice) : Infinity;
    for (let i = 0; i < values.length; i++) {
      const from = times[i], to = times[i + 1] ?? replay.end;
      this.heights[i] = Number.isFinite(values[i]) ? values[i] : levels.get(values[i]) ?? NaN;
      if (Number.isNaN(this.heights[i])) this.gaps.push({ from, to });
      else if (to - from > longestUsual) this.quiets.push({ from, to });
    }
    return this;
  }

  usualStep() {
    const steps = [], stride = Math.ceil(this.times.length / 1000);
    for (let i = 1; i < this.times.length; i += stride) steps.push(this.times[i] - this.times[i - 1]);
    return steps.sort((a, b) => a - b)[steps.length >> 1] ?? Infinity;
  }

  /** Returns the points to draw: in each pixel the lowest, the highest and the last, so that no spike is lost. */
  visible(from, to, pixels) {
    const { times, heights } = this;
    const xs = [], ys = [], end = indexAt(times, to), perPixel = (to - from) / pixels;
    const pixelOf = index => Math.floor((times[index] - from) / perPixel);
    const add = (time, index) => {
      xs.push(time);
      ys.push(Number.isNaN(heights[index]) ? null : heights[index]);
    };
    for (let i = Math.max(0, indexAt(times, from)); i <= end; ) {
      let lowest = i, highest = i;
      for (const pixel = pixelOf(i); i <= end && pixelOf(i) === pixel; i++) {
        if (heights[i] < heights[lowest] || Number.isNaN(heights[lowest])) lowest = i;
        if (heights[i] > heights[highest] || Number.isNaN(heights[highest])) highest = i;
      }
      for (const kept of new Set([Math.min(lowest, highest), Math.max(lowest, highest), i - 1])) {
        add(Math.max(from, times[kept]), kept);
      }
    }
    if (end >= 0 && times[end] < to) add(to, end);
    return [xs, ys];
  }
}

function readTraces() {
  const all = replay.traces.map(description => new Trace(description));
  for (const cells of chunks("points")) {
    for (let i = 0; i < cells.length; i += 3) {
      const { times, values } = all[cells[i]];
      times.push((times.length ? times[times.length - 1] : 0) + cells[i + 1]);
      values.push(cells[i + 2]);
    }
  }
  return new Map(all.map(trace => [trace.name, trace]));
}

function readEpisodes() {
  const views = replay.subjects.map(
    subject => new Map(subject.views.map(view => [view.device, Object.assign(view, { episodes: [], oldEpisodes: [] })])));
  for (const marks of chunks("marks")) {
    for (const { subject, device, time, begins, message, steps } of marks) {
      const { episodes } = views[subject].get(device);
      const open = replay.subjects[subject].type !== "rule";
      if (begins) episodes.push({ from: time, to: open ? replay.end : time, open, message, steps });
      else Object.assign(episodes.at(-1), { to: time, open: false });
    }
  }
  for (const episode of comparison?.oldEpisodes ?? []) views[episode.subject]?.get(episode.device)?.oldEpisodes.push(episode);
}

const [comparison] = [...chunks("comparison")];
const traces = readTraces();
readEpisodes();
