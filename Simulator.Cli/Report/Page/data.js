// Unpacks the columns that TrafficJson writes.
// The page shows one chip at a time: the one in the address, as in #chip2, else the first that fails.
const chips = JSON.parse(byId('data').textContent);
const report = chips[location.hash.match(/^#chip(\d+)$/)?.[1] - 1] ?? chips.find(chip => !chip.passes) ?? chips[0];
const { part, board } = report;

// Summed as whole numbers, because a float would drift over a long run.
function unpackTimes({ unit, steps }) {
  const times = new Float64Array(steps.length), scale = BigInt(unit);
  let sum = 0n;
  for (let i = 0; i < steps.length; i++) times[i] = Number((sum += BigInt(steps[i])) * scale) / 1000;
  return times;
}

function unpackBytes(base64) {
  const text = atob(base64), values = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) values[i] = text.charCodeAt(i);
  return values;
}

const shared = ({ indexes, values }, i) => values[indexes[i]];

const STB = 1, CLK = 2, BIN2 = 64;

const edges = {
  times: unpackTimes(report.edges.times),
  levels: unpackBytes(report.edges.levels),

  // The start and end of each stretch whose edges were kept. The last lasts for good.
  kept: unpackTimes(report.edges.kept).fill(Infinity, -1),
  areKeptAt(time) { return indexAt(this.kept, time) % 2 === 0; },
};

const bytes = {
  times: unpackTimes(report.bytes.times),
  triples: unpackBytes(report.bytes.triples),
  at(i) {
    const [value, role, address] = this.triples.subarray(3 * i, 3 * i + 3);
    return { time: this.times[i], value, role: ['command', 'stored', 'dropped', 'unplaced', 'key', 'control'][role], address };
  },
};

const rows = (() => {
  const times = unpackTimes(report.rows.times);
  let number = 0;
  return {
    count: times.length / 2,
    starts: times.filter((_, i) => i % 2 === 0),
    ends: times.filter((_, i) => i % 2 === 1),
    numbers: report.rows.numberSteps.map(step => number += step),
    hex: i => report.rows.hex[i].replace(/..(?!$)/g, '$& ').replace('~', '\u2026'),
    meaning: i => shared(report.rows.meanings, i),
  };
})();

const displays = {
  times: unpackTimes(report.displays.times),
  indexAt(time) { return Math.max(0, indexAt(this.times, time)); },
  at(i) {
    const ram = report.displays.ram[i].match(/../g).map(text => text === '--' ? null : parseInt(text, 16));
    return { ram, plan: shared(report.displays.plans, i), ...shared(report.displays.controls, i) };
  },
};
