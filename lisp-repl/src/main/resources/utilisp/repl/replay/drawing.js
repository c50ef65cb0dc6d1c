// The story, the picture at one step, and the pieces that both diagrams are drawn from.
// Whatever comes from the story enters the page through textContent, and so stays text.

const story = JSON.parse(document.getElementById("story").textContent);
const byId = id => document.getElementById(id);

/** The forms of word that only a collector makes: the sign of each, a sample, and its legend. */
const SPECIAL_FORMS = {
  reversed: ["↩", "A", "reversed: the way back"],
  link: ["⇢", "A.cdr", "threaded: a link to that cell"],
  displaced: ["", "B.car", "that word is parked here"],
  forward: ["⇒", "40", "the object’s new address"],
  updated: ["→", "B′", "points to where B will be"],
  stale: ["→", "old B", "points to where B was"],
  waiting: ["◆", "E", "ephemeron E waits for this key"],
  bridge: ["↷", "skip", "a short cut over garbage"],
  free: ["", "free 6", "a chunk of free space"],
};

/** What the steps up to one have made of the heap. */
class Picture {
  step = -1;

  seek(step) {
    if (this.step < 0 || step < this.step) {
      Object.assign(this, { step: -1, words: new Map(), objects: new Map(), areas: [], lists: {} });
    }
    while (this.step < step) {
      this.apply(story.steps[++this.step]);
    }
  }

  apply(step) {
    this.moves = [];
    for (const word of step.words) this.words.set(word.place, word);
    for (const object of step.objects) {
      const before = this.objects.get(object.number);
      if (before && before.address !== object.address) this.moves.push([before.address, object.address]);
      this.objects.set(object.number, object);
    }
    this.areas = step.areas ?? this.areas;
    this.lists = step.lists ?? this.lists;
  }

  word(place) {
    const word = this.words.get(place) ?? { place, form: "empty", text: "", flags: [], meaning: "free space" };
    const isSpent = word.left && ["link", "displaced", "updated"].includes(word.form);
    return isSpent ? { ...word, form: "value", text: "", flags: [] } : word;
  }

  isGarbage(word) {
    return word.owner !== undefined && this.objects.get(word.owner).life !== "live";
  }
}

function html(parent, name, className, text) {
  const element = parent.appendChild(document.createElement(name));
  if (className) element.className = className;
  if (text !== undefined) element.textContent = text;
  return element;
}

function svg(parent, name, attributes, text) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return element;
}

const classes = (...names) => names.filter(Boolean).join(" ");

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `600 100px ${getComputedStyle(document.body).fontFamily}`;
const widthPerSize = text => ruler.measureText(text).width / 100;

/** Text that is made smaller, and then cut, until it fits a width. */
function fittedText(parent, className, x, y, text, width, size) {
  const SMALLEST = 8.5;
  const letters = [...text];
  let shown = text;
  while (letters.length > 1 && widthPerSize(shown) * SMALLEST > width) {
    letters.pop();
    shown = letters.join("") + "…";
  }
  const element = svg(parent, "text", { class: className, x, y }, shown);
  if (widthPerSize(shown) * size > width) element.style.fontSize = `${width / widthPerSize(shown)}px`;
}

function wordLabel(word) {
  if (word.form === "displaced") return `‹${word.text}›`;
  return (word.form === "pointer" ? "→" : SPECIAL_FORMS[word.form]?.[0] ?? "") + word.text;
}

/** Draws a word in a box {x, y, w, h}. A plain pointer may be a dot, as in the textbooks. */
function drawWord(parent, word, box, { garbage, asDot } = {}) {
  const marked = word.flags.includes("mark");
  const group = svg(parent, "g", {
    class: classes("word", word.form, word.form in SPECIAL_FORMS && "special", marked && "marked",
      garbage && "garbage", word.left && "left", word.owner !== undefined && "owned"),
    transform: `translate(${box.x} ${box.y})`,
  });
  if (word.place !== undefined) group.dataset.place = word.place;
  svg(group, "rect", { class: "box", width: box.w, height: box.h, rx: box.round ? 9 : 2 });
  const notes = word.flags.filter(flag => flag !== "mark" && flag !== "stop").join(", ");
  const baseline = box.h / 2 + (box.h > 36 ? (notes ? 5 : 9) : 5);
  if (asDot && word.form === "pointer") {
    svg(group, "circle", { class: "dot", cx: box.w / 2, cy: box.h / 2, r: 3.5 });
  } else {
    const small = ["header", "raw", "bridge", "free"].includes(word.form);
    fittedText(group, "text", box.w / 2, baseline, wordLabel(word), box.w - (small ? 2 : 8), small ? 12 : 15);
  }
  if (notes) fittedText(group, "note", box.w / 2, box.h - 4, notes, box.w - 2, 9.5);
  if (marked) {
    svg(group, "circle", { class: "bit-mark", cx: box.w - 8, cy: 8, r: 5.5 });
    svg(group, "path", { class: "bit-tick", d: `M${box.w - 11} 8l2.2 2.3 3.8-4.5` });
  }
  if (word.flags.includes("stop")) {
    svg(group, "rect", { class: "bit-stop", x: box.w - (marked ? 25 : 13), y: 3.5, width: 9, height: 9 });
  }
  svg(group, "title", {}, word.meaning);
  return group;
}

