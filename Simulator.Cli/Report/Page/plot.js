// A canvas with time along it. Lanes are { top, height, colour }; nothing here knows about the chip.
class Plot {
  constructor(canvas, height, from, to) {
    Object.assign(this, { height, from, to, width: Math.max(1, canvas.clientWidth), pen: canvas.getContext('2d') });
    this.style = getComputedStyle(canvas);
    canvas.style.height = `${height}px`;
    canvas.width = Math.round(this.width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = '11px ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace';
    this.pen.textBaseline = 'middle';
    this.characterWidth = this.pen.measureText('0').width;
    this.colours = {};
  }

  x(time) { return Math.round(clamp((time - this.from) / (this.to - this.from) * this.width, -2, this.width + 2)); }
  pixels(length) { return length / (this.to - this.from) * this.width; }

  use(colour, alpha = 1) {
    this.pen.fillStyle = this.pen.strokeStyle = this.colours[colour] ??= this.style.getPropertyValue(`--${colour}`);
    this.pen.globalAlpha = alpha;
  }

  box(left, right, top, height, colour, alpha) {
    this.use(colour, alpha);
    this.pen.fillRect(left, top, Math.max(1, right - left), height);
  }

  text(text, x, y, colour, align = 'center') {
    this.use(colour);
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
  }

  // The first of the texts that fits.
  label(texts, left, right, y, colour) {
    const text = texts.find(each => each.length * this.characterWidth + 4 < right - left);
    if (text) this.text(text, (left + right) / 2, y, colour);
  }

  hatch(left, right, top, height) {
    this.pen.save();
    this.pen.clip(new Path2D(`M${left} ${top}H${right}v${height}H${left}z`));
    this.use('faint', 0.45);
    this.pen.beginPath();
    for (let x = left - height - left % 6; x < right; x += 6) {
      this.pen.moveTo(x, top + height);
      this.pen.lineTo(x + height, top);
    }
    this.pen.stroke();
    this.pen.restore();
  }

  // Far into a run whole times are long, so they need more room.
  axis(height) {
    const room = 24 + this.characterWidth * Math.max(8, formatTime(Math.round(this.to)).length);
    const least = (this.to - this.from) * room / this.width, power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find(factor => factor * power >= least);
    for (let tick = Math.ceil(this.from / step); tick * step <= this.to; tick++) {
      const x = this.x(tick * step), text = formatTime(tick * step);
      this.box(x, x, 4, this.height, 'line');
      if (x + 4 + text.length * this.characterWidth < this.width) this.text(text, x + 4, height / 2, 'faint', 'left');
    }
  }

  // One bit of a trace between two times. Edges that share a pixel are drawn once, so none is lost and many cost little.
  trace({ times, levels, unknown }, bit, { top, height, colour }, from, to) {
    const [y, swing] = [top + 3, height - 6], levelAt = i => unknown?.[i] & bit ? 2 : levels[i] & bit ? 1 : 0;
    let i = Math.max(0, indexAt(times, from)), level = levelAt(i), left = this.x(from), lastEdge = null;
    const runTo = right => {
      if (right === left) return;
      if (level === 2) this.hatch(left, right, y, swing);
      if (level === 1) this.box(left, right, y, swing, colour, 0.14);
      if (level !== 2) this.box(left, right, level ? y : y + swing - 1, 1, colour);
    };
    for (i++; i < times.length && times[i] <= to; i++) {
      if (levelAt(i) === level) continue;
      const x = this.x(times[i]);
      runTo(x);
      if (x !== lastEdge) this.box(x, x, y, swing, colour);
      level = levelAt(i);
      left = lastEdge = x;
    }
    runTo(this.x(to));
  }
}
