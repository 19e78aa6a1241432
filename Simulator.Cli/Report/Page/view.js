// What the reader is looking at: the cursor, the visible window and the marked place. Each part of the page listens to this.
const view = {
  first: report.start,
  last: Math.max(report.end, report.windowTo ?? report.end),
  cursor: report.end,
  from: 0,
  to: 1,
  mark: null,
  listeners: [],

  get span() { return this.to - this.from; },

  changed() {
    for (const listener of this.listeners) listener();
  },

  // The outputs go on after the input ends, so there is room for a scan beyond it.
  show(from, to) {
    const end = this.last + 2 * longestFrame, span = clamp(to - from, Math.max(20, Math.abs(from) * 1e-12), end - this.first);
    this.from = clamp((from + to - span) / 2, this.first, end - span);
    this.to = this.from + span;
    this.changed();
  },

  showAround(from, to, margin) { this.show(from - (to - from) * margin, to + (to - from) * margin); },
  showAll() { this.show(this.first, this.last); },
  pan(time) { this.show(this.from + time, this.to + time); },

  zoom(factor, about = this.cursor >= this.from && this.cursor <= this.to ? this.cursor : this.from + this.span / 2) {
    this.show(about - (about - this.from) * factor, about + (this.to - about) * factor);
  },

  moveCursor(time) {
    this.cursor = Math.max(time, this.first);
    this.last = Math.max(this.last, this.cursor - 2 * longestFrame);
    if (this.cursor < this.from || this.cursor > this.to) this.pan(this.cursor - this.from - this.span / 2);
    else this.changed();
  },

  showRow(i) {
    this.showAround(rows.meaning(i).kind === 'touch' ? touchReadStart(rows.ends[i]) : rows.starts[i], rows.ends[i], 0.06);
  },

  showFrame() {
    const { start, grids } = frameAt(displays.at(displays.indexAt(this.cursor)).plan, this.cursor);
    this.showAround(start, start + frameLength(grids), 0.02);
  },

  // A mark is a place with its rule, tone, text and limit. A measured interval gets a close look, anything else its transaction.
  showMark(mark) {
    this.mark = mark;
    const row = indexAt(rows.starts, mark.time), edge = indexAt(edges.times, mark.time);
    const near = offset => edges.times[clamp(edge + offset, 0, edges.times.length - 1)];
    if (mark.measured !== null) {
      const size = Math.max(mark.measured, mark.limit);
      const reach = clamp(Math.min(mark.time - near(-12), near(12) - mark.time), 3 * size, 6 * size);
      this.show(mark.time - mark.measured / 2 - reach, mark.time - mark.measured / 2 + reach);
    } else if (row >= 0 && mark.time <= rows.ends[row]) {
      this.showRow(row);
    } else {
      this.show(mark.time - longestFrame / 2, mark.time + longestFrame / 2);
    }
  },

  jumpTo(mark) {
    this.cursor = Math.max(mark.time, this.first);
    this.showMark(mark);
    revealWaves();
  },
};

// A touch read is listed at the last of its 32 clock edges.
function touchReadStart(end) {
  let i = indexAt(edges.times, end) + 1;
  for (let left = 32; left > 0 && --i > 0;) left -= (edges.levels[i] ^ edges.levels[i - 1]) & BIN2 ? 1 : 0;
  return edges.areKeptAt(end) ? edges.times[i] : end - UNITS.ms;
}

// The top of the waveforms is what matters, and it may be off the screen.
function revealWaves() {
  const top = byId('waves-card').getBoundingClientRect().top;
  if (top < 50 || top > innerHeight - 280) byId('waves-card').scrollIntoView();
}