/** An object's name, centred on a point. */
function drawTag(parent, name, x, y, className) {
  const width = 10 + 8 * name.length;
  const tag = svg(parent, "g", { class: classes("tag", className) });
  svg(tag, "rect", { x: x - width / 2, y: y - 8, width, height: 16, rx: 5 });
  svg(tag, "text", { x, y: y + 4.3 }, name);
}

/** The flag of a collector's variable, with its tip at a point. */
function drawCursor(parent, text, x, y) {
  const half = 5 + 3.4 * text.length;
  const group = svg(parent, "g", { class: "cursor", transform: `translate(${x} ${y})` });
  svg(group, "path", { d: `M0 0l-5-6H${-half}v-16H${half}v16H5z` });
  svg(group, "text", { y: -10 }, text);
}

/** Outlines the boxes that a step is about. Neighbours share one outline. */
function drawHalos(parent, boxes, fault) {
  const joined = [];
  for (const box of [...boxes].sort((a, b) => a.y - b.y || a.x - b.x)) {
    const last = joined.at(-1);
    if (last && last.y === box.y && last.x + last.w >= box.x) last.w = box.x + box.w - last.x;
    else joined.push({ ...box });
  }
  for (const { x, y, w, h } of joined) {
    svg(parent, "rect", { class: classes("halo", fault && "fault"), x: x - 2, y: y - 2, width: w + 4, height: h + 4, rx: 5 });
  }
}

/** An arrow along the cubic curve of four points. */
function drawArrow(parent, [start, first, second, end], className) {
  const size = className.includes("move") ? 15 : className.includes("bold") ? 11 : 8;
  const angle = Math.atan2(end[1] - second[1], end[0] - second[0]);
  const back = (distance, turn = 0) =>
    [end[0] - distance * Math.cos(angle + turn), end[1] - distance * Math.sin(angle + turn)];
  const arrow = svg(parent, "g", { class: `arrow ${className}` });
  svg(arrow, "path", { class: "shaft", d: `M${start}C${first} ${second} ${back(size * 0.7)}` });
  svg(arrow, "path", { class: "head", d: `M${end}L${back(size, 0.42)}L${back(size, -0.42)}z` });
}

/** The field of each kind of object that keeps nothing alive. */
const WEAK_FIELDS = { "ephemeron": "key", "weak-cons": "car" };

function isWeakPointer(word) {
  const owner = story.objects[word.owner];
  const weak = owner ? WEAK_FIELDS[owner.kind] === owner.fields[word.offset]
    : story.roots.some(root => root.weak && root.place === word.place);
  return weak && word.form === "pointer";
}

function arrowClass(word, picture, bold) {
  const special = word.form in SPECIAL_FORMS;
  return classes(word.form, special && "special", isWeakPointer(word) && "weak", bold && "bold",
    !bold && !special && picture.isGarbage(word) && "dim");
}

/** Sizes a diagram for its panel, and empties it. */
function resetCanvas(element, width, height, scale) {
  element.replaceChildren();
  element.setAttribute("viewBox", `0 0 ${width} ${height}`);
  element.setAttribute("width", Math.floor(width * scale));
  element.setAttribute("height", Math.floor(height * scale));
}

/** Scrolls a diagram that is larger than its panel, if a box of it is out of sight. */
function reveal(element, box, scale) {
  const panel = element.parentElement;
  const [x, y] = [(box.x + box.w / 2) * scale, (box.y + box.h / 2) * scale];
  const margin = 45 * scale;
  if (y < panel.scrollTop + margin || y > panel.scrollTop + panel.clientHeight - margin) {
    panel.scrollTop = y - panel.clientHeight / 2;
  }
  if (x < panel.scrollLeft + margin || x > panel.scrollLeft + panel.clientWidth - margin) {
    panel.scrollLeft = x - panel.clientWidth / 2;
  }
}
