// The wiring editor: pick an LED in the matrix and a segment of a digit, in either order, to join them.
/* exported WiringEditor */

/** A display that lasted less than this, in nanoseconds, was a step of a refresh. */
const SHORTEST_DISPLAY = 2e6;
const MOST_DIGITS = 64;

/** @type {(id: string) => HTMLInputElement} Also serves for a select or a button, of which only the same members are used. */
const control = id => /** @type {HTMLInputElement} */ (byId(id));

class WiringEditor {
  wiring = new Wiring(report.draft ?? board);

  /** @type {Board[]} The board before each change. */
  history = [];

  /** @type {Led | null} */
  pickedLed = null;

  /** @type {Slot | null} */
  pickedSlot = null;

  /** The digit that the move and remove buttons act on. */
  currentDigit = -1;

  /** @type {number[]} The displays to step through, as indexes into `displays`. */
  stops = [];

  /** @type {Set<Led>} */
  everLit = new Set();

  /** @type {Map<Led, HTMLButtonElement>} */
  cells = new Map();

  /** @type {{ slot: Slot, led: Led | null, path: SVGPathElement }[]} */
  slots = [];

  /** Nothing is built until the editor is opened, because finding the stops reads every display. */
  static offer() {
    const card = /** @type {HTMLDetailsElement} */ (byId('editor'));
    const start = () => {
      card.ontoggle = null;
      new WiringEditor().build();
    };
    card.open = board.origin === 'unknown';
    card.classList.toggle('needed', card.open);
    if (card.open) start();
    else card.ontoggle = start;
  }

  get display() { return displays.at(displays.indexAt(view.cursor)); }

  build() {
    byId('editor-matrix').append(ledTable(led => {
      const cell = button('', '', () => this.pick(led, this.pickedSlot));
      cell.dataset.led = ledName(led);
      this.cells.set(led, cell);
      return cell;
    }));
    if (report.draft) {
      const caution = 'This starts from the likeliest wiring, which is not settled. Hold its text against the real panel.';
      byId('editor-sides').before(element('p', 'row tone warning', caution));
    }
    this.findStops();
    this.listenToControls();
    view.listeners.push(() => this.show());
    this.redraw();
  }

  findStops() {
    let before = '';
    displays.times.forEach((time, i) => {
      if (report.hasTiming && displays.times[i + 1] - time < SHORTEST_DISPLAY) return;
      const display = displays.at(i);
      const lit = [...this.cells.keys()].filter(led => stateOf(display, led) === 'lit');
      if (lit.length === 0 || `${lit}` === before) return;
      before = `${lit}`;
      this.stops.push(i);
      for (const led of lit) this.everLit.add(led);
    });
  }

  listenToControls() {
    const { wiring } = this;
    byId('editor-previous').onclick = () => this.goTo(this.stopBefore());
    byId('editor-next').onclick = () => this.goTo(this.stopAfter());
    byId('editor-add').onclick = () => this.change(() => {
      wiring.addDigit(Number(control('editor-kind').value));
      this.currentDigit = wiring.digits.length - 1;
    });
    byId('editor-left').onclick = () => this.change(() => wiring.moveDigit(this.currentDigit, --this.currentDigit));
    byId('editor-right').onclick = () => this.change(() => wiring.moveDigit(this.currentDigit, ++this.currentDigit));
    byId('editor-remove').onclick = () => this.change(() => wiring.digits.splice(this.currentDigit, 1));
    byId('editor-release').onclick = () => this.change(() => this.pickedLed !== null && wiring.release(this.pickedLed));
    byId('editor-undo').onclick = () => {
      wiring.board = this.history.pop() ?? wiring.board;
      this.redraw();
    };
    control('editor-shared').value = wiring.shared;
    control('editor-shared').onchange = () => { wiring.shared = /** @type {Shared} */ (control('editor-shared').value); };
    byId('editor-naming').onsubmit = event => {
      event.preventDefault();
      this.nameLed(control('editor-name').value.trim());
    };
    byId('editor').onkeydown = event => {
      if (event.key === 'Escape') this.pick(null, null);
    };
  }

  stopBefore() { return this.stops.findLast(i => i < (this.stops[this.stopNumber() - 1] ?? 0)); }

  stopAfter() { return this.stops[this.stopNumber()]; }

  /** From 1; 0 before the first. */
  stopNumber() { return this.stops.findLastIndex(i => displays.times[i] <= view.cursor) + 1; }

  /** @param {number | undefined} stop */
  goTo(stop) {
    if (stop !== undefined) view.moveCursor(displays.times[stop]);
  }

