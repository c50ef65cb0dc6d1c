// The text around the diagrams, and the controls.

const NAME_MARK = "\u0001";
const JAVA_TOKENS = /(\/\/.*|^\s*\/?\*.*)|\b(if|else|for|while|do|return|int|long|boolean|void|static|final|private|public|protected|new|class|continue|break)\b/g;
const LISP_TOKENS = /(^\s*;.*|\s;.*)|(?<=\()(gc|gc-step)(?=\))/g;

/** The numbers that collectors keep in a header, and the legend of each. */
const HEADER_NOTES = {
  "count": "slots that point here",
  "age": "scavenges survived",
  "below:": "size of the object before",
};

const picture = new Picture();
const diagrams = [new MemoryDiagram(), new GraphDiagram()];
const lastStep = story.steps.length - 1;
const hex = word => (word >>> 0).toString(16).padStart(8, "0");
const rootAt = place => story.roots.find(root => root.place === place);
let timer = null;
let shownSource = null;
let inspected = null;

function show(wanted) {
  const number = Math.max(0, Math.min(lastStep, wanted));
  const step = story.steps[number];
  picture.seek(number);
  showNarration(step);
  showProgress(number, step);
  showLists();
  diagrams.forEach(diagram => diagram.draw(picture, step));
  showCall(step, step.shownCall);
  showInspector();
}

function showNarration(step) {
  const sentence = byId("sentence");
  sentence.replaceChildren();
  step.sentence.split(NAME_MARK).forEach((part, index) => html(sentence, "span", index % 2 ? "name" : "", part));
  sentence.classList.remove("long");
  sentence.classList.toggle("long", sentence.scrollHeight > sentence.clientHeight + 2);
  const { name, explanation } = story.chapters[step.chapter];
  byId("narration").classList.toggle("fault", step.fault);
  byId("chapter-text").classList.toggle("report", step.fault && picture.step === lastStep);
  byId("chapter").textContent = picture.step === 0 ? `${story.heading.collector}:` : `${name}:`;
  byId("chapter-text").textContent = explanation;
}

function showProgress(number, step) {
  byId("slider").value = number;
  byId("link").textContent = `step ${number} of ${lastStep}`;
  byId("link").href = `#step=${number}`;
  story.chapters.forEach((chapter, index) => {
    byId("segments").children[index].className = index < step.chapter ? "past" : index === step.chapter ? "current" : "";
    const button = byId(`chapter-${index}`);
    if (index === step.chapter) button.setAttribute("aria-current", "step");
    else button.removeAttribute("aria-current");
  });
  const [list, current] = [byId("chapters"), byId(`chapter-${step.chapter}`)];
  const top = current.offsetTop - list.scrollTop;
  if (top < 0 || top + current.offsetHeight > list.clientHeight) list.scrollTop = current.offsetTop - list.clientHeight / 2;
}

function showLists() {
  byId("lists").replaceChildren();
  for (const [name, items] of Object.entries(picture.lists)) {
    const list = html(byId("lists"), "span", "", `${name}:`);
    items.forEach(item => html(list, "i", "", item.replaceAll(NAME_MARK, "")));
    if (!items.length) html(list, "em", "", "empty");
  }
}

/** Shows the source of one of the step's calls; without any, the scene's own text. */
function showCall(step, index) {
  const call = step.calls[index];
  const calls = byId("calls");
  calls.replaceChildren();
  if (!call) html(calls, "span", "", "The scene");
  step.calls.forEach(({ file, line, method }, depth) => {
    const button = html(calls, "button", "", (depth ? "‹ " : "") + (depth === index ? `${file}:${line}` : method.replace(/lambda\$(\w+)\$\d+/, "$1")));
    if (depth === index) button.setAttribute("aria-current", "true");
    button.onclick = () => showCall(step, depth);
  });
  const source = byId("source");
  const path = call?.path ?? "";
  if (shownSource !== path) {
    shownSource = path;
    const { about, program } = story.heading;
    const lines = call ? story.sources[path] ?? ["// This class came without its source."] : program.split("\n");
    source.replaceChildren();
    if (!call && about) about.split("\n").forEach(paragraph => html(source, "p", "about", paragraph));
    lines.forEach((text, row) => drawLine(source, text, row + 1, call ? JAVA_TOKENS : LISP_TOKENS));
    source.scrollTop = 0;
  }
  source.querySelector(".current")?.classList.remove("current");
  const line = call && source.children[call.line - 1];
  if (line) {
    line.classList.add("current");
    source.scrollTop = line.offsetTop - (source.clientHeight - line.offsetHeight) / 2;
  }
  showWrites(step, call);
}

