// The panel and the RAM at the cursor.
const SEGMENT_SHAPES = (() => {
  const across = y => `M6 ${y}l4-4h24l4 4l-4 4h-24z`, down = (x, y) => `M${x} ${y}l4 4v24l-4 4l-4-4v-24z`;
  const dot = (x, y) => `M${x - 4} ${y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0`;
  return [across(4), down(40, 6), down(40, 42), across(76), down(4, 42), down(4, 6), across(40), dot(51, 76), dot(56, 26) + dot(56, 54)];
})();

// The share of all time for which a lit LED is driven.
const shareLit = (duty, grids) => duty / 16 * part.slot / frameLength(grids);

// An LED is 'lit', 'unknown' or ''. Its number is its bit in the RAM.
function stateOf(display, led) {
  if (led === null || display.on === false || led >> 4 >= Math.min(display.grids, part.gridPins)) return '';
  const { lit, unknown } = rowOf(display, led >> 4, display.grids);
  return lit >> (led & 15) & 1 ? 'lit' : unknown >> (led & 15) & 1 ? 'unknown' : '';
}

function panelText(display) {
  return board.digits.map(({ leds }) => {
    const states = leds.map(led => stateOf(display, led)), shape = states.slice(0, 7);
    const glyph = shape.includes('unknown') ? '?' : board.glyphs[shape.reduce((bits, state, n) => bits | (state === 'lit') << n, 0)];
    return glyph + (states[7] === 'lit' ? '.' : '') + (states[8] === 'lit' ? ':' : '');
  }).join('').trimEnd();
}

function buildLeds() {
  const svg = byId('digits'), lamps = [];
  const path = (className, shape, x) => {
    const node = svg.appendChild(document.createElementNS(svg.namespaceURI, 'path'));
    node.classList.add(className);
    node.setAttribute('d', shape);
    node.setAttribute('transform', `translate(${x} 0) skewX(-6)`);
    return node;
  };

  let x = 12;
  for (const { leds } of board.digits) {
    leds.forEach((led, n) => {
      if (led === null) return;
      path('ghost', SEGMENT_SHAPES[n], x);
      lamps.push([led, path('led', SEGMENT_SHAPES[n], x)]);
    });
    x += leds[8] === null ? 60 : 70;
  }
  svg.setAttribute('viewBox', `0 -4 ${x - 6} 88`);
  if (board.digits.length === 0) svg.remove();
  byId('leds').style.setProperty('--columns', Math.min(8, board.leds.length));
  for (const { name, led } of board.leds) {
    lamps.push([led, element('i')]);
    byId('leds').append(element('li', '', lamps.at(-1)[1], name));
  }
  return lamps;
}

function showPanel(display, lamps) {
  // Light goes with the time driven, and a screen's light with the 2.2th power of a colour's value.
  const share = shareLit(dutyOf(display), display.grids), glow = (share / shareLit(part.duties[7], part.fewestGrids)) ** (1 / 2.2);
  for (const [led, node] of lamps) {
    const state = stateOf(display, led);
    node.style.setProperty('--glow', state === 'lit' ? glow.toFixed(3) : 0);
    node.classList.toggle('unknown', state === 'unknown');
  }
  byId('panel-text').textContent = display.on === false ? '' : `"${panelText(display)}"`;
  byId('panel-state').textContent = display.on === false ? 'display off'
    : display.on === null ? 'on or off unknown; drawn as if on'
    : `brightness ${display.brightness} (${dutyOf(display)}/16), lit ${(share * 100).toFixed(1)}% of the time`;
}

function showRam(display, before) {
  const pins = part.segmentsByGrids[display.grids];
  const cell = address => element('span', display.ram[address] === before.ram[address] ? '' : 'changed',
    display.ram[address] === null ? '--' : hex(display.ram[address]));
  const dot = (grid, bit) => {
    const value = display.ram[2 * grid + (bit >> 3)];
    return element('i', `${value === null ? 'unknown' : value >> (bit & 7) & 1 ? 'set' : ''} ${pins >> bit & 1 ? '' : 'absent'}`);
  };
  byId('ram').replaceChildren(...Array.from({ length: display.ram.length / 2 }, (_, grid) => {
    const isShown = grid < Math.min(display.grids, part.gridPins);
    return element('tr', isShown ? '' : 'unscanned',
      element('td', '', `${grid + 1}${isShown ? '' : ' (dark)'}`),
      element('td', 'mono faint', `${hex(2 * grid)} ${hex(2 * grid + 1)}`),
      element('td', 'mono bytes', cell(2 * grid), ' ', cell(2 * grid + 1)),
      element('td', '', ...Array.from({ length: 16 }, (_, bit) => dot(grid, bit))));
  }));
}

function showKeys() {
  let i = indexAt(rows.starts, view.cursor);
  while (i >= 0 && (rows.ends[i] > view.cursor || !['read', 'touch'].includes(rows.meaning(i).kind))) i--;
  const when = i >= 0 && report.hasTiming ? `, at ${formatTime(rows.starts[i])}` : '';
  byId('keys').textContent = i < 0 ? '' : `Last listed read${when}: ${rows.meaning(i).text.replace('read keys: ', '')}`;
}

function buildPanel() {
  const lamps = buildLeds();
  let shown;
  view.listeners.push(() => {
    if (view.cursor === shown) return;
    shown = view.cursor;
    const i = displays.indexAt(shown), display = displays.at(i);
    const when = shown === report.end ? 'at the end' : `at ${formatTime(shown)}`;
    byId('board').textContent = `${when}, wired as ${board.name}${board.isGuess ? ' (a guess)' : ''}`;
    byId('ram-time').textContent = when + (display.mode === null ? '' : `, mode ${display.mode}`);
    showPanel(display, lamps);
    showRam(display, displays.at(Math.max(0, i - 1)));
    showKeys();
  });
}
