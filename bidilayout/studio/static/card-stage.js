// The stage of the Card view: the image of a card with an outline over each box, which the user moves and resizes with
// the pointer or the keyboard.
//
// Lengths are in the card's units (pixels of an image, or points) unless a name says otherwise. An `axis` is 0 for x
// and 1 for y. A box's `placement` has its outline (`rect`) and the point at which the template places it (`at`).

import { setAttributes, svgElement, svgLine, svgRect, trackDrag } from "./dom.js";
import { phrase, translate } from "./language.js";
import {
  effectiveValue,
  findBox,
  formatLength,
  getValue,
  parsePair,
  recordUndoStep,
  removeValue,
  setValue,
  toNumberIfPlain,
} from "./template.js";

// These four are in pixels of the screen.
const SNAP_DISTANCE = 7;
const HANDLE_SIZE = 9;
const MIN_BOX_SIZE = 12;
const MIN_DRAG_DISTANCE = 3;

const ARROW_DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STEP_WITH_SHIFT = 10;
const REMOVE_KEYS = ["Delete", "Backspace"];
const SELECT_KEYS = ["Enter", " "];

const BOTTOM_RIGHT = { isRight: true, isBottom: true };
const CORNERS = [
  { isRight: false, isBottom: false },
  { isRight: false, isBottom: true },
  { isRight: true, isBottom: false },
  BOTTOM_RIGHT,
];

// The alignments that stand for the two letters of an anchor such as "mm". Any other second letter means "bottom".
const ALIGN_OF_ANCHOR = { l: "left", m: "center", r: "right" };
const VALIGN_OF_ANCHOR = { t: "top", a: "top", m: "middle" };

/** For each vertical alignment: the anchor in the middle of such a text, and the share of the box's height above it. */
const MIDDLE_ANCHORS = [
  { valign: "top", anchor: "ma", shareAbove: 0 },
  { valign: "middle", anchor: "mm", shareAbove: 0.5 },
  { valign: "bottom", anchor: "md", shareAbove: 1 },
];

/** Tell whether a box is rotated or curved. Its outline is then not the box itself, and cannot resize it. */
function isRotated(box) {
  return ["angle", "curve"].some((name) => Number.parseFloat(effectiveValue(box, name) ?? 0));
}

/** Return the middle, the start and the end of a rectangle on one axis. */
function linesOf(rect, axis) {
  const start = rect[axis];
  const end = rect[axis + 2];
  return [(start + end) / 2, start, end];
}

function areaOf([left, top, right, bottom]) {
  return (right - left) * (bottom - top);
}

/** Give a text box the alignment that its anchor implies, so that the text stays aligned without the anchor. */
function copyAnchorToAlignment(box) {
  const anchor = getValue(box.values, "anchor");
  if (!anchor) return;
  if (!effectiveValue(box, "align")) setValue(box.values, "align", ALIGN_OF_ANCHOR[anchor[0]]);
  if (!effectiveValue(box, "valign")) setValue(box.values, "valign", VALIGN_OF_ANCHOR[anchor[1]] ?? "bottom");
}

export class CardStage {
  /** The preview that is shown, or undefined. See `preview_card` in card_preview.py for its fields. */
  preview;

  #parent;
  #listeners;
  #image = svgElement("image");
  #outlineLayer = svgElement("g", { class: "outlines" });
  #svg = svgElement("svg", { class: "sheet" }, this.#image, this.#outlineLayer);
  #zoom = 1;
  #selectedId;
  #isDragging = false;
  /** The lines that show where a dragged box has snapped. */
  #guides = [];

  /**
   * @param {HTMLElement} parent
   * @param {object} listeners
   * @param {(boxId: string) => void} listeners.onSelect
   * @param {() => void} listeners.onChange Is called after the stage has changed the template.
   * @param {() => void} listeners.onRemove Is called to remove the selected box.
   */
  constructor(parent, listeners) {
    this.#parent = parent;
    this.#listeners = listeners;
  }

