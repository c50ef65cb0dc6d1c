const WIDTH = 560;
const HEIGHT = 270;
const MARGIN = { left: 58, right: 24, top: 10, bottom: 24 };
const CHARTS = [
  { key: "time", heading: "Run time", label: time },
  { key: "gc", heading: "Time in pauses", label: time },
  { key: "pause", heading: "Longest pause", label: time },
  { key: "collections", heading: "Collections", label: amount },
  { key: "reads", heading: "Words read in pauses", label: amount },
  { key: "writes", heading: "Words written in pauses", label: amount },
];

// Seven colours and four marks give 28 series a look of their own, and no series depends on colour alone.
const COLOURS = ["#1f77d0", "#e0662b", "#1d9a6c", "#c8468c", "#8a6be0", "#b08d12", "#6f7f92"];
const MARKS = [
  "M-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0",
  "M-3-3h6v6h-6z",
  "M0-4l4 7h-8z",
  "M0-4.3L4.3 0L0 4.3L-4.3 0z",
];
const DASHES = ["none", "6 3", "2 2", "8 2 2 2"];

const hidden = new Set();
const isChecked = (id) => document.getElementById(id).checked;

function amount(n) {
  return scaled(n, 1000, ["", "k", "M", "G"]).trim();
}

function addSeries(parent, index) {
  return add(parent, "g", { class: "series", "data-series": index, color: COLOURS[index % COLOURS.length] });
}

function addLine(group, index, points) {
  const dashes = DASHES[Math.floor(index / COLOURS.length) % DASHES.length];
  add(group, "polyline", { points: points.join(" "), "stroke-dasharray": dashes });
}

function addMark(group, index, [x, y]) {
  return add(group, "path", { d: MARKS[index % MARKS.length], transform: `translate(${x} ${y})`, stroke: "none" });
}

function addSvg(parent, attributes) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  return parent.appendChild(svg);
}

/** Fades all series but one, or with null none. */
function pickOut(index) {
  for (const group of document.querySelectorAll("#charts .series")) {
    group.classList.toggle("faded", index !== null && Number(group.dataset.series) !== index);
  }
}

function pickOutOn(element, index) {
  for (const event of ["pointerenter", "focus"]) element.addEventListener(event, () => pickOut(hidden.has(index) ? null : index));
  for (const event of ["pointerleave", "blur"]) element.addEventListener(event, () => pickOut(null));
}

/** An axis is its ticks, and a function from a value to its share of the way along. */
function logarithmicAxis(least, most, base, multipliers) {
  const exponent = (v) => Math.log(v) / Math.log(base);
  const candidates = [];
  for (let e = Math.floor(exponent(least)) - 1; e <= Math.ceil(exponent(most)) + 1; e++) {
    candidates.push(...multipliers.map((m) => m * base ** e));
  }
  const low = candidates.findLast((v) => v <= least);
  const high = candidates.find((v) => v >= most && v > low);
  const ticks = candidates.filter((v) => v >= low && v <= high);
  return { ticks, share: (v) => Math.log(Math.max(v, low) / low) / Math.log(high / low) };
}

function linearAxis(most) {
  const step = Math.max(1, decimalStep(most, 5));
  const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => i * step);
  return { ticks, share: (v) => v / ticks.at(-1) };
}

/** On a logarithmic axis, a whisker that reaches zero ends on the lowest line. */
function valueAxis(values) {
  const positive = values.filter((v) => v > 0);
  if (!isChecked("logarithmic")) return linearAxis(Math.max(1, ...values));
  const [least, most] = [Math.min(...positive), Math.max(...positive)];
  return logarithmicAxis(least, most, 10, most / least > 200 ? [1] : [1, 2, 5]);
}

function drawChart({ key, heading, label }) {
  const canShow = (point) => point[key] && (point[key][1] > 0 || !isChecked("logarithmic"));
  const series = data
    .map(({ name, points }, index) => ({ name, index, points: points.filter(canShow) }))
    .filter(({ index, points }) => !hidden.has(index) && points.length > 0);
  if (series.length === 0) return;
  const size = (point) => (isChecked("relative") ? point.multiple : point.bytes);
  const sizeLabel = isChecked("relative") ? (multiple) => `${multiple}\u00d7` : bytes;
  const all = series.flatMap(({ points }) => points);
  const across = logarithmicAxis(Math.min(...all.map(size)), Math.max(...all.map(size)), 2, [1]);
  const up = valueAxis(all.flatMap((point) => point[key]));
  const x = (v) => MARGIN.left + across.share(v) * (WIDTH - MARGIN.left - MARGIN.right);
  const y = (v) => HEIGHT - MARGIN.bottom - up.share(v) * (HEIGHT - MARGIN.top - MARGIN.bottom);

  const section = add(document.getElementById("charts"), "section");
  add(section, "h2", {}, heading);
  const svg = addSvg(section, { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": heading });
  for (const v of up.ticks) {
    add(svg, "line", { class: "rule", x1: MARGIN.left, x2: WIDTH - MARGIN.right, y1: y(v), y2: y(v) });
    add(svg, "text", { x: MARGIN.left - 6, y: y(v) + 4, "text-anchor": "end" }, label(v));
  }
  for (const v of across.ticks) {
    add(svg, "line", { class: "rule", x1: x(v), x2: x(v), y1: MARGIN.top, y2: HEIGHT - MARGIN.bottom });
    add(svg, "text", { x: x(v), y: HEIGHT - 6, "text-anchor": "middle" }, sizeLabel(v));
  }
  for (const { name, index, points } of series) {
    const group = addSeries(svg, index);
    const place = (point) => [x(size(point)), y(point[key][1])];
    pickOutOn(group, index);
    addLine(group, index, points.map(place));
    for (const point of points) {
      const [least, median, most] = point[key];
      const [at] = place(point);
      add(group, "line", { x1: at, x2: at, y1: y(least), y2: y(most) });
      const range = least === most ? "" : ` (${label(least)} to ${label(most)} in ${point.repeats} runs)`;
      add(addMark(group, index, place(point)), "title", {}, `${name}, ${bytes(point.bytes)}: ${label(median)}${range}`);
    }
  }
}

function drawCharts() {
  document.getElementById("charts").replaceChildren();
  CHARTS.forEach(drawChart);
}

function drawLegend() {
  data.forEach(({ name }, index) => {
    const button = add(document.getElementById("legend"), "button", { type: "button", "aria-pressed": true });
    const sample = addSeries(addSvg(button, { viewBox: "0 0 26 12" }), index);
    addLine(sample, index, [[0, 6], [26, 6]]);
    addMark(sample, index, [13, 6]);
    button.append(name);
    pickOutOn(button, index);
    button.addEventListener("click", () => {
      if (!hidden.delete(index)) hidden.add(index);
      button.setAttribute("aria-pressed", !hidden.has(index));
      drawCharts();
    });
  });
}

for (const box of document.querySelectorAll("input")) box.addEventListener("change", drawCharts);
drawLegend();
drawCharts();
