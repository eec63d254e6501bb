"use strict";
// What every page needs: its data, and ways to spell it and to make elements.

function* chunks(kind) {
  for (const script of document.querySelectorAll(`script[data-kind="${kind}"]`)) {
    yield JSON.parse(script.textContent);
    script.remove();
  }
}

function knownZone(id) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone: id }) && id;
  } catch {
    return "UTC";
  }
}

const [summary] = [...chunks("summary")];
const zone = knownZone(summary.zone);

// Swedish spells a time as ISO 8601 does.
const clock = new Intl.DateTimeFormat("sv-SE", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });

function spellTime(time) {
  const millis = new Date(time).getUTCMilliseconds();
  return clock.format(time) + (millis ? "." + String(millis).padStart(3, "0") : "");
}

function spellLength(millis) {
  const parts = [];
  for (const [unit, size] of [["d", 864e5], ["h", 36e5], ["m", 6e4], ["s", 1e3], ["ms", 1]]) {
    if (millis >= size) parts.push(Math.floor(millis / size) + unit);
    millis %= size;
  }
  return parts.join(" ") || "0s";
}

function spellValue(value) {
  return typeof value === "string" ? JSON.stringify(value) : String(value ?? null);
}

/** Makes an element. Strings among the children stay text. */
function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  for (const child of children.flat()) if (child != null) made.append(child);
  return made;
}

function faint(text) {
  return element("p", { className: "faint" }, text);
}

function figure(text) {
  return element("td", { className: "figure" }, text);
}