  /**
   * Show a preview from the server.
   * @param {object} preview
   * @param {object} options
   * @param {number} options.zoom The pixels of the screen for one unit of the card.
   * @param {boolean} options.isUpToDate False if the user has changed something since the preview was requested.
   */
  show(preview, { zoom, isUpToDate }) {
    // During an edit, the outlines on the stage are newer than the server's, so they stay.
    const keepsOutlines = this.preview && (this.#isDragging || !isUpToDate);
    const boxes = keepsOutlines ? { ...preview.boxes, ...this.preview.boxes } : preview.boxes;
    this.preview = { ...preview, boxes };
    const isZoomed = zoom !== this.#zoom;
    this.#zoom = zoom;
    const [width, height] = preview.size;
    setAttributes(this.#image, { href: preview.image, width, height });
    setAttributes(this.#svg, { width: width * zoom, height: height * zoom, viewBox: `0 0 ${width} ${height}` });
    if (!this.#svg.isConnected) this.#parent.replaceChildren(this.#svg);
    this.drawOutlines(this.#selectedId);
    if (isZoomed) this.#scrollToSelectedBox();
  }

  /** Bring the selected box, or else the card's centre, to the middle of a stage that is smaller than the card. */
  #scrollToSelectedBox() {
    const rect = this.preview.boxes[this.#selectedId]?.rect ?? [0, 0, ...this.preview.size];
    const [x, y] = [0, 1].map((axis) => linesOf(rect, axis)[0] * this.#zoom);
    this.#parent.scrollTo(x - this.#parent.clientWidth / 2, y - this.#parent.clientHeight / 2);
  }

  /** Show a hint instead of a card. */
  showHint(hintElement) {
    this.preview = undefined;
    hintElement.dir = document.dir; // The stage itself runs from the left in every language.
    this.#parent.replaceChildren(hintElement);
  }

  /**
   * Draw the outlines of all boxes, and the handles of the selected one.
   * @param {string | undefined} selectedId
   * @param {{takeFocus?: boolean}} [options] By default, the selected box gets the focus only if an outline had it.
   */
  drawOutlines(selectedId, { takeFocus = this.#outlineLayer.contains(document.activeElement) } = {}) {
    this.#selectedId = selectedId;
    if (!this.preview) return;
    const placements = Object.entries(this.preview.boxes).filter(([id]) => findBox(id));
    // Small boxes are drawn above large ones, so that each can be clicked.
    placements.sort(([, first], [, second]) => areaOf(second.rect) - areaOf(first.rect));
    const outlines = placements.map(([id, { rect }]) => this.#createOutline(id, rect));
    const trimLines = this.preview.trim ? [svgRect(this.preview.trim, { class: "trim" })] : [];
    this.#outlineLayer.replaceChildren(...trimLines, ...outlines, ...this.#createHandles(selectedId), ...this.#guides);
    if (takeFocus) this.#outlineLayer.querySelector(".selected")?.focus({ preventScroll: true });
  }

  /**
   * Select, remove, move or resize a box by a key. The arrow keys move it; with Ctrl or Command they resize it.
   * @param {KeyboardEvent} event
   * @param {string} id
   */
  handleKey(event, id) {
    const direction = ARROW_DIRECTIONS[event.key];
    const isRemoveKey = REMOVE_KEYS.includes(event.key);
    if (!direction && !isRemoveKey && !SELECT_KEYS.includes(event.key)) return;
    event.preventDefault();
    this.#listeners.onSelect(id);
    if (isRemoveKey) this.#listeners.onRemove();
    if (!direction) return;

    recordUndoStep(`arrows ${id}`);
    const step = event.shiftKey ? STEP_WITH_SHIFT : 1;
    const offset = direction.map((sign) => sign * step);
    const placement = this.preview.boxes[id];
    if (!event.ctrlKey && !event.metaKey) {
      this.#move(id, placement, offset, { snap: false });
    } else if (!isRotated(findBox(id))) {
      this.#resize(id, placement, offset, BOTTOM_RIGHT);
    }
  }

  /**
   * Bend a text box or make it straight, and keep the middle of its text in place.
   *
   * An arc is level at the box's anchor. A box without an anchor therefore gets one in its middle while it is curved.
   * @param {string} id
   * @param {number} sign That of the radius: 1 for an arch, -1 for a bowl, and 0 for a straight text.
   */
  setCurve(id, sign) {
    const box = findBox(id);
    const boxSize = this.preview?.texts[id]?.boxSize;
    if (sign === 0) {
      recordUndoStep();
      removeValue(box.values, "curve");
      if (boxSize) this.#anchorAtCorner(box, boxSize);
    } else if (boxSize) {
      // Until a box has been drawn, its middle is unknown. It then stays straight, and its field shows that again.
      recordUndoStep();
      const [width, height] = boxSize;
      const gentleRadius = Math.ceil(Math.max(width, 2 * height));
      // A radius that the box has already is kept with its unit, as in "40mm".
      const radius = String(getValue(box.values, "curve") || gentleRadius).replace("-", "");
      setValue(box.values, "curve", toNumberIfPlain(sign < 0 ? `-${radius}` : radius));
      this.#anchorAtMiddle(box, boxSize);
    }
    this.#listeners.onChange();
  }

  #anchorAtMiddle(box, [width, height]) {
    if (effectiveValue(box, "anchor")) return;
    const valign = effectiveValue(box, "valign");
    const { anchor, shareAbove } = MIDDLE_ANCHORS.find((middle) => middle.valign === valign) ?? MIDDLE_ANCHORS[0];
    setValue(box.values, "anchor", anchor);
    setValue(box.values, "align", "center");
    this.#shiftPosition(box, width / 2, height * shareAbove);
  }

  /** Undo `#anchorAtMiddle`, so that the buttons for alignment work again. A box without a fixed size needs its anchor. */
  #anchorAtCorner(box, [width, height]) {
    const middle = MIDDLE_ANCHORS.find(({ anchor }) => anchor === getValue(box.values, "anchor"));
    if (!middle || !effectiveValue(box, "width") || !effectiveValue(box, "height")) return;
    copyAnchorToAlignment(box);
    removeValue(box.values, "anchor");
    this.#shiftPosition(box, -width / 2, -height * middle.shareAbove);
  }

  /** Move the point at which a text box is placed, by lengths of its own layout, which may be scaled and rotated. */
  #shiftPosition(box, right, down) {
    const scale = Number(effectiveValue(box, "scale")) || 1;
    const angle = ((Number(effectiveValue(box, "angle")) || 0) * Math.PI) / 180;
    const [pointsPerUnitX, pointsPerUnitY] = this.preview.pointsPerUnit;
    const deltaX = scale * (right * Math.cos(angle) + down * Math.sin(angle));
    const deltaY = scale * (down * Math.cos(angle) - right * Math.sin(angle)) * (pointsPerUnitX / pointsPerUnitY);
    const { rect, at } = this.preview.boxes[box.id];
    this.#place(box.id, { rect, at: [at[0] + deltaX, at[1] + deltaY] });
  }

  #createOutline(id, rect) {
    const move = (placement, offset, event) => this.#move(id, placement, offset, { snap: !event.altKey });
    const outline = svgRect(rect, {
      class: "box",
      tabindex: 0,
      role: "button",
      "aria-label": translate("box.place", { box: phrase(findBox(id).title) }),
      onpointerdown: (event) => this.#startDrag(event, id, move),
      onkeydown: (event) => this.handleKey(event, id),
    });
    const hasWarning = this.preview.warnings.some((warning) => warning.box === id);
    outline.classList.toggle("selected", id === this.#selectedId);
    outline.classList.toggle("has-warning", hasWarning);
    return outline;
  }

  /** Return a handle for each corner of a box. A rotated box has none; only its fields resize it. */
  #createHandles(id) {
    const box = findBox(id);
    const rect = this.preview.boxes[id]?.rect;
    if (!box || !rect || isRotated(box)) return [];
    const [left, top, right, bottom] = rect;
    const radius = HANDLE_SIZE / 2 / this.#zoom;
    return CORNERS.map((corner) => {
      const x = corner.isRight ? right : left;
      const y = corner.isBottom ? bottom : top;
      const resize = (placement, offset, event) => {
        const [cornerX, cornerY] = [placement.rect[corner.isRight ? 2 : 0], placement.rect[corner.isBottom ? 3 : 1]];
        this.#guides = [];
        this.#resize(id, placement, event.altKey ? offset : this.#snap(id, [[cornerX], [cornerY]], offset), corner);
      };
      return svgRect([x - radius, y - radius, x + radius, y + radius], {
        class: corner.isRight === corner.isBottom ? "handle" : "handle rising-diagonal",
        onpointerdown: (event) => this.#startDrag(event, id, resize),
      });
    });
  }

  /**
   * Select a box, and follow the pointer until it is released.
   * @param {PointerEvent} downEvent
   * @param {string} id
   * @param {Function} onDrag Gets the box's placement before the drag, the [x, y] offset since then, and the event.
   */
  #startDrag(downEvent, id, onDrag) {
    downEvent.preventDefault();
    this.#listeners.onSelect(id);
    this.drawOutlines(id, { takeFocus: true });
    const startPlacement = this.preview.boxes[id];
    const gesture = Symbol();
    const onMove = (deltaX, deltaY, event) => {
      if (!this.#isDragging && Math.hypot(deltaX, deltaY) < MIN_DRAG_DISTANCE) return;
      this.#isDragging = true;
      recordUndoStep(gesture);
      onDrag(startPlacement, [deltaX / this.#zoom, deltaY / this.#zoom], event);
    };
    const onEnd = () => {
      if (!this.#isDragging) return;
      this.#isDragging = false;
      this.#guides = [];
      this.#listeners.onChange();
    };
    trackDrag(downEvent, onMove, onEnd);
  }

  /** Move a box by `offset` from `placement`. With `snap`, it lines up with what it comes near. */
  #move(id, placement, offset, { snap }) {
    this.#guides = [];
    const lines = [0, 1].map((axis) => linesOf(placement.rect, axis));
    const [deltaX, deltaY] = snap ? this.#snap(id, lines, offset) : offset;
    const [left, top, right, bottom] = placement.rect;
    const [x, y] = placement.at;
    this.#place(id, {
      rect: [left + deltaX, top + deltaY, right + deltaX, bottom + deltaY],
      at: [x + deltaX, y + deltaY],
    });
  }

  /**
   * Return the offset, changed so that a moving line meets an edge or the middle of the card or of another box, if it
   * comes near one. Add a guide for each axis on which it does.
   * @param {string} id The box that moves.
   * @param {number[][]} movingLines For each axis, the positions of the lines that move, before the offset.
   * @param {number[]} offset
   */
  #snap(id, movingLines, offset) {
    const { size, trim, boxes } = this.preview;
    const otherBoxes = Object.entries(boxes).filter(([otherId]) => otherId !== id && findBox(otherId));
    const targetRects = [trim ?? [0, 0, ...size], ...otherBoxes.map(([, { rect }]) => rect)];
    return offset.map((distance, axis) => {
      const targets = targetRects.flatMap((rect) => linesOf(rect, axis));
      const candidates = targets.flatMap((target) =>
        movingLines[axis].map((line) => ({ target, miss: Math.abs(target - line - distance), offset: target - line })),
      );
      const nearest = candidates.reduce((best, candidate) => (candidate.miss < best.miss ? candidate : best));
      if (nearest.miss * this.#zoom > SNAP_DISTANCE) return distance;
      const { target } = nearest;
      this.#guides.push(svgLine(axis === 0 ? [target, 0, target, size[1]] : [0, target, size[0], target], "guide"));
      return nearest.offset;
    });
  }

  /** Move one corner of a box by an offset from `placement`. Afterwards the box is placed by its top left corner. */
  #resize(id, placement, [deltaX, deltaY], { isRight, isBottom }) {
    const box = findBox(id);
    const [oldLeft, oldTop, oldRight, oldBottom] = placement.rect;
    let width = oldRight - oldLeft + (isRight ? deltaX : -deltaX);
    let height = oldBottom - oldTop + (isBottom ? deltaY : -deltaY);
    if (box.kind === "qr") {
      // A QR code stays square, and follows the axis on which the corner has moved farther.
      const side = Math.abs(deltaX) >= Math.abs(deltaY) ? width : height;
      width = side;
      height = side;
    }
    width = Math.max(width, MIN_BOX_SIZE / this.#zoom);
    height = Math.max(height, MIN_BOX_SIZE / this.#zoom);
    const left = isRight ? oldLeft : oldRight - width;
    const top = isBottom ? oldTop : oldBottom - height;

    if (box.kind === "text") copyAnchorToAlignment(box);
    this.#storeSize(box, width, height);
    removeValue(box.values, "anchor");
    this.#place(id, { rect: [left, top, left + width, top + height], at: [left, top] });
  }

  /** Write the size of a box into the template, with the keys of its kind. */
  #storeSize(box, width, height) {
    if (box.kind === "picture") {
      this.#storePair(box, "size", [width, height]);
    } else if (box.kind === "qr") {
      this.#storeLength(box, "size", width);
    } else {
      const scale = Number(effectiveValue(box, "scale")) || 1;
      // All lengths of a text count in the card's horizontal unit, which may differ from the vertical one.
      const [pointsPerUnitX, pointsPerUnitY] = this.preview.pointsPerUnit;
      this.#storeLength(box, "width", width / scale);
      this.#storeLength(box, "height", (height * (pointsPerUnitY / pointsPerUnitX)) / scale);
    }
  }

  /** Write a box's position into the template, and move its outline without waiting for the server. */
  #place(id, placement) {
    this.#storePair(findBox(id), "at", placement.at);
    this.preview.boxes[id] = placement;
    this.#listeners.onChange();
  }

  /** Write a length, measured along the x axis, into the template. */
  #storeLength(box, name, length) {
    setValue(box.values, name, this.#inUnitOf(getValue(box.values, name), length, 0));
  }

  /** Write an [x, y] pair of lengths into the template. */
  #storePair(box, name, lengths) {
    const oldPair = parsePair(getValue(box.values, name));
    const newPair = lengths.map((length, axis) => this.#inUnitOf(oldPair[axis], length, axis));
    setValue(box.values, name, newPair);
  }

  /** Return `length` in the unit in which `oldValue` is written. */
  #inUnitOf(oldValue, length, axis) {
    const { size, pointsPerUnit } = this.preview;
    return formatLength(length, { oldValue, cardLength: size[axis], pointsPerCardUnit: pointsPerUnit[axis] });
  }
}
