'use strict';
// Fills the page: first the layout and the map, then the figures one by one. `await report.ready` gives the milliseconds
// from opening it to the last figure.

const report = { map: null };

report.ready = (async () => {
  const data = JSON.parse(document.getElementById('data').textContent), drawings = [];
  let onSelect = () => {};
  document.querySelectorAll('[data-exhibit]').forEach((card, at) => {
    const exhibit = data.exhibits[at];
    if (!exhibit.table) return drawings.push(...addFigures(card, exhibit));
    const table = addTable(card, exhibit.title, exhibit.table);
    if (exhibit.table.file === 'markers.tsv') onSelect = cluster => table.showCluster(data.map.clusters[cluster]?.name ?? '');
  });
  if (data.map) report.map = await CellMap.start(data.map, onSelect);
  for (const draw of drawings) {
    await pause();
    draw();
  }
  return performance.now();
})();
