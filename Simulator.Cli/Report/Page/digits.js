// Digits and dot matrices: their shapes, and the text that they read as. The panel and the wiring editor both draw with these.
/* exported ledName, ledAt, gridOf, segmentOf, kindOf, readDigits, drawDigits, drawMatrix, ledTable */

const SEGMENTS_PER_GRID = 16;
const SVG = /** @type {SvgNamespace} */ (byId('digits').namespaceURI);

/** @type {(grid: number, segment: number) => Led} Both count from 1. */
const ledAt = (grid, segment) => (grid - 1) * SEGMENTS_PER_GRID + segment - 1;

/** @type {(led: Led) => number} */
const gridOf = led => Math.floor(led / SEGMENTS_PER_GRID) + 1;

/** @type {(led: Led) => number} */
const segmentOf = led => led % SEGMENTS_PER_GRID + 1;

/** @type {(led: Led) => string} */
const ledName = led => `SEG${segmentOf(led)}/GRID${gridOf(led)}`;

/** @type {(digit: Digit) => DigitKind} */
const kindOf = digit => report.digitKinds.filter(kind => kind.names.length === digit.segments.length)[0];

/** The outline of each segment by its name, in a cell of 60 by 80. */
const OUTLINES = (() => {
  /** @type {(x: number, y: number, length: number) => string} */
  const across = (x, y, length) => `M${x} ${y}l4-4h${length - 8}l4 4l-4 4h${8 - length}z`;
  /** @type {(x: number, y: number) => string} */
  const down = (x, y) => `M${x} ${y}l4 4v24l-4 4l-4-4v-24z`;
  /** @type {(y: number) => string} */
  const upright = y => `M19.5 ${y}h5v25h-5z`;
  /** @type {(x: number, y: number) => string} */
  const falling = (x, y) => `M${x} ${y}h2.5l6.5 16v9h-2.5l-6.5-16z`;
  /** @type {(x: number, y: number) => string} */
  const rising = (x, y) => `M${x + 9} ${y}h-2.5l-6.5 16v9h2.5l6.5-16z`;
  /** @type {(x: number, y: number) => string} */
  const dot = (x, y) => `M${x - 4} ${y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0`;
  return /** @type {Record<string, string>} */ ({
    a: across(6, 4, 32), a1: across(6, 4, 15.5), a2: across(22.5, 4, 15.5),
    g: across(6, 40, 32), g1: across(6, 40, 15.5), g2: across(22.5, 40, 15.5),
    d: across(6, 76, 32), d1: across(6, 76, 15.5), d2: across(22.5, 76, 15.5),
    b: down(40, 6), c: down(40, 42), e: down(4, 42), f: down(4, 6),
    h: falling(9.3, 9.5), j: upright(9.5), k: rising(25.7, 9.5),
    l: rising(9.3, 45.5), m: upright(45.5), n: falling(25.7, 45.5),
    point: dot(51, 76), colon: dot(56, 26) + dot(56, 54),
  });
})();

/**
 * The text of some digits, as the tool reads it.
 * @param {Digit[]} digits
 * @param {Display} display
 */
function readDigits(digits, display) {
  return digits.map(digit => {
    const kind = kindOf(digit);
    const states = digit.segments.map(led => stateOf(display, led));
    const strokes = kind.strokes.reduce((sum, own, n) => states[n] === 'lit' ? sum + own : sum, 0);
    const glyph = states.includes('unknown') ? '?' : kind.glyphs[strokes] ?? '#';
    return glyph + (stateOf(display, digit.point) === 'lit' ? '.' : '') + (stateOf(display, digit.colon) === 'lit' ? ':' : '');
  }).join('').trimEnd();
}

/**
 * @param {Element} svg
 * @param {string} outline
 * @param {string} transform
 * @returns {(className: string) => SVGPathElement} Adds a path with that outline.
 */
function pathAdder(svg, outline, transform) {
  return className => {
    const path = svg.appendChild(document.createElementNS(SVG, 'path'));
    path.setAttribute('class', className);
    path.setAttribute('d', outline);
    path.setAttribute('transform', transform);
    return path;
  };
}

/**
 * Lays digits out from left to right, and leaves it to the caller to draw each part.
 * @param {Element} svg
 * @param {Digit[]} digits
 * @param {(slot: Slot, led: Led | null, addPath: (className: string) => SVGPathElement) => void} drawPart
 * @param {boolean} [leavesRoomForColons] Even after digits that have none.
 */
function drawDigits(svg, digits, drawPart, leavesRoomForColons = false) {
  let x = 12;
  svg.replaceChildren();
  digits.forEach((digit, index) => {
    const leds = [...digit.segments, digit.point, digit.colon];
    [...kindOf(digit).names, 'point', 'colon'].forEach((name, n) => {
      drawPart({ digit: index, name }, leds[n], pathAdder(svg, OUTLINES[name], `translate(${x} 0) skewX(-6)`));
    });
    x += digit.colon === null && !leavesRoomForColons ? 60 : 70;
  });
  svg.setAttribute('viewBox', `0 -4 ${x - 6} 88`);
}

/**
 * @param {Matrix} matrix
 * @param {(led: Led, addPath: (className: string) => SVGPathElement) => void} drawDot
 */
function drawMatrix(matrix, drawDot) {
  const PITCH = 16;
  const svg = document.createElementNS(SVG, 'svg');
  const width = matrix.columns.length;
  matrix.dots.forEach((led, n) => {
    drawDot(led, pathAdder(svg, 'M2 8a6 6 0 1 0 12 0a6 6 0 1 0-12 0', `translate(${n % width * PITCH} ${Math.floor(n / width) * PITCH})`));
  });
  svg.setAttribute('viewBox', `0 0 ${width * PITCH} ${matrix.rows.length * PITCH}`);
  svg.setAttribute('width', `${width * PITCH}`);
  return svg;
}

/**
 * Every LED that the part can drive, with a row for each grid.
 * @param {(led: Led) => Node} cellFor
 */
function ledTable(cellFor) {
  const grids = Array.from({ length: part.gridPins }, (_, n) => n + 1);
  return element('table', 'led-table',
    element('tr', '', element('th', '', 'SEG'), ...part.segments.map(segment => element('th', '', `${segment}`))),
    ...grids.map(grid => element('tr', '',
      element('th', '', `GRID${grid}`),
      ...part.segments.map(segment => element('td', '', cellFor(ledAt(grid, segment)))))));
}
