// The transaction list, a page at a time. It follows the cursor until something is searched for.
const PAGE_ROWS = 12;

// The gravest among rules named between spaces. A rule with no finding was ignored.
const toneOf = rules => report.findings.find(finding => rules.split(' ').includes(finding.rule))?.severity ?? 'faint';

function rowsMatching(query) {
  const all = Array.from({ length: rows.count }, (_, i) => i);
  if (/^#\d+$/.test(query)) return all.filter(i => rows.numbers[i] === Number(query.slice(1)));
  const meanings = new Set(report.rows.meanings.values.filter(({ text, rules }) => `${text} ${rules}`.toLowerCase().includes(query)));
  const digits = query.replace(/0x|[\s,]/g, '').toUpperCase();
  const wanted = /^([0-9A-F]{2})+$/.test(digits) ? digits.replace(/..(?!$)/g, '$& ') : null;
  return all.filter(i => meanings.has(rows.meaning(i)) || (wanted !== null && rows.hex(i).includes(wanted)));
}

function transactionRow(i) {
  const { text, rules } = rows.meaning(i);
  const jump = () => {
    view.cursor = rows.ends[i];
    view.showRow(i);
    revealWaves();
  };
  const row = element('tr', '',
    element('td', 'number', button('link', String(rows.numbers[i] || '-'), jump)),
    element('td', 'number', report.hasTiming ? formatTime(rows.starts[i]) : ''),
    element('td', 'mono', rows.hex(i)),
    element('td', '', text, ...rules.split(' ').filter(Boolean).flatMap(rule => [' ', element('span', `tone ${toneOf(rule)}`, rule)])));
  row.onclick = () => getSelection().isCollapsed && jump();
  row.index = i;
  return row;
}

function buildTransactions() {
  let matches = null, page = null, current = null;

  function showPage(wanted) {
    const count = matches?.length ?? rows.count, lastPage = Math.max(0, Math.ceil(count / PAGE_ROWS) - 1);
    page = clamp(wanted, 0, lastPage);
    const first = page * PAGE_ROWS, length = Math.min(PAGE_ROWS, count - first);
    byId('rows').replaceChildren(...Array.from({ length }, (_, n) => transactionRow(matches?.[first + n] ?? first + n)));
    byId('matches').textContent = count === 0 ? 'none found'
      : `${grouped(first + 1)} to ${grouped(first + length)} of ${grouped(count)} ${matches ? 'found' : 'listed'}`;
    byId('previous-page').disabled = page === 0;
    byId('next-page').disabled = page === lastPage;
    markCurrent();
  }

  function markCurrent() {
    for (const row of byId('rows').children) row.ariaCurrent = row.index === current;
  }

  const pageOfCursor = () => Math.floor(Math.max(0, current) / PAGE_ROWS);

  byId('search').oninput = event => {
    const query = event.target.value.trim().toLowerCase();
    matches = query ? rowsMatching(query) : null;
    showPage(query ? 0 : pageOfCursor());
  };
  byId('previous-page').onclick = () => showPage(page - 1);
  byId('next-page').onclick = () => showPage(page + 1);

  // The page is rebuilt only when it has to be, so that the focus stays on a row that was just chosen.
  view.listeners.push(() => {
    const before = current;
    current = indexAt(rows.starts, view.cursor);
    if (before === null) showPage(0);
    else if (!matches && current !== before && pageOfCursor() !== page) showPage(pageOfCursor());
    else markCurrent();
  });
}
