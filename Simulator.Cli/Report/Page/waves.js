// What the waveforms show: the lanes, the decoding over the bits, the marked place and the cursor.
const AXIS_HEIGHT = 20, MOST_DISPLAYS_DRAWN = 6000;

const lanes = (() => {
  let top = AXIS_HEIGHT;
  const lane = (name, height, colour, bit, gap = 0) => ({ name, height, colour, bit, gap, top: (top += gap + height) - height });
  const numbers = (first, count) => Array.from({ length: count }, (_, n) => first + n);
  return {
    command: lane('command', 20, 'bus'),
    bytes: lane('bytes', 20, 'bus'),
    bus: ['STB', 'CLK', 'DIO', 'DOUT'].flatMap((name, n) => part.pins.includes(name) ? [lane(name, 26, 'bus', 1 << n)] : []),
    touch: numbers(0, part.hasTouch ? 4 : 0).map(n => lane(`BIN${n}`, 18, 'touch', 16 << n)),
    measure: lane('', 30),
    scan: [
      ...part.segments.map(n => lane(`SEG${n}`, 16, 'seg', 1 << n - 1)),
      ...numbers(1, part.gridPins).map(n => lane(`GRID${n}`, 16, 'grid', 1 << 15 + n, n === 1 ? 6 : 0)),
    ],
    bottom: top,
  };
})();
const edgeLanes = [...lanes.bus, ...lanes.touch];

// The transactions in view as [left, right, row], with those that run together in a pixel as one block without a row.
function rowBlocks(plot) {
  const blocks = [];
  for (let i = Math.max(0, indexAt(rows.starts, plot.from)); i < rows.count && rows.starts[i] <= plot.to; i++) {
    if (rows.ends[i] < plot.from || rows.meaning(i).kind === 'touch') continue;
    const left = plot.x(rows.starts[i]), right = Math.max(plot.x(rows.ends[i]), left + 1), last = blocks.at(-1);
    if (last && right - left < 2 && left <= last[1] && (last[2] === null || last[1] - last[0] < 2)) last.splice(1, 2, right, null);
    else blocks.push([left, right, i]);
  }
  return blocks;
}

