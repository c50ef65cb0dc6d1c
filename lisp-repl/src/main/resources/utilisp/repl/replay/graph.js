// The objects as boxes and pointers. Each keeps its place whatever its address, so that only the
// pointers change.

class GraphDiagram {
  static SLOT = { w: 46, h: 30 };
  static TAG = 26;
  static ROW = 72;
  static SPACE = 24;
  static MARGIN = 12;
  static TOP = 34;
  static MOST_PLAIN_SLOTS = 4;

  element = byId("graph");

  constructor() {
    // Every pointer that the program ever sees, and every slot that ever leads anywhere.
    this.children = story.objects.map(() => new Map());
    this.rootTargets = new Map();
    const leading = story.objects.map(() => new Set());
    for (const step of story.steps) {
      for (const { number, targets } of step.objects) {
        targets.forEach((target, offset) => {
          if (target >= 0 && !this.children[number].has(target)) this.children[number].set(target, offset);
          if (target >= 0) leading[number].add(offset);
        });
      }
      for (const word of step.words) {
        if (word.owner === undefined && word.form === "pointer" && !this.rootTargets.has(word.place)) {
          this.rootTargets.set(word.place, word.target);
        }
      }
    }
    this.offsets = story.objects.map(({ kind, slots, fields }, number) => {
      if (kind === "ephemeron" || kind === "weak-cons") return slots.slice(0, 2);
      const plain = slots.filter(offset => fields[offset] !== "refs" || leading[number].has(offset));
      const few = kind === "vector" ? 2 * GraphDiagram.MOST_PLAIN_SLOTS : GraphDiagram.MOST_PLAIN_SLOTS;
      const shown = plain.length <= few && kind !== "layout" ? plain : plain.filter(offset => leading[number].has(offset));
      return shown.length ? shown : [fields.includes("bytes") ? fields.indexOf("bytes") : fields.length - 1];
    });
  }

  /** Lists run to the right until a row is full, and all else hangs below its holder. */
  arrange(limit) {
    const { SLOT, TAG, ROW, SPACE, MARGIN, TOP } = GraphDiagram;
    const ROOT = Math.min(90, 18 + 12 * Math.max(1, ...story.roots.map(root => widthPerSize(root.name))));
    const nodes = new Map();
    const roots = new Map();
    const rowEnds = [];
    const left = story.roots.length ? ROOT + SPACE : 0;
    const widthOf = number => TAG + SLOT.w * this.offsets[number].length;
    const freeRow = (x, from) => {
      let row = from;
      while ((rowEnds[row] ?? -SPACE) + SPACE > x) row++;
      return row;
    };
    const put = (number, wantedX, from) => {
      const fits = wantedX + widthOf(number) <= limit;
      const x = fits ? wantedX : left;
      const row = freeRow(x, from);
      rowEnds[row] = x + widthOf(number);
      nodes.set(number, { x: MARGIN + x, y: TOP + row * ROW, w: widthOf(number), h: SLOT.h, row });
    };
    const placeFrom = (first, x, row) => {
      put(first, x, row);
      const spine = [first];
      for (const number of spine) {
        const node = nodes.get(number);
        const unplaced = [...this.children[number]].filter(([child]) => !nodes.has(child));
        const next = unplaced.find(([, offset]) => offset === this.offsets[number].at(-1));
        if (next) {
          put(next[0], node.x - MARGIN + node.w + SPACE, node.row);
          spine.push(next[0]);
        }
      }
      for (const number of spine) {
        const node = nodes.get(number);
        for (const [child, offset] of this.children[number]) {
          if (nodes.has(child)) continue;
          const under = node.x - MARGIN + SLOT.w * Math.max(0, this.offsets[number].indexOf(offset));
          const beside = (rowEnds[node.row + 1] ?? -SPACE) + SPACE;
          placeFrom(child, beside > under && beside <= under + 6 * SLOT.w ? beside : under, node.row + 1);
        }
      }
    };
    let rootRow = 0;
    for (const { place } of story.roots) {
      const target = this.rootTargets.get(place);
      if (target !== undefined && !nodes.has(target)) {
        rootRow = freeRow(left, rootRow);
        placeFrom(target, left, rootRow);
      }
      roots.set(place, { x: MARGIN, y: TOP + rootRow * ROW, w: ROOT, h: SLOT.h, row: rootRow++, round: true });
    }
    const held = new Set(this.children.flatMap(children => [...children.keys()]));
    const numbers = story.objects.map((_, number) => number);
    for (const number of [...numbers.filter(n => !held.has(n)), ...numbers]) {
      if (nodes.has(number)) continue;
      const room = widthOf(number) * (1 + Math.min(1, this.children[number].size)) + SPACE;
      const widest = Math.max(Math.min(limit, 560), ...rowEnds.filter(Boolean));
      const row = rowEnds.length - 1;
      if (row > 0 && rowEnds[row] + SPACE + room <= widest) placeFrom(number, rowEnds[row] + SPACE, row);
      else placeFrom(number, left, row + 1);
    }
    const width = Math.max(ROOT, ...rowEnds.filter(Boolean)) + 2 * MARGIN;
    return { nodes, roots, width, height: (Math.max(1, rootRow, rowEnds.length) - 1) * ROW + SLOT.h + 2 * TOP };
  }

