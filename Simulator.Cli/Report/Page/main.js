// Starts the page: on the chosen window, else on the gravest finding, else on the last frame. The panel starts at the end.
function followTheme() {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const setDark = isDark => {
    document.documentElement.classList.toggle('dark', isDark);
    view.changed();
  };
  document.documentElement.classList.toggle('dark', prefersDark.matches);
  prefersDark.onchange = () => setDark(prefersDark.matches);
  byId('theme').onclick = () => setDark(!document.documentElement.classList.contains('dark'));
}

function showOpeningView() {
  const gravest = report.findings.find(finding => finding.severity !== 'note');
  if (report.windowFrom !== null) {
    view.cursor = report.windowFrom;
    view.show(report.windowFrom, report.windowTo);
  } else if (gravest) {
    view.showMark(markOf(gravest, gravest.places[0]));
  } else {
    view.show(Math.max(report.start, report.end - longestFrame), report.end + longestFrame);
  }
}

addEventListener('hashchange', () => location.reload());
followTheme();
buildSummary();
buildCursorBar();
buildPanel();
WiringEditor.offer();
buildWaves();
buildTransactions();
listenToGestures();
showOpeningView();
new ResizeObserver(() => view.changed()).observe(byId('waves-card'));