function drawCommands(plot, blocks) {
  const { top, height } = lanes.command;
  for (const [left, right, i] of blocks) {
    const { kind, text, rules } = i === null ? {} : rows.meaning(i);
    plot.box(left, right, top + 1, height - 2, rules ? toneOf(rules) : 'bus', i === null || right - left < 3 ? 0.6 : 0.2);
    if (text) plot.label([`#${rows.numbers[i]} ${text}`.replace(/^#0 /, ''), text, kind], left, right, top + height / 2, 'text');
    if (text && !edges.areKeptAt(rows.starts[i])) plot.label([rows.hex(i)], left, right, lanes.bytes.top + height / 2, 'text');
  }
}

// The rising clocks of the byte that ends at a time, the last first, and when the first of its bits began.
function clocksOf(time) {
  const rises = [], keptSince = edges.kept[indexAt(edges.kept, time)];
  for (let i = indexAt(edges.times, time); edges.times[i - 1] >= keptSince; i--) {
    const changed = edges.levels[i] ^ edges.levels[i - 1];
    if (changed & edges.levels[i] & CLK) rises.push(edges.times[i]);
    if (rises.length === 8 && changed & ~edges.levels[i] & (CLK | STB)) return { rises, start: edges.times[i] };
  }
  return { rises, start: rises.at(-1) ?? time };
}

function drawBytes(plot) {
  const { top, height } = lanes.bytes, dio = lanes.bus.find(lane => lane.name === 'DIO');
  const first = indexAt(bytes.times, plot.from) + 1, last = Math.min(indexAt(bytes.times, plot.to) + 1, bytes.times.length - 1);
  for (let i = first; i <= last && last - first < plot.width / 4; i++) {
    const { time, value, role, address } = bytes.at(i), { rises, start } = clocksOf(time);
    const left = plot.x(start), right = plot.x(time), bitWidth = plot.pixels(time - start) / 8;
    if (start > plot.to || bitWidth < 0.4) continue;
    const meaning = { command: part.commands[value], stored: `to ${hex(address)}`, key: 'keys', unplaced: 'to ?' }[role] ?? role;
    plot.box(left, right, top + 1, height - 2, { command: 'bus', control: 'bus', stored: 'grid', key: 'touch' }[role] ?? 'warning', 0.2);
    plot.label([`${hex(value)} ${meaning}`, hex(value)], left, right, top + height / 2, 'text');
    if (bitWidth < 12) continue;
    rises.forEach((rise, n) => {
      const bit = value >> (part.isHighestBitFirst ? n : 7 - n) & 1;
      if (rise >= plot.from && rise <= plot.to) plot.text(bit, plot.x(rise), dio.top + dio.height / 2 + 1, 'text');
    });
  }
}

// Kept stretches and the gaps between them take turns. In a gap, only the transactions are known.
function drawBus(plot, blocks) {
  const [first] = lanes.bus, driven = lanes.bus.filter(lane => lane.name !== 'DOUT');
  for (let i = Math.max(0, indexAt(edges.kept, plot.from)); edges.kept[i] <= plot.to; i++) {
    const from = Math.max(edges.kept[i], plot.from), to = Math.min(edges.kept[i + 1], plot.to);
    if (i % 2 === 0) {
      for (const lane of edgeLanes) plot.trace(edges, lane.bit, lane, from, to);
      continue;
    }
    const left = plot.x(from), right = plot.x(to);
    plot.box(left, right, first.top, lanes.measure.top - first.top, 'faint', 0.12);
    for (const [start, end] of blocks.filter(([start, end]) => end > left && start < right)) {
      for (const { top } of driven) plot.box(Math.max(start, left), Math.min(end, right), top + 3, first.height - 6, 'faint', 0.3);
    }
    plot.label(['edges not kept here; blocks are transactions', 'edges not kept'], left, right, lanes.bus.at(-1).top + 13, 'faint');
  }
}

function drawScan(plot) {
  const first = displays.indexAt(plot.from);
  if (plot.pixels(frameLength(displays.at(first).grids)) >= 8 && displays.indexAt(plot.to) - first < MOST_DISPLAYS_DRAWN) {
    const trace = scanBetween(plot.from, plot.to);
    for (const lane of lanes.scan) plot.trace(trace, lane.bit, lane, plot.from, plot.to);
    return;
  }
  const top = lanes.scan[0].top;
  plot.box(0, plot.width, top, lanes.bottom - top, 'faint', 0.12);
  plot.label(['Zoom in, or choose Frame, to see the scan', 'Zoom in for the scan'], 0, plot.width, (top + lanes.bottom) / 2, 'text');
}

// The measured interval is shaded, with the length that it should have had drawn under it from the same start.
function drawMark(plot, { time, measured, limit, tone }) {
  const colour = tone === 'quiet' ? 'faint' : tone, { top, height } = lanes.measure, start = time - (measured ?? 0);
  if (start > plot.to || Math.max(time, start + limit) < plot.from) return;
  const left = plot.x(start), right = plot.x(time), busTop = lanes.bus[0].top;
  plot.box(left, right, busTop, top + 10 - busTop, colour, 0.22);
  plot.box(right - 1, right + 1, busTop, top + 10 - busTop, colour);
  if (measured === null) {
    plot.text(view.mark.rule, clamp(right, 80, plot.width - 80), top + 18, colour);
    return;
  }
  const limitEnd = plot.x(start + limit), far = Math.max(right, limitEnd), hasRoom = far + 150 < plot.width;
  const [x, align] = hasRoom ? [far + 8, 'left'] : [left - 8, 'right'];
  plot.box(left, right, top + 5, 5, colour);
  plot.text(`${formatTime(measured)} measured`, x, top + 8, colour, align);
  plot.box(left, limitEnd, top + height - 12, 5, 'faint');
  plot.text(`${formatTime(limit)} limit`, x, top + height - 9, 'faint', align);
}

function drawWaves() {
  const plot = new Plot(byId('canvas'), lanes.bottom, view.from, view.to), blocks = rowBlocks(plot);
  plot.axis(AXIS_HEIGHT);
  drawCommands(plot, blocks);
  drawBus(plot, blocks);
  drawBytes(plot);
  drawScan(plot);
  if (view.mark) drawMark(plot, view.mark);
  const x = plot.x(view.cursor);
  plot.box(x, x, AXIS_HEIGHT - 4, lanes.bottom, 'text');
}

// Beside waveforms that the cursor is not on, its levels would mislead.
function showLevels() {
  byId('lanes').classList.toggle('elsewhere', view.cursor < view.from || view.cursor > view.to);
  const levels = edges.areKeptAt(view.cursor) ? edges.levels[indexAt(edges.times, view.cursor)] : null;
  for (const { bit, level } of edgeLanes) level.textContent = levels === null ? '?' : levels & bit ? 1 : 0;
  const { levels: [high], unknown: [unknown] } = scanBetween(view.cursor, view.cursor);
  for (const { bit, level } of lanes.scan) level.textContent = unknown & bit ? 'x' : high & bit ? 1 : 0;
}

function buildWaves() {
  byId('lanes').style.paddingTop = `${AXIS_HEIGHT}px`;
  for (const lane of [lanes.command, lanes.bytes, ...edgeLanes, lanes.measure, ...lanes.scan]) {
    lane.level = element('span', 'level faint');
    const label = byId('lanes').appendChild(element('div', lane.bit ? 'pin' : 'faint', element('span', '', lane.name), lane.level));
    Object.assign(label.style, { height: `${lane.height}px`, marginTop: `${lane.gap}px` });
  }

  let request;
  view.listeners.push(() => {
    byId('view').textContent = `${formatTime(Math.round(view.from))} to ${formatTime(Math.round(view.to))}`;
    showLevels();
    cancelAnimationFrame(request);
    request = requestAnimationFrame(drawWaves);
  });
}
