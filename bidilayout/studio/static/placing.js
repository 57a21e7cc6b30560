// Moving and resizing a card's boxes, by pointer and by key.

import { follow, placeOf, shape } from "./dom.js";
import { boxOf, get, KINDS, pairOf, remember, rewritten, set, template } from "./template.js";

const SNAP = 7; // pixels on the screen, as are the two below
const HANDLE = 9;
const SMALLEST = 12;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const inherited = (box, name) =>
  get(box.table, name) ?? (box.kind === "text" ? get(template.document, name) : undefined);
const isTurned = (box) => Boolean(Number.parseFloat(inherited(box, "angle") ?? 0));
const shifted = ([left, top, right, bottom], dx, dy) => [left + dx, top + dy, right + dx, bottom + dy];

export class Stage {
  // `events` has `choose(key)`, `change()` and `remove()`.
  constructor(parent, events) {
    this.parent = parent;
    this.events = events;
    this.image = shape("image");
    this.layer = shape("g");
    this.svg = shape("svg", {}, this.image, this.layer);
    this.guides = [];
  }

  // While an edit is under way, the outlines are ahead of the server's, and stay.
  show(card, zoom, isCurrent) {
    const [width, height] = card.size;
    const boxes = this.card && (this.isDragging || !isCurrent) ? { ...card.boxes, ...this.card.boxes } : card.boxes;
    this.card = { ...card, boxes };
    this.zoom = zoom;
    for (const [name, value] of Object.entries({ href: card.picture, width, height }))
      this.image.setAttribute(name, value);
    for (const [name, value] of Object.entries({
      width: width * zoom,
      height: height * zoom,
      viewBox: `0 0 ${width} ${height}`,
    }))
      this.svg.setAttribute(name, value);
    if (!this.svg.isConnected) this.parent.replaceChildren(this.svg);
    this.outline(this.chosen);
  }

  outline(chosen, takesFocus = this.layer.contains(document.activeElement)) {
    this.chosen = chosen;
    if (!this.card) return;
    const shown = Object.entries(this.card.boxes).filter(([key]) => boxOf(key));
    // A small box lies above a large one, so that each can be reached.
    const area = ([, { rect }]) => (rect[2] - rect[0]) * (rect[3] - rect[1]);
    const outlines = shown.sort((a, b) => area(b) - area(a)).map(([key, { rect }]) => this.#box(key, rect));
    const rect = boxOf(chosen) && !isTurned(boxOf(chosen)) && this.card.boxes[chosen]?.rect;
    const handles = rect ? [0, 2].flatMap((x) => [1, 3].map((y) => this.#handle(chosen, rect, x, y))) : [];
    this.layer.replaceChildren(...outlines, ...handles, ...this.guides);
    if (takesFocus) this.layer.querySelector(".chosen")?.focus({ preventScroll: true });
  }

  #box(key, rect) {
    const { kind, index } = boxOf(key);
    const isFaulty = this.card.warnings.some((warning) => warning.startsWith(`${key} `));
    return shape("rect", {
      ...placeOf(rect),
      class: ["box", key === this.chosen && "chosen", isFaulty && "faulty"].filter(Boolean).join(" "),
      tabindex: 0,
      role: "button",
      "aria-label": `Place of ${KINDS[kind]} ${index + 1}`,
      onpointerdown: (event) =>
        this.#drag(event, key, (from, dx, dy, isFree) => this.#move(key, from, dx, dy, !isFree)),
      onkeydown: (event) => this.press(event, key),
    });
  }

  #handle(key, rect, x, y) {
    const half = HANDLE / 2 / this.zoom;
    return shape("rect", {
      ...placeOf([rect[x] - half, rect[y] - half, rect[x] + half, rect[y] + half]),
      class: y - x === 1 ? "handle" : "handle rising",
      onpointerdown: (event) => this.#drag(event, key, (from, dx, dy) => this.#resize(key, from.rect, x, y, dx, dy)),
    });
  }

  #drag(down, key, apply) {
    down.preventDefault();
    this.events.choose(key);
    this.outline(key, true);
    const from = this.card.boxes[key];
    const gesture = Symbol();
    const onMove = (dx, dy, event) => {
      if (!this.isDragging && Math.hypot(dx, dy) < 3) return;
      this.isDragging = true;
      remember(gesture);
      apply(from, dx / this.zoom, dy / this.zoom, event.altKey);
    };
    follow(down, onMove, () => {
      if (!this.isDragging) return;
      this.isDragging = false;
      this.guides = [];
      this.events.change();
    });
  }

