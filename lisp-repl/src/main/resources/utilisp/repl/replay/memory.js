// Memory as rows of words in address order. A word keeps its place for the whole replay.

class MemoryDiagram {
  static WORD = { w: 58, h: 42 };
  static ROW = 128;
  static ABOVE = 46;
  static GAP = 30;
  static MARGIN = 20;
  static LEAST_SCALE = 0.66;

  element = byId("memory");

  constructor() {
    const places = new Set();
    const inside = new Set();
    for (const step of story.steps) {
      for (const word of step.words) {
        if (word.form !== "empty" || word.owner !== undefined) places.add(word.place);
        if (word.owner !== undefined && word.offset > 0) inside.add(word.place);
      }
    }
    story.roots.forEach(root => places.delete(root.place));
    this.addresses = [...places].filter(place => place >= 0).sort((a, b) => a - b);
    this.drawn = places;

    // The runs are the stretches that no object ever straddles, so a row ends between two if it can.
    this.runs = story.roots.map(root => [root.place]);
    for (const address of this.addresses) {
      if (inside.has(address) && places.has(address - 1)) this.runs.at(-1).push(address);
      else this.runs.push([address]);
    }
  }

  /** The number of neighbouring words that are drawn from an address on. */
  stretchFrom(address) {
    let count = 0;
    while (this.drawn.has(address + count)) count++;
    return count;
  }

  /** Flows the words into rows of a width. If `tidy`, a stretch that would be split starts a row. */
  flow(width, tidy) {
    const { WORD, ROW, ABOVE, GAP, MARGIN } = MemoryDiagram;
    const boxes = new Map();
    const gaps = [];
    let [x, row, right, previous] = [0, 0, 0, undefined];
    this.runs.forEach((run, index) => {
      const isRoot = index < story.roots.length;
      const skipped = isRoot || index === story.roots.length ? 0 : run[0] - previous - 1;
      const lead = index === 0 ? 0 : isRoot ? 8 : index === story.roots.length || skipped ? GAP : 0;
      const length = run.length * WORD.w;
      const wanted = tidy && skipped ? this.stretchFrom(run[0]) * WORD.w : length > width / 2 ? 3 * WORD.w : length;
      if (x > 0 && x + lead + wanted > width) [x, row] = [0, row + 1];
      if (skipped) gaps.push({ x: MARGIN + x + GAP / 2, y: ABOVE + row * ROW, skipped });
      if (x > 0 || skipped) x += lead;
      for (const place of run) {
        if (x > 0 && x + WORD.w > width) [x, row] = [0, row + 1];
        boxes.set(place, { x: MARGIN + x, y: ABOVE + row * ROW, ...WORD, row, round: isRoot });
        x += WORD.w;
        right = Math.max(right, x);
        previous = place;
      }
    });
    const splits = this.addresses.some(place => this.drawn.has(place - 1) && boxes.get(place).row !== boxes.get(place - 1).row);
    return { boxes, gaps, splits, width: right + 2 * MARGIN, height: (row + 1) * ROW + 4 };
  }

  /** Chooses the width of row at which the words can be drawn largest. */
  layOut() {
    const { WORD, MARGIN, LEAST_SCALE } = MemoryDiagram;
    const { offsetWidth: across, offsetHeight: down } = this.element.parentElement;
    const largest = parseFloat(getComputedStyle(document.documentElement).fontSize) / 9.5;
    const least = Math.max(LEAST_SCALE, largest / 2.4);
    const UNSPLIT_BONUS = 1.25;
    let best = 0;
    this.scale = 0;
    for (let width = 4 * WORD.w; (width + 2 * MARGIN) * least <= across; width += WORD.w / 2) {
      for (const tidy of [false, true]) {
        const layout = this.flow(width, tidy);
        const scale = Math.min(largest, across / layout.width, down / layout.height);
        const merit = layout.splits || scale < least ? scale : scale * UNSPLIT_BONUS;
        if (merit >= best) {
          best = merit;
          Object.assign(this, layout, { scale });
        }
      }
    }
    if (this.scale < least) {
      const SCROLL_BAR = 16;
      Object.assign(this, this.flow((across - SCROLL_BAR) / least - 2 * MARGIN), { scale: least });
    }
  }

  draw(picture, step) {
    resetCanvas(this.element, this.width, this.height, this.scale);
    const [under, words, halos, over] = [0, 1, 2, 3].map(() => svg(this.element, "g", {}));
    this.drawAreas(under, picture.areas, step.cursors);
    for (const { x, y, skipped } of this.gaps) {
      svg(under, "text", { class: "gap", x, y: y + 19 }, "⋯");
      svg(under, "text", { class: "gap", x, y: y + 31 }, skipped);
    }
    for (const root of story.roots) {
      const box = this.boxes.get(root.place);
      fittedText(words, "root-name", box.x + box.w / 2, box.y - 6, root.name, box.w + 6, 12);
    }
    for (const [place, box] of this.boxes) {
      const word = picture.word(place);
      this.drawLabelledWord(words, word, box, picture);
      const target = this.boxes.get(word.points);
      if (target && (!word.left || word.form === "forward")) {
        const bold = step.focus.includes(place);
        drawArrow(bold ? over : under, this.route(box, target), arrowClass(word, picture, bold));
      }
    }
    const focused = step.focus.map(place => this.boxes.get(place)).filter(Boolean);
    drawHalos(halos, focused, step.fault);
    if (focused.length) reveal(this.element, focused[0], this.scale);
    this.drawMoves(over, picture.moves);
    this.drawCursors(over, step.cursors);
  }