function drawLine(parent, text, number, tokens) {
  const line = html(parent, "div");
  line.dataset.line = number;
  let end = 0;
  for (const token of text.matchAll(tokens)) {
    line.append(text.slice(end, token.index));
    html(line, "span", token[1] ? "comment" : "keyword", token[0]);
    end = token.index + token[0].length;
  }
  line.append(text.slice(end));
}

function showWrites({ writes, writeCount }, call) {
  const texts = writes.map(({ place, old, word }) => `[${rootAt(place)?.name ?? place}] ${hex(old)} → ${hex(word)}`);
  if (writeCount > writes.length && writes.length) texts.push(`(${writeCount} writes in all)`);
  byId("writes").textContent = texts.join("   ");
  byId("calls").title = Object.entries(call?.variables ?? {}).map(([name, value]) => `${name} = ${value}`).join("\n");
}

function showInspector() {
  const inspector = byId("inspector");
  const anchor = inspected !== null && document.querySelector(`#memory [data-place="${inspected}"]`);
  inspector.hidden = !anchor;
  if (!anchor) return;
  const word = picture.word(inspected);
  const owner = story.objects[word.owner];
  const place = rootAt(inspected) ? `The root ${rootAt(inspected).name}` : `Word ${inspected}`;
  inspector.replaceChildren();
  const heading = html(inspector, "p");
  html(heading, "b", "", owner ? `${place}, ${word.left ? "once " : ""}${owner.fields[word.offset]} of ${owner.name}: ` : `${place}: `);
  heading.append(word.meaning);
  if (word.word !== undefined) {
    const bits = html(inspector, "div", "bits");
    let rest = (word.word >>> 0).toString(2).padStart(32, "0");
    for (const { name, width } of story.bitLayouts[word.bits]) {
      const field = html(bits, "span");
      html(field, "code", "", rest.slice(0, width));
      html(field, "small", "", width > 3 && width < 32 ? `${name} ${parseInt(rest.slice(0, width), 2)}` : width === 32 ? `0x${hex(word.word)}` : name);
      rest = rest.slice(width);
    }
  }
  const box = anchor.getBoundingClientRect();
  const left = Math.min(box.left + box.width / 2 - inspector.offsetWidth / 2, innerWidth - inspector.offsetWidth - 8);
  inspector.style.left = `${Math.max(8, left)}px`;
  inspector.style.top = `${Math.min(box.bottom + 10, innerHeight - inspector.offsetHeight - 8)}px`;
}

function inspect(place) {
  inspected = place === inspected ? null : place;
  showInspector();
}

/** Goes to a step, and makes the address a link to it. */
function go(number) {
  show(number);
  try {
    history.replaceState(null, "", `#step=${picture.step}`);
  } catch {
    // Some browsers limit how often this may be done; the link below the slider is still right.
  }
}

function jump(number) {
  play(false);
  go(number);
}

function play(playing) {
  clearTimeout(timer);
  timer = null;
  byId("play").setAttribute("aria-pressed", playing);
  if (!playing) return;
  go(picture.step === lastStep ? 0 : picture.step + 1);
  if (picture.step === lastStep) play(false);
  else timer = setTimeout(() => play(true), Number(byId("speed").value));
}

const passStarts = story.chapters.filter(chapter => chapter.stepCount).map(chapter => chapter.firstStep);
const ACTIONS = {
  first: () => jump(0),
  back: () => jump(picture.step - 1),
  play: () => play(timer === null),
  forward: () => jump(picture.step + 1),
  last: () => jump(lastStep),
};
const KEYS = {
  Home: ACTIONS.first, End: ACTIONS.last, " ": ACTIONS.play,
  ArrowLeft: ACTIONS.back, PageUp: ACTIONS.back, ArrowRight: ACTIONS.forward, PageDown: ACTIONS.forward,
  ArrowUp: () => jump(passStarts.findLast(start => start < picture.step) ?? 0),
  ArrowDown: () => jump(passStarts.find(start => start > picture.step) ?? lastStep),
  b: () => inspect(inspected ?? story.steps[picture.step].focus[0] ?? diagrams[0].addresses[0] ?? null),
  Escape: () => inspect(null),
};

function onKey(event) {
  const action = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  const ownKey = event.target.matches?.("select") || (event.key === " " && event.target.matches?.("button:focus-visible"));
  if (action && !ownKey && !event.ctrlKey && !event.altKey && !event.metaKey) {
    event.preventDefault();
    action();
  }
}

