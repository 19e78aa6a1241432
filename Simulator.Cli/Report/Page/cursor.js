// The bar that moves the cursor: a typed time, the slider, and steps between display changes.
function buildCursorBar() {
  const slider = byId('slider'), typed = byId('time');
  const shareAt = time => clamp((time - view.first) / (view.last - view.first || 1), 0, 1);

  // A refresh changes RAM byte by byte, so a step goes to the last change of a transaction.
  const rowOfChange = i => indexAt(rows.starts, displays.times[i]);
  const isStop = i => i === 0 || i + 1 === displays.times.length || displays.times[i + 1] > rows.ends[rowOfChange(i)]
    || rowOfChange(i) !== rowOfChange(i + 1);

  function step(direction) {
    let i = displays.indexAt(view.cursor);
    do i += direction; while (i in displays.times && !isStop(i));
    if (i in displays.times) view.moveCursor(displays.times[i]);
  }

  for (const finding of [...report.findings].reverse()) {
    for (const place of finding.places) {
      const pin = byId('pins').appendChild(element('i', finding.severity));
      view.listeners.push(() => { pin.style.left = `${shareAt(place.time) * 100}%`; });
    }
  }

  slider.oninput = () => {
    const share = slider.value / slider.max;
    view.moveCursor(share === 1 ? view.last : Math.round(view.first + share * (view.last - view.first)));
  };
  typed.onchange = () => {
    const time = parseTime(typed.value);
    if (Math.abs(time) <= 50 * 24 * UNITS.h) view.moveCursor(time);
    else typed.ariaInvalid = true;
  };
  byId('previous-display').onclick = () => step(-1);
  byId('next-display').onclick = () => step(1);

  view.listeners.push(() => {
    typed.value = slider.ariaValueText = formatTime(view.cursor);
    typed.ariaInvalid = false;
    slider.value = Math.round(shareAt(view.cursor) * slider.max);
  });
}
