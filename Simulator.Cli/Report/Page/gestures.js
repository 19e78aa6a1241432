// Zooming, panning and placing the cursor, by pointer, wheel, key and button.
function stepByEdge(direction) {
  const i = indexAt(edges.times, view.cursor), time = edges.times[direction > 0 ? i + 1 : edges.times[i] < view.cursor ? i : i - 1];
  if (time !== undefined) view.moveCursor(time);
}

function listenToPointers(canvas) {
  const timeAt = x => view.from + (x - canvas.getBoundingClientRect().left) / canvas.clientWidth * view.span;
  const timeOf = pixels => pixels / canvas.clientWidth * view.span;
  const pointers = new Map();
  let travel = 0;

  // A click beside an edge means the edge.
  function placeCursor(time) {
    const i = indexAt(edges.times, time), [before, after] = [edges.times[i] ?? -Infinity, edges.times[i + 1] ?? Infinity];
    const nearest = time - before < after - time ? before : after;
    view.moveCursor(Math.abs(nearest - time) < timeOf(5) ? nearest : Math.round(time));
  }

  canvas.onpointerdown = event => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travel = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, event.clientX);
  };
  canvas.onpointermove = ({ pointerId, clientX }) => {
    if (!pointers.has(pointerId)) return;
    const before = pointers.get(pointerId), other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, clientX);
    travel += Math.abs(clientX - before);
    if (other === undefined) view.pan(timeOf(before - clientX));
    else view.zoom(Math.max(20, Math.abs(before - other)) / Math.max(20, Math.abs(clientX - other)), timeAt(other));
  };
  canvas.onpointerup = event => pointers.delete(event.pointerId) && travel < 4 && placeCursor(timeAt(event.clientX));
  canvas.onpointercancel = event => pointers.delete(event.pointerId);

  // A plain wheel scrolls the page, unless the waveforms were clicked first.
  canvas.addEventListener('wheel', event => {
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const zooms = event.ctrlKey || event.metaKey || document.activeElement === canvas;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan(timeOf((event.deltaX || event.deltaY) * scale));
    else if (zooms) view.zoom(1.004 ** (event.deltaY * scale), timeAt(event.clientX));
    else return;
    event.preventDefault();
  }, { passive: false });
}

function listenToGestures() {
  const zoomIn = () => view.zoom(1 / 2), zoomOut = () => view.zoom(2);
  const keys = {
    '+': zoomIn, '=': zoomIn, '-': zoomOut, 0: () => view.showAll(),
    ArrowLeft: () => view.pan(-view.span / 5), ArrowRight: () => view.pan(view.span / 5),
    ',': () => stepByEdge(-1), '.': () => stepByEdge(1),
    Home: () => view.moveCursor(view.first), End: () => view.moveCursor(view.last),
  };
  byId('canvas').onkeydown = event => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  };
  listenToPointers(byId('canvas'));
  byId('zoom-in').onclick = zoomIn;
  byId('zoom-out').onclick = zoomOut;
  byId('zoom-transaction').onclick = () => rows.count > 0 && view.showRow(Math.max(0, indexAt(rows.starts, view.cursor)));
  byId('zoom-frame').onclick = () => view.showFrame();
  byId('zoom-all').onclick = keys[0];
}
