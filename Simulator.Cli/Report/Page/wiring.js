// A board that is being edited, and its board file.
/* exported Wiring */

/** @typedef {'SEG' | 'GRID' | 'none'} Shared The kind of pin that the digits have in common with each other. */

const USUAL_DIGITS = 4;

class Wiring {
  /** @param {Board} start */
  constructor(start) {
    const copy = structuredClone(start);
    this.board = { ...copy, name: start.origin === 'named' ? start.name : 'panel' };
    while (start.origin === 'unknown' && this.digits.length < USUAL_DIGITS) this.addDigit(7);

    const first = (this.digits[0]?.segments ?? []).filter(led => led !== null);
    /** @type {Shared} */
    this.shared = first.length > 1 && first.every(led => segmentOf(led) === segmentOf(first[0])) ? 'GRID' : 'SEG';
  }

  get digits() { return this.board.digits; }

  /**
   * What an LED is used for, in a few characters: "2g" is segment g of the second digit. Empty if nothing.
   * @param {Led} led
   */
  roleOf(led) {
    for (const [index, digit] of this.digits.entries()) {
      const names = [...kindOf(digit).names, '.', ':'];
      const n = [...digit.segments, digit.point, digit.colon].indexOf(led);
      if (n >= 0) return `${index + 1}${names[n]}`;
    }
    return this.nameOf(led) || (this.board.matrices.some(matrix => matrix.dots.includes(led)) ? 'dot' : '');
  }

  /** @param {Led} led */
  nameOf(led) { return this.board.leds.find(named => named.led === led)?.name ?? ''; }

  /** @param {Led} led */
  release(led) {
    for (const digit of this.digits) {
      digit.segments = digit.segments.map(own => own === led ? null : own);
      if (digit.point === led) digit.point = null;
      if (digit.colon === led) digit.colon = null;
    }
    this.board.leds = this.board.leds.filter(named => named.led !== led);
  }

  /**
   * Whether another LED has a name. A board file ignores case.
   * @param {string} name
   * @param {Led} led
   */
  isNameTaken(name, led) {
    return this.board.leds.some(named => named.led !== led && named.name.toLowerCase() === name.toLowerCase());
  }

  /**
   * @param {Led} led
   * @param {string} name
   */
  name(led, name) {
    this.release(led);
    this.board.leds.push({ name, led });
  }

  /**
   * @param {Led} led
   * @param {Slot} slot
   */
  assign(led, slot) {
    const digit = this.digits[slot.digit];
    const segment = kindOf(digit).names.indexOf(slot.name);
    if (segment >= 0 && this.shared !== 'none') {
      this.#assignToAll(led, digit, segment);
      return;
    }
    this.release(led);
    if (slot.name === 'point' || slot.name === 'colon') digit[slot.name] = led;
    else digit.segments[segment] = led;
  }

  /**
   * One LED gives a digit its common and a segment its line, and so every digit that segment. Whichever digit or segment had the pin
   * before gets the one that this frees, so a single click swaps two.
   * @param {Led} led
   * @param {Digit} digit
   * @param {number} segment
   */
  #assignToAll(led, digit, segment) {
    const [commonOf, lineOf] = this.shared === 'SEG' ? [gridOf, segmentOf] : [segmentOf, gridOf];
    const alike = this.digits.filter(each => each.segments.length === digit.segments.length);
    /** @type {(leds: (Led | null)[], pinOf: (led: Led) => number) => number | undefined} */
    const firstPin = (leds, pinOf) => leds.filter(each => each !== null).map(pinOf)[0];
    const commons = alike.map(each => firstPin(each.segments, commonOf));
    const lines = digit.segments.map((_, n) => firstPin([digit, ...alike].map(each => each.segments[n]), lineOf));
    swapIn(commons, alike.indexOf(digit), commonOf(led));
    swapIn(lines, segment, lineOf(led));

    for (const each of alike) each.segments.fill(null);
    alike.forEach((each, index) => lines.forEach((line, n) => {
      const common = commons[index];
      if (common === undefined || line === undefined) return;
      const wired = this.shared === 'SEG' ? ledAt(common, line) : ledAt(line, common);
      this.release(wired);
      each.segments[n] = wired;
    }));
  }

  /** @param {number} segments */
  addDigit(segments) {
    this.digits.push({ segments: Array(segments).fill(null), point: null, colon: null });
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  moveDigit(from, to) {
    this.digits.splice(to, 0, ...this.digits.splice(from, 1));
  }

  toBoardFile() {
    const { name, isolation, digits, matrices, leds, buttons } = this.board;
    const isPlain = matrices.length === 0 && digits.every(digit => digit.segments.length === 7);
    /** @type {(led: Led | null) => string} */
    const pair = led => led === null ? '' : ledName(led);
    /** @type {(texts: string[]) => string} */
    const list = texts => `[${texts.map(tomlString).join(', ')}]`;
    return [
      '# A board file, for --board.',
      `version = ${isPlain ? 1 : 2}`,
      `name = ${tomlString(name)}`,
      `key_isolation = "${isolation}"`,
      ...digits.flatMap(digit => [
        '\n[[digit]]',
        `# ${kindOf(digit).names.join(', ')} and dp`,
        `segments = ${list([...digit.segments, digit.point].map(pair))}`,
        ...digit.colon === null ? [] : [`colon = "${pair(digit.colon)}"`],
      ]),
      ...matrices.flatMap(matrix => ['\n[[matrix]]', `rows = ${list(matrix.rows)}`, `columns = ${list(matrix.columns)}`]),
      '\n[leds]',
      ...leds.map(named => `${tomlString(named.name)} = "${pair(named.led)}"`),
      '\n[buttons]',
      ...buttons.map(named => `${tomlString(named.name)} = "${named.key}"`),
      '',
    ].join('\n');
  }
}

/**
 * Puts a pin at a place in a list. If it was at another, what it replaces goes there.
 * @param {(number | undefined)[]} pins
 * @param {number} place
 * @param {number} pin
 */
function swapIn(pins, place, pin) {
  const before = pins.indexOf(pin);
  if (before >= 0) pins[before] = pins[place];
  pins[place] = pin;
}

/**
 * JSON's escapes are all TOML's too, but TOML wants DEL escaped as well, and has no half surrogates.
 * @param {string} text
 */
function tomlString(text) {
  return JSON.stringify(text.replace(/\p{Surrogate}/gu, '\ufffd')).replaceAll('\u007f', '\\u007F');
}