  layOut() {
    const { offsetWidth: across, offsetHeight: down } = this.element.parentElement;
    const largest = parseFloat(getComputedStyle(document.documentElement).fontSize) / 10.5;
    const least = Math.max(0.5, largest / 2.8);
    const layouts = [];
    for (let limit = 400; !layouts.length || limit * least <= across; limit += 80) {
      const layout = this.arrange(limit);
      layouts.push({ ...layout, scale: Math.max(least, Math.min(largest, across / layout.width, down / layout.height)) });
    }
    // A wider arrangement breaks fewer lists, and is preferred unless it is much smaller.
    const best = Math.max(...layouts.map(layout => layout.scale));
    Object.assign(this, layouts.findLast(layout => layout.scale >= 0.75 * best));
  }

  slotBox(number, offset) {
    const { SLOT, TAG } = GraphDiagram;
    const node = this.nodes.get(number);
    const index = this.offsets[number].indexOf(offset);
    return index < 0 ? { ...node, w: TAG, isTag: true } : { ...node, x: node.x + TAG + index * SLOT.w, w: SLOT.w };
  }

  boxAt(place, picture) {
    const word = picture.word(place);
    return this.roots.get(place) ?? (word.owner === undefined ? undefined : this.slotBox(word.owner, word.offset));
  }

  draw(picture, step) {
    resetCanvas(this.element, this.width, this.height, this.scale);
    const [boxes, halos, arrows] = [0, 1, 2].map(() => svg(this.element, "g", {}));
    for (const { place, name } of story.roots) {
      const [word, box] = [picture.word(place), this.roots.get(place)];
      const form = word.form === "value" ? "empty" : word.form === "pointer" ? "value" : word.form;
      const group = drawWord(boxes, { ...word, flags: [], form }, box);
      group.querySelector(".text").remove();
      fittedText(group, "root-name", box.w / 2, box.h / 2 + 4, name, box.w - 8, 12);
      this.drawPointer(arrows, word, box, picture, step);
    }
    for (const object of picture.objects.values()) this.drawObject(boxes, arrows, object, picture, step);
    const focused = step.focus.filter(place => !picture.word(place).left)
      .map(place => this.boxAt(place, picture)).filter(Boolean);
    drawHalos(halos, focused, step.fault);
    if (focused.length) reveal(this.element, focused[0], this.scale);
  }