  press(event, key) {
    const step = ARROWS[event.key]?.map((own) => own * (event.shiftKey ? 10 : 1));
    if (!step && !["Delete", "Backspace", "Enter", " "].includes(event.key)) return;
    event.preventDefault();
    this.events.choose(key);
    if (["Delete", "Backspace"].includes(event.key)) this.events.remove();
    if (!step) return;
    remember(`arrows ${key}`);
    const from = this.card.boxes[key];
    if (!event.ctrlKey && !event.metaKey) this.#move(key, from, ...step, false);
    else if (!isTurned(boxOf(key))) this.#resize(key, from.rect, 2, 3, ...step);
  }

  #move(key, from, dx, dy, snaps) {
    const { size } = this.card;
    this.guides = [];
    const change = [dx, dy].map((delta, axis) => {
      const toCentre = size[axis] / 2 - (from.rect[axis] + from.rect[axis + 2]) / 2;
      if (!snaps || Math.abs(toCentre - delta) * this.zoom > SNAP) return delta;
      const [x1, y1, x2, y2] = axis ? [0, size[1] / 2, size[0], size[1] / 2] : [size[0] / 2, 0, size[0] / 2, size[1]];
      this.guides.push(shape("line", { x1, y1, x2, y2, class: "guide" }));
      return toCentre;
    });
    this.#place(
      key,
      shifted(from.rect, ...change),
      from.at.map((own, axis) => own + change[axis]),
    );
  }

  // `x` and `y` say which edges move. The box is then placed by its top left, and keeps how its text is aligned.
  #resize(key, from, x, y, dx, dy) {
    const box = boxOf(key);
    const { kind, table } = box;
    const sides = [from[2] - from[0] + (x ? dx : -dx), from[3] - from[1] + (y === 3 ? dy : -dy)];
    const side = Math.abs(dx) >= Math.abs(dy) ? sides[0] : sides[1];
    const [width, height] = (kind === "qr" ? [side, side] : sides).map((own) => Math.max(own, SMALLEST / this.zoom));
    const [left, top] = [x ? from[0] : from[2] - width, y === 3 ? from[1] : from[3] - height];
    const anchor = get(table, "anchor");
    if (kind === "text") {
      const scale = Number(inherited(box, "scale")) || 1;
      if (anchor && !inherited(box, "align")) set(table, "align", { l: "left", m: "center", r: "right" }[anchor[0]]);
      if (anchor && !inherited(box, "valign"))
        set(table, "valign", "ta".includes(anchor[1]) ? "top" : anchor[1] === "m" ? "middle" : "bottom");
      set(table, "width", this.#written(get(table, "width"), width / scale, 0));
      // A text's lengths count in the card's units across, which may differ from those down.
      const [across, down] = this.card.points;
      set(table, "height", this.#written(get(table, "height"), (height * (down / across)) / scale, 0));
    } else {
      const old = get(table, "size");
      set(
        table,
        "size",
        kind === "qr"
          ? this.#written(old, width, 0)
          : [width, height].map((own, axis) => this.#written(pairOf(old)[axis], own, axis)),
      );
    }
    set(table, "anchor", undefined);
    this.#place(key, [left, top, left + width, top + height], [left, top]);
  }

  #written(old, value, axis) {
    return rewritten(old, value, this.card.size[axis], this.card.points[axis]);
  }

  #place(key, rect, at) {
    const { table } = boxOf(key);
    set(
      table,
      "at",
      at.map((own, axis) => this.#written(pairOf(get(table, "at"))[axis], own, axis)),
    );
    this.card.boxes[key] = { rect, at };
    this.events.change();
  }
}
