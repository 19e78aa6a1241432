// Times are nanoseconds, written as the command line writes them.
const UNITS = { ps: 1e-3, ns: 1, us: 1e3, '\u00b5s': 1e3, '\u03bcs': 1e3, ms: 1e6, s: 1e9, min: 6e10, h: 36e11 };

function formatTime(time) {
  const size = Math.abs(time);
  const [unit, digits] = size >= 1e9 ? ['s', 9] : size >= 1e6 ? ['ms', 6] : size >= 1e3 ? ['us', 3] : ['ns', 3];
  return `${(time / UNITS[unit]).toFixed(digits).replace(/\.?0+$/, '')} ${unit}`;
}

// NaN unless it is a number and a unit.
function parseTime(text) {
  const [, number, unit] = /^(-?[\d.,]+)\s*(\D*)$/.exec(text.trim().toLowerCase()) ?? [];
  const value = Number(number?.replace(/,(?!\d{3}$)/, '.'));
  return value === 0 ? 0 : Math.round(value * UNITS[unit] * 1000) / 1000;
}

// The index of the last time that is no later, or -1.
function indexAt(times, time) {
  let low = -1, high = times.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}