  drawLabelledWord(parent, word, box, picture) {
    const garbage = picture.isGarbage(word);
    const group = drawWord(parent, word, box, { garbage });
    if (!box.round) svg(group, "text", { class: "address", x: 3, y: 10.5 }, word.place);
    if (word.owner === undefined) return;
    const { name, fields } = story.objects[word.owner];
    const field = fields[word.offset];
    if (word.offset === 0) {
      const state = word.left ? "left" : garbage ? "garbage" : word.flags.includes("mark") && "marked";
      drawTag(parent, name, box.x + 5 + 4 * name.length, box.y - 10, state);
    }
    if (!word.left && field !== "header") {
      const inset = word.offset === 0 ? 8 * name.length : 0;
      fittedText(parent, "field", box.x + (box.w + inset) / 2, box.y - 5, field, box.w - inset, 9.5);
    }
  }

  /** A bar over each area, broken between its lines if it has any, and its name in each row. */
  drawAreas(parent, areas, cursors) {
    const LETTER = 8;
    const pointedAt = cursors.map(cursor => this.boxes.get(cursor.place)).filter(Boolean);
    const roots = { name: "roots", places: story.roots.map(root => root.place) };
    const within = ({ start, end }) => this.addresses.filter(address => address >= start && address < end);
    const bands = [roots, ...areas.map(area => ({ ...area, places: within(area) }))]
      .flatMap(area => this.groups(area.places, box => box.row).map(places => ({ ...area, places })));
    for (const { name, lineWords, places } of bands) {
      const group = svg(parent, "g", { class: classes("area", lineWords && "lined") });
      for (const line of this.groups(places, (_, place) => lineWords ? Math.floor(place / lineWords) : 0)) {
        const [first, last] = [this.boxes.get(line[0]), this.boxes.get(line.at(-1))];
        svg(group, "line", { x1: first.x + 5, x2: last.x + last.w - 5, y1: first.y - 25, y2: first.y - 25 });
      }
      // The name makes way for the cursors, but never runs into the next name.
      const first = this.boxes.get(places[0]);
      const starts = bands.map(band => this.boxes.get(band.places[0]));
      const limit = Math.min(...starts.filter(box => box.row === first.row && box.x > first.x).map(box => box.x), this.width);
      let x = first.x;
      while (pointedAt.some(box => box.row === first.row && box.x >= x && box.x < x + LETTER * name.length)) x += first.w;
      if (x + first.w > limit) x = first.x;
      fittedText(group, "", x + 2, first.y - 31, name.toUpperCase(), limit - x - 6, 10);
    }
  }

  /** The places, in runs of neighbours that have one key. */
  groups(places, keyOf) {
    const groups = [];
    let previous;
    for (const place of places) {
      const key = keyOf(this.boxes.get(place), place);
      if (groups.length && key === previous) groups.at(-1).push(place);
      else groups.push([place]);
      previous = key;
    }
    return groups;
  }

  drawMoves(parent, moves) {
    const MOST_ARROWS = 3;
    for (const [from, to] of moves.slice(0, MOST_ARROWS).map(move => move.map(at => this.boxes.get(at)))) {
      if (from && to) drawArrow(parent, this.route(from, to), "move");
    }
  }

  /** A cursor just past the drawn words, as a free pointer may be, stands at their edge. */
  drawCursors(parent, cursors) {
    const names = new Map();
    for (const { name, place } of cursors) names.set(place, [...(names.get(place) ?? []), name]);
    for (const [place, list] of names) {
      const box = this.boxes.get(place) ?? this.boxes.get(place - 1);
      if (!box) continue;
      const x = box.x + (this.boxes.has(place) ? box.w / 2 + 4 : box.w);
      drawCursor(parent, list.join(" "), x, box.y - 16);
    }
  }

  /** Within a row an arrow hangs below it; it leaves a word's middle and arrives near its start. */
  route(from, to) {
    const [x1, x2] = [from.x + from.w * 0.62, to.x + to.w * 0.3];
    if (from.row === to.row) {
      const y = from.y + from.h;
      const depth = Math.min(54, 17 + Math.sqrt(Math.abs(x2 - x1)) * 1.55);
      return [[x1, y], [x1, y + depth], [x2, y + depth], [x2, y + 1]];
    }
    const down = to.row > from.row;
    const [y1, y2] = down ? [from.y + from.h, to.y - 1] : [from.y, to.y + to.h + 1];
    const bend = down ? 50 : -50;
    const [startX, endX] = down ? [x1, to.x + to.w * 0.45] : [from.x + from.w * 0.85, x2];
    return [[startX, y1], [startX, y1 + bend], [endX, y2 - bend], [endX, y2]];
  }
}