  /**
   * Picking what is picked already lets go of it.
   * @param {Led | null} led
   * @param {Slot | null} slot
   */
  pick(led, slot) {
    this.currentDigit = slot?.digit ?? this.currentDigit;
    if (led !== null && slot !== null) {
      this.change(() => this.wiring.assign(led, slot));
      return;
    }
    this.pickedLed = led === this.pickedLed ? null : led;
    this.pickedSlot = slot === this.pickedSlot ? null : slot;
    control('editor-name').value = this.pickedLed === null ? '' : this.wiring.nameOf(this.pickedLed);
    this.show();
  }

  /** @param {string} name */
  nameLed(name) {
    const led = this.pickedLed;
    if (led === null || name === '') return;
    if (this.wiring.isNameTaken(name, led)) byId('editor-status').textContent = `Another LED is called ${name}. Give another name.`;
    else this.change(() => this.wiring.name(led, name));
  }

  /** @param {() => unknown} edit */
  change(edit) {
    this.history.push(structuredClone(this.wiring.board));
    edit();
    this.redraw();
  }

  /** After the wiring has changed. */
  redraw() {
    const focused = this.slots.findIndex(({ path }) => path === document.activeElement);
    this.pickedLed = null;
    this.pickedSlot = null;
    this.currentDigit = Math.min(this.currentDigit, this.wiring.digits.length - 1);
    this.slots = [];
    drawDigits(byId('editor-digits'), this.wiring.digits, (slot, led, addPath) => this.addSlot(slot, led, addPath('slot')), true);
    this.slots[focused]?.path.focus();
    control('editor-name').value = '';

    const file = this.wiring.toBoardFile();
    byId('editor-file').textContent = file;
    byId('editor-download').setAttribute('href', `data:application/toml;charset=utf-8,${encodeURIComponent(file)}`);
    this.show();
  }

  /**
   * @param {Slot} slot
   * @param {Led | null} led
   * @param {SVGPathElement} path
   */
  addSlot(slot, led, path) {
    path.dataset.slot = `${slot.digit + 1}${slot.name}`;
    path.tabIndex = 0;
    path.role = 'button';
    path.ariaLabel = `Digit ${slot.digit + 1}, ${slot.name}: ${led === null ? 'no LED' : ledName(led)}`;
    path.onclick = () => this.pick(this.pickedLed, slot);
    path.onkeydown = event => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      this.pick(this.pickedLed, slot);
    };
    this.slots.push({ slot, led, path });
  }

  /** After the cursor has moved, or something was picked. */
  show() {
    const { display, wiring } = this;
    for (const [led, cell] of this.cells) {
      const state = stateOf(display, led);
      cell.textContent = wiring.roleOf(led);
      cell.className = `${state} ${this.everLit.has(led) ? '' : 'never'}`;
      cell.title = cell.ariaLabel = [ledName(led), cell.textContent, state].filter(word => word).join(', ');
      cell.ariaPressed = `${led === this.pickedLed}`;
    }
    for (const { slot, led, path } of this.slots) {
      path.setAttribute('class', `slot ${led === null ? 'empty' : stateOf(display, led)}`);
      path.ariaPressed = `${slot === this.pickedSlot}`;
    }
    byId('editor-text').textContent = wiring.digits.length === 0 ? '' : `"${readDigits(wiring.digits, display)}"`;
    byId('editor-stop').textContent = `display ${this.stopNumber()} of ${grouped(this.stops.length)}`;
    byId('editor-status').textContent = this.advice();
    this.enableControls();
  }

  advice() {
    if (this.pickedLed !== null) return `${ledName(this.pickedLed)}: click the segment that it is, or give it a name.`;
    if (this.pickedSlot !== null) return `Digit ${this.pickedSlot.digit + 1}, ${this.pickedSlot.name}: click its LED in the matrix.`;
    return this.wiring.digits.length === 0 ? 'Add a digit, or click an LED to name it.' : 'Click an LED, then the segment that it is.';
  }

  enableControls() {
    const digits = this.wiring.digits.length;
    const enabled = {
      previous: this.stopBefore() !== undefined,
      next: this.stopAfter() !== undefined,
      add: digits < MOST_DIGITS,
      left: this.currentDigit > 0,
      right: this.currentDigit >= 0 && this.currentDigit < digits - 1,
      remove: this.currentDigit >= 0,
      name: this.pickedLed !== null,
      'set-name': this.pickedLed !== null,
      release: this.pickedLed !== null && this.wiring.roleOf(this.pickedLed) !== '',
      undo: this.history.length > 0,
    };
    for (const [id, isEnabled] of Object.entries(enabled)) control(`editor-${id}`).disabled = !isEnabled;
    byId('editor-current').textContent = this.currentDigit < 0 ? 'Digit' : `Digit ${this.currentDigit + 1}`;
  }
}
