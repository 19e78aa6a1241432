// The SEG and GRID pins, worked out from the display state so that they take no room in the file. This is the page's twin of
// ScanDrive, and a test compares it with a dump. In a word of levels, SEG1 is bit 0 and GRID1 is bit 16.
const ALL_GRIDS = 0xFFFF << 16, KEY_PIN = 0x80;

const frameLength = grids => grids * part.slot + part.pulsesPerFrame * part.pulse;
const longestFrame = frameLength(part.segmentsByGrids.length - 1);
const dutyOf = display => part.duties[display.brightness ?? 7];

function spread(segments, { joined }) {
  return joined?.reduce((all, pins, pin) => segments >> pin & 1 ? all | pins : all, 0) ?? segments;
}

// The SEG pins that are high in a grid's slot, and those that may be. Grids count from 0.
function rowOf(display, grid, gridsScanned) {
  const [low, high = 0] = display.ram.slice(part.bytesPerGrid * grid, part.bytesPerGrid * (grid + 1));
  const pins = part.segmentsByGrids[gridsScanned] & ~(display.keyPin === undefined ? 0 : KEY_PIN);
  const lit = spread((low | high << 8) & pins, display);
  return { lit, unknown: spread(((low === null ? 0xFF : 0) | (high === null ? 0xFF00 : 0)) & pins, display) & ~lit };
}

function frameAt({ before, after }, time) {
  const [start, index, grids] = time < after[0] ? before : after;
  const frames = Math.floor((time - start) / frameLength(grids));
  return { start: start + frames * frameLength(grids), index: index + frames, grids };
}

// Each step of a frame as [time, high, unknown], for grids that sink.
function* stepsOf(display, { start, index, grids }) {
  for (let grid = 0; grid < grids; grid++) {
    const from = start + grid * part.slot, pin = 1 << 16 + grid;
    if (display.on === false || grid >= part.gridPins) {
      yield [from, ALL_GRIDS, 0];
      continue;
    }
    const { lit, unknown } = rowOf(display, grid, grids);
    const [high, maybe] = display.on ? [lit, unknown] : [0, lit | unknown];
    yield [from, high | ALL_GRIDS, maybe];
    yield [from + part.slot / 16 * part.leadIn, high | ALL_GRIDS & ~pin, display.on ? maybe : maybe | pin];
    if (dutyOf(display) < 16) yield [from + part.slot / 16 * (part.leadIn + dutyOf(display)), high | ALL_GRIDS, maybe];
  }
  const firstLine = (index % part.framesPerScan + part.framesPerScan) % part.framesPerScan * part.pulsesPerFrame;
  for (let place = 0; place < part.pulsesPerFrame; place++) {
    const line = firstLine + place, pulsed = line < 16 ? part.keyLines & 1 << line : 0;
    yield [start + grids * part.slot + place * part.pulse, spread(pulsed, display) | ALL_GRIDS, 0];
  }
}

// The levels from one time up to and including another.
function scanBetween(from, to) {
  const trace = { times: [], levels: [], unknown: [] };
  for (let i = displays.indexAt(from), since = from; since <= to; since = displays.times[++i] ?? Infinity) {
    const display = displays.at(i), until = displays.times[i + 1] ?? Infinity;
    let frame = frameAt(display.plan, since);
    do {
      for (const [time, high, unknown] of stepsOf(display, frame)) {
        if (time > since && (time >= until || time > to)) break;
        const at = Math.max(time, since), slot = trace.times.length - (trace.times.at(-1) === at ? 1 : 0);
        const levels = part.gridsSource ? ~(high | unknown) : high | (display.keyPin ? KEY_PIN : 0);
        [trace.times[slot], trace.levels[slot], trace.unknown[slot]] = [at, levels, unknown];
      }
      frame = frameAt(display.plan, frame.start + frameLength(frame.grids) + part.slot / 2);
    } while (frame.start < until && frame.start <= to);
  }
  return trace;
}
