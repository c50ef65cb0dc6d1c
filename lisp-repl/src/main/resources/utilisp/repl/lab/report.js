const [first, last] = data.ends;
const MARGIN = { left: 56, right: 22, top: 8, bottom: 20 };
const LEVELS = 15;

/** Draws the axes of a chart over the run's time; returns its scales. */
function chart(id, most, step, label) {
  const svg = document.getElementById(id);
  const { width, height } = svg.viewBox.baseVal;
  const run = Math.max(1, last.time - first.time);
  const top = Math.ceil(most / step) * step;
  const x = (t) => MARGIN.left + ((t - first.time) / run) * (width - MARGIN.left - MARGIN.right);
  const y = (v) => MARGIN.top + (1 - v / top) * (height - MARGIN.top - MARGIN.bottom);
  for (let v = 0; v <= top; v += step) {
    add(svg, "line", { class: "rule", x1: x(first.time), x2: x(last.time), y1: y(v), y2: y(v) });
    add(svg, "text", { x: MARGIN.left - 6, y: y(v) + 4, "text-anchor": "end" }, label(v));
  }
  for (let t = 0; t <= run; t += decimalStep(run, 7)) {
    add(svg, "text", { x: x(first.time + t), y: height - 4, "text-anchor": "middle" }, time(t));
  }
  return { svg, x, y };
}

function drawUse() {
  const most = Math.max(first.heap, last.heap, ...data.spans.map((span) => span.heap));
  const { svg, x, y } = chart("use", most, 2 ** Math.ceil(Math.log2(most / 4)), bytes);
  const area = (name, points) => {
    const outline = [[first.time, 0], ...points, [last.time, 0]];
    add(svg, "polygon", { class: name, points: outline.map(([t, v]) => `${x(t)},${y(v)}`).join(" ") });
  };
  const sizes = data.spans.flatMap((span, i) => {
    const t = Math.min(span.before[0], span.after[0]);
    return [[t, i ? data.spans[i - 1].heap : first.heap], [t, span.heap]];
  });
  area("free", [[first.time, first.heap], ...sizes, [last.time, last.heap]]);
  const uses = data.spans.flatMap((span) => [span.before, span.after]).sort(([a], [b]) => a - b);
  area("dead", [[first.time, first.used], ...uses, [last.time, last.used]]);
  for (const [t, live] of liveSamples()) {
    const dot = add(svg, "circle", { class: "live", cx: x(t), cy: y(live), r: 2.2 });
    add(dot, "title", {}, `${bytes(live)} live at ${time(t - first.time)}`);
  }
}

/** What is live is known where a trace of the whole heap ended, and where a picture was taken. */
function liveSamples() {
  const traces = data.spans.filter((span) => span.kept).map((span) => span.kept);
  const pictures = data.collections.map((gc) => [gc["start-ns"] + gc["pause-ns"], gc.pictures[1].live]);
  return [...traces, ...pictures];
}

function drawPauses() {
  const longest = Math.max(1000, ...data.spans.map((span) => span.pause[1]));
  const { svg, x, y } = chart("pauses", longest, decimalStep(longest, 4), time);
  for (const span of data.spans) {
    const [start, pause] = span.pause;
    const width = Math.max(1.5, x(start + pause) - x(start));
    const height = Math.max(1, y(0) - y(pause));
    const bar = add(svg, "rect", { class: span.kind, x: x(start), y: y(0) - height, width, height });
    const which = span.count > 1 ? `the longest of ${count(span.count)} from #` : "#";
    add(bar, "title", {}, `${which}${count(span.first)}: ${span.kind}, ${time(pause)}`);
  }
  const key = document.getElementById("pause-key");
  if (data.pausesPerSpan > 1) key.append(`a bar is the longest of ${count(data.pausesPerSpan)}`);
  for (const kind of new Set(data.spans.map((span) => span.kind))) {
    add(key, "i", { class: kind });
    key.append(kind);
  }
}

/** Each cell is a column: its live share from the bottom up, then its dead share. */
function drawStrip(parent, picture, widestBytes) {
  const strip = add(parent, "div", {
    class: "strip",
    style: `width:${(100 * picture.bytes) / widestBytes}%`,
    title: `${bytes(picture.live)} live and ${bytes(picture.dead)} dead, of ${bytes(picture.bytes)}`,
  });
  const cells = picture.cells.length / 2;
  const pen = add(strip, "canvas", { width: cells, height: LEVELS }).getContext("2d");
  const [free, dead, live] = ["free", "dead", "live"].map(colour);
  for (let i = 0; i < cells; i++) {
    const [lives, deads] = [...picture.cells.slice(2 * i, 2 * i + 2)].map((d) => parseInt(d, 16));
    for (const [style, height] of [[free, LEVELS], [dead, lives + deads], [live, lives]]) {
      pen.fillStyle = style;
      pen.fillRect(i, LEVELS - height, 1, height);
    }
  }
  drawRegions(strip, picture, false);
}

function drawRegions(strip, picture, named) {
  picture.regions.forEach((region, i) => {
    const end = picture.regions[i + 1]?.start ?? picture.bytes;
    const [left, width] = [region.start, end - region.start].map((n) => (100 * n) / picture.bytes);
    add(strip, "span", { style: `left:${left}%;width:${width}%`, ...(named && { title: region.name }) }, named ? region.name : "");
  });
}

function drawPictures() {
  const shown = data.collections.reduce((sum, gc) => sum + gc.number - gc["first-number"] + 1, 0);
  document.getElementById("pictures-note").textContent =
    data.pauses === 0 ? "The run needed no collection."
    : shown < data.pauses ? `${count(shown)} of ${count(data.pauses)} collections. Pictures are rationed by time, and their cost is in none of the figures.`
    : "";
  if (shown === 0) return;
  const grid = document.getElementById("pictures");
  for (const heading of ["", "before", "after"]) add(grid, "b", {}, heading);
  let named = "";
  for (const gc of data.collections) {
    const widest = Math.max(...gc.pictures.map((picture) => picture.bytes));
    const layout = [widest, ...gc.pictures.flatMap((p) => p.regions.map((r) => r.name))].join();
    if (named !== layout) {
      named = layout;
      add(grid, "b", {}, `heap of ${bytes(widest)}`);
      for (const picture of gc.pictures) {
        const style = `width:${(100 * picture.bytes) / widest}%`;
        drawRegions(add(grid, "div", { class: "strip", style }), picture, true);
      }
    }
    const passes = gc.passes.map((p) => `${p.name}: ${count(p.count)} ${p.unit}, ${time(p.ns)}`);
    const sizes = `${bytes(gc["used-bytes-before"])} \u2192 ${bytes(gc["used-bytes-after"])}`;
    const label = gc["first-number"] < gc.number
      ? `#${count(gc["first-number"])}\u2013${count(gc.number)}, a cycle, ${sizes}`
      : `#${count(gc.number)} ${gc.kind}, ${time(gc["pause-ns"])}, ${sizes}`;
    add(grid, "div", { title: [`cause: ${gc.cause}`, ...passes].join("\n") }, label);
    for (const picture of gc.pictures) drawStrip(grid, picture, widest);
  }
}

drawUse();
drawPauses();
drawPictures();