function buildChapters() {
  story.chapters.forEach(({ pause, name, explanation, firstStep, stepCount }, index) => {
    if (pause && pause !== story.chapters[index - 1].pause) html(byId("chapters"), "li", "pause", pause);
    const button = html(html(byId("chapters"), "li", pause || !index ? "" : "between"), "button");
    Object.assign(button, { id: `chapter-${index}`, disabled: !stepCount, onclick: () => jump(firstStep) });
    button.title = stepCount ? explanation : `It writes nothing in this scene. ${explanation}`;
    html(button, "span", "", name);
    html(button, "small", "", stepCount || "–");
    html(byId("segments"), "span").style.flex = stepCount;
  });
}

/** Explains the forms and bits that occur in this replay, and no others. */
function buildLegend() {
  const words = story.steps.flatMap(step => step.words);
  const sample = label => {
    const item = html(byId("legend"), "li");
    const canvas = svg(item, "svg", { viewBox: "-2 -2 62 30" });
    item.append(label);
    return canvas;
  };
  const box = { x: 0, y: 0, w: 58, h: 26 };
  const entry = (form, text, flags, label, garbage) => drawWord(sample(label), { form, text, flags }, box, { garbage });
  entry("pointer", "B", [], "points to object B");
  if (words.some(isWeakPointer)) drawArrow(sample("weak: keeps nothing alive"), [4, 20, 36, 54].map(x => [x, 13]), "weak");
  entry("value", "", [], "garbage", true);
  if (words.some(word => word.flags.includes("mark"))) entry("value", "", ["mark"], "marked: found to be alive");
  if (words.some(word => word.flags.includes("stop"))) entry("value", "", ["stop"], "stop bit: the first slot");
  for (const [form, [, text, label]] of Object.entries(SPECIAL_FORMS)) {
    if (words.some(word => word.form === form)) entry(form, text, [], label);
  }
  for (const [name, label] of Object.entries(HEADER_NOTES)) {
    const note = words.flatMap(word => word.flags).find(flag => flag.startsWith(`${name} `));
    if (note) svg(sample(label), "text", { class: "note", x: box.w / 2, y: 17 }, note);
  }
  if (words.some(word => word.left)) drawWord(sample("left behind by a move"), { form: "pointer", text: "B", flags: [], left: true }, box);
  if (diagrams[0].addresses.some((address, index, all) => index && all[index - 1] !== address - 1)) {
    svg(sample("24 words left out"), "text", { x: box.w / 2, y: 18 }, "⋯ 24");
  }
  if (story.steps[0].areas?.some(area => area.lineWords)) {
    const bars = svg(sample("two lines of a block"), "g", { class: "area lined" });
    for (const x of [2, 34]) svg(bars, "line", { x1: x, x2: x + 22, y1: 13, y2: 13 });
  }
  const cursor = story.steps.find(step => step.cursors.length)?.cursors[0];
  if (cursor) drawCursor(sample("a variable of the collector"), cursor.name, box.w / 2, box.h - 2);
}

/** Without a step in the address, a replay that fails opens where it goes wrong. */
function stepInAddress() {
  return Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? story.steps.findIndex(step => step.fault));
}

function layOut(number) {
  diagrams.forEach(diagram => diagram.layOut());
  show(number);
}

function start() {
  const { scene, heap, collector, marker, description } = story.heading;
  document.title = `${scene} under ${collector}: a collection, replayed`;
  Object.assign(byId("collector"), { textContent: collector, title: description });
  byId("subtitle").textContent = `${scene}, on the ${heap} heap` + (marker ? `, marking by ${marker}` : "");
  buildChapters();
  buildLegend();
  const WORDS_IN_A_ROW = 20;
  const rows = Math.min(3, Math.ceil(diagrams[0].runs.flat().length / WORDS_IN_A_ROW));
  document.body.style.setProperty("--memory-share", `${0.35 + 0.4 * rows}fr`);
  for (const [id, action] of Object.entries(ACTIONS)) byId(id).onclick = action;
  Object.assign(byId("slider"), { max: lastStep, oninput: event => jump(Number(event.target.value)) });
  addEventListener("keydown", onKey);
  addEventListener("click", event => {
    const place = event.target.closest(".canvas [data-place]")?.dataset.place;
    if (place !== undefined || !event.target.closest("#inspector, button, input")) inspect(place === undefined ? null : Number(place));
    // After a click, the space bar should play rather than press the same button again.
    if (event.detail) event.target.closest("button")?.blur();
  });
  addEventListener("hashchange", () => jump(stepInAddress()));
  addEventListener("resize", () => layOut(picture.step));
  layOut(stepInAddress());
}

start();