  drawObject(boxes, arrows, { number, address, life, targets }, picture, step) {
    const { name, kind, fields } = story.objects[number];
    const node = this.nodes.get(number);
    const group = svg(boxes, "g", { class: life });
    const first = picture.word(address);
    const present = life !== "freed";
    const state = life === "live" ? first.flags.includes("mark") && "marked" : "garbage";
    drawTag(group, name, node.x + 11, node.y + node.h / 2, state);
    if (kind !== "cons") svg(group, "text", { class: "field", x: node.x + GraphDiagram.TAG, y: node.y - 4, style: "text-anchor: start" }, kind.replace("property-", ""));
    const count = present && first.flags.find(flag => /^(count|age) /.test(flag));
    if (count) svg(group, "text", { class: "note", x: node.x + 8, y: node.y + node.h + 10 }, count);
    if (present && !this.offsets[number].includes(0) && first.form !== "forward") {
      this.drawPointer(arrows, first, this.slotBox(number, 0), picture, step);
    }
    for (const offset of this.offsets[number]) {
      const box = this.slotBox(number, offset);
      const word = present ? picture.word(address + offset) : { form: "value", text: "", flags: [], meaning: "freed" };
      drawWord(group, { ...word, flags: word.flags.filter(flag => flag === "stop") }, box, { garbage: life !== "live", asDot: true });
      if (kind !== "cons") fittedText(group, "field", box.x + box.w / 2, box.y + box.h + 10, fields[offset], box.w, 9.5);
      if (!present) continue;
      if (["reversed", "link", "displaced", "waiting"].includes(word.form) && targets[offset] >= 0) {
        drawArrow(arrows, this.route(box, this.slotBox(targets[offset], -1), false), "ghost");
      }
      this.drawPointer(arrows, word, box, picture, step);
    }
  }

  drawPointer(parent, word, box, picture, step) {
    const atCell = word.form === "link" || word.form === "reversed" || /[.[]/.test(word.text);
    const target = atCell && word.form !== "updated" ? this.boxAt(word.points, picture)
      : word.target === undefined ? undefined : this.slotBox(word.target, -1);
    if (word.points !== undefined && target) {
      const backward = word.form === "reversed" || word.form === "link" || word.form === "waiting";
      const fromDot = word.form === "pointer" && !box.round;
      drawArrow(parent, this.route(box, target, backward, fromDot), arrowClass(word, picture, step.focus.includes(word.place)));
    }
  }

  /** Within a row, the collector's own pointers and those that lead back arch over it. */
  route(from, to, arched, fromDot) {
    const [x1, middle] = [from.x + from.w / 2, from.y + from.h / 2];
    const x2 = to.isTag ? to.x + 11 : to.x + to.w / 2;
    const inset = to.isTag ? 6 : 0;
    const adjacent = from.row === to.row && to.x > from.x && to.x - from.x - from.w <= GraphDiagram.SPACE + 1;
    if (!arched && to.isTag && (adjacent || (from.round && to.x - from.x < 2 * from.w))) {
      const [start, y2] = [fromDot ? x1 : from.x + from.w, to.y + to.h / 2];
      return [[start, middle], [to.x - 14, middle], [to.x - 22, y2], [to.x + 1, y2]];
    }
    const upward = from.row === to.row ? arched || to.x < from.x : to.row < from.row;
    const y1 = fromDot ? middle : upward ? from.y : from.y + from.h;
    const sign = upward ? -1 : 1;
    if (from.row === to.row) {
      const edge = upward ? from.y : from.y + from.h;
      const peak = edge + sign * Math.min(42, 16 + Math.abs(x2 - x1) / 12);
      return [[x1, y1], [x1, peak], [x2, peak], [x2, edge - sign * inset]];
    }
    const y2 = upward ? to.y + to.h - inset : to.y + inset;
    return [[x1, y1], [x1, y1 + sign * (fromDot ? 44 : 28)], [x2, y2 - sign * 32], [x2, y2]];
  }
}
