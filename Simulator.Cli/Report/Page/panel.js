// The panel and the RAM at the cursor.
// The share of all time for which a lit LED is driven.
const shareLit = (duty, grids) => duty / 16 * part.slot / frameLength(grids);

// An LED is 'lit', 'unknown' or ''. Its number is 16 times its grid plus its segment, both from 0.
function stateOf(display, led) {
  if (led === null || display.on === false || led >> 4 >= Math.min(display.grids, part.gridPins)) return '';
  const { lit, unknown } = rowOf(display, led >> 4, display.grids);
  return lit >> (led & 15) & 1 ? 'lit' : unknown >> (led & 15) & 1 ? 'unknown' : '';
}

const everyLed = Array.from({ length: part.gridPins }, (_, n) => part.segments.map(segment => ledAt(n + 1, segment))).flat();

function buildLeds() {
  const lamps = [];
  const drawLamp = (led, addPath) => {
    addPath('ghost');
    lamps.push([led, addPath('led')]);
  };
  drawDigits(byId('digits'), board.digits, (slot, led, addPath) => led === null || drawLamp(led, addPath));
  if (board.digits.length === 0) byId('digits').remove();
  byId('matrices').append(...board.matrices.map(matrix => drawMatrix(matrix, drawLamp)));
  if (board.origin === 'unknown') {
    byId('matrices').append(ledTable(led => {
      lamps.push([led, element('i')]);
      return lamps.at(-1)[1];
    }));
  }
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
  const drawn = new Set(lamps.map(([led]) => led));
  const unnamed = everyLed.filter(led => !drawn.has(led) && stateOf(display, led) === 'lit');
  byId('unnamed').textContent = unnamed.length === 0 ? '' : `Also lit: ${unnamed.map(ledName).join(' ')}`;
  byId('panel-text').textContent = display.on === false || board.digits.length === 0 ? '' : `"${readDigits(board.digits, display)}"`;
  byId('panel-state').textContent = display.on === false ? 'display off'
    : display.on === null ? 'on or off unknown; drawn as if on'
    : `brightness ${display.brightness} (${dutyOf(display)}/16), lit ${(share * 100).toFixed(1)}% of the time`;
}

function showRam(display, before) {
  const pins = part.segmentsByGrids[display.grids];
  const cell = address => element('span', display.ram[address] === before.ram[address] ? '' : 'changed',
    display.ram[address] === null ? '--' : hex(display.ram[address]));
  const dot = (grid, bit) => {
    const value = display.ram[part.bytesPerGrid * grid + (bit >> 3)];
    return element('i', `${value === null ? 'unknown' : value >> (bit & 7) & 1 ? 'set' : ''} ${pins >> bit & 1 ? '' : 'absent'}`);
  };
  byId('ram').replaceChildren(...Array.from({ length: display.ram.length / part.bytesPerGrid }, (_, grid) => {
    const addresses = Array.from({ length: part.bytesPerGrid }, (_, n) => part.bytesPerGrid * grid + n);
    const isShown = grid < Math.min(display.grids, part.gridPins);
    return element('tr', isShown ? '' : 'unscanned',
      element('td', '', `${grid + 1}${isShown ? '' : ' (dark)'}`),
      element('td', 'mono faint', addresses.map(address => hex(address)).join(' ')),
      element('td', 'mono bytes', ...addresses.flatMap(address => [' ', cell(address)]).slice(1)),
      element('td', '', ...Array.from({ length: 8 * part.bytesPerGrid }, (_, bit) => dot(grid, bit))));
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
  const wiring = {
    named: `wired as ${board.name}`,
    guessed: `wired as ${board.name} (a guess)`,
    learnt: 'wired as learnt from this capture',
    unknown: 'wiring unknown',
  }[board.origin];
  byId('how-to-learn').hidden = board.origin !== 'unknown';
  let shown;
  view.listeners.push(() => {
    if (view.cursor === shown) return;
    shown = view.cursor;
    const i = displays.indexAt(shown), display = displays.at(i);
    const when = shown === report.end ? 'at the end' : `at ${formatTime(shown)}`;
    byId('board').textContent = `${when}, ${wiring}`;
    byId('ram-time').textContent = when + (display.mode === null ? '' : `, mode ${display.mode}`);
    showPanel(display, lamps);
    showRam(display, displays.at(Math.max(0, i - 1)));
    showKeys();
  });
}
