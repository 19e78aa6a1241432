// The verdict, the findings and the timing margins.
function placeName({ time, where }) {
  return report.hasTiming || !where ? [formatTime(time), where].filter(Boolean).join(', ') : where;
}

const markOf = (finding, place) => ({ ...place, rule: finding.rule, tone: finding.severity, limit: finding.limit });

function chipTab(chip, index) {
  const tab = element('a', chip.passes ? 'pass' : 'error', `Chip ${index + 1}: ${chip.part.name} on ${chip.strobe} `,
    element('span', 'tone', chip.passes ? 'pass' : 'fail'));
  tab.href = `#chip${index + 1}`;
  tab.setAttribute('aria-current', chip === report);
  return tab;
}

function buildHeader() {
  const passes = chips.every(chip => chip.passes), isAlone = chips.length === 1;
  byId('verdict').textContent = passes ? 'PASS' : 'FAIL';
  byId('verdict').className = passes ? 'pass' : 'error';
  byId('title').textContent = `${isAlone ? part.name : `${chips.length} chips`}: ${report.name}`;
  byId('counts').textContent = (isAlone ? '' : `Chip ${chips.indexOf(report) + 1}: `) + report.counts;
  if (!isAlone) byId('chips').append(...chips.map(chipTab));
  const length = report.length === null ? '' : ` in ${formatTime(report.length)}`;
  const count = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;
  const touch = report.touchReadCount > 0 ? ` and ${count(report.touchReadCount, 'touch read')}` : '';
  byId('facts').textContent = `${count(report.transactionCount, 'transaction')}${touch}${length}; ${report.source}`;
  listItems('notes', report.notes);
  listItems('left-out', report.leftOut);
  listItems('assumptions', part.assumptions);
}

function findingCard(finding) {
  const jump = place => view.jumpTo(markOf(finding, place));
  const places = finding.places.map((place, i) => {
    const name = report.hasTiming || !place.where ? formatTime(place.time) : `#${place.transaction}`;
    const chip = button('', i === 0 && finding.limit !== null && finding.count > 1 ? `worst: ${name}` : name, () => jump(place));
    chip.title = `${placeName(place)}: ${place.text}`;
    return chip;
  });
  const more = finding.count - places.length;
  const card = element('div', `finding ${finding.severity}`,
    element('p', '', element('span', 'tone', finding.severity), ' ', button('link rule', finding.rule, () => jump(finding.places[0])),
      `: ${finding.message}`),
    element('p', 'faint', finding.explains.length > 0 ? `Explains: ${finding.explains.join(', ')}` : ''),
    element('p', 'faint', `Fix: ${finding.fix}`),
    element('p', 'places', ...places, element('span', 'faint', more > 0 ? `and ${grouped(more)} more` : '')));
  card.title = finding.why;
  card.onclick = () => getSelection().isCollapsed && jump(finding.places[0]);
  view.listeners.push(() => card.classList.toggle('chosen', view.mark?.rule === finding.rule));
  return card;
}

function timingRow({ rule, what, severity, verdict, isIgnored, limit, place }) {
  const tone = { pass: 'pass', unproven: 'note', fail: isIgnored ? 'quiet' : severity }[verdict] ?? 'quiet';
  const margin = place && place.measured - limit;
  const jump = () => view.jumpTo({ ...place, rule, tone, limit, text: `the shortest is ${formatTime(place.measured)}` });

  // The limit stands at a third of the bar, which is full at three times the limit.
  const bar = element('i');
  bar.style.width = `${place ? clamp(place.measured / limit / 3, 0.01, 1) * 100 : 0}%`;
  const row = element('tr', tone,
    element('td', '', place ? button('link', rule, jump) : rule),
    element('td', 'number', place ? formatTime(place.measured) : '-'),
    element('td', 'number', formatTime(limit)),
    element('td', 'number', place ? (margin >= 0 ? '+' : '') + formatTime(margin) : '-'),
    element('td', '', element('div', 'bar', bar)),
    element('td', 'tone', verdict.replace('-', ' ') + (isIgnored && verdict === 'fail' ? ' (ignored)' : '')));
  row.title = what;
  return row;
}

function showMarkText() {
  const { mark } = view, line = byId('mark');
  if (!mark || line.shown === mark) return;
  line.shown = mark;
  line.className = mark.tone;
  const limit = mark.limit === null || mark.text.includes('limit') ? '' : `; the limit is ${formatTime(mark.limit)}`;
  line.replaceChildren(element('span', 'tone', mark.rule), ` at ${placeName(mark)}: ${mark.text}${limit}`);
}

function buildSummary() {
  buildHeader();
  byId('findings').append(...report.findings.map(findingCard));
  document.body.classList.toggle('clean', report.findings.length === 0);
  document.body.classList.toggle('crowded', report.findings.length > 4);
  byId('timing').append(...report.timing.map(timingRow));
  view.listeners.push(showMarkText);
}
