'use strict';
// Tables that can be sorted and searched.

const MOST_ROWS_DRAWN = 250, FEWEST_ROWS_TO_SEARCH = 25;

/** Whether two decimals are enough. They are not for small values, nor for significant digits such as those of p-values. */
function isRoundable({ isNumeric, values }) {
  const known = isNumeric ? values.filter(text => text !== 'NA') : [];
  const decimals = [...new Set(known.map(text => /^-?\d+\.(\d+)$/.exec(text)?.[1].length))];
  return decimals.length === 1 && decimals[0] > 2 && known.some(text => Math.abs(text) >= 0.1);
}

function tableCell(column, row) {
  const value = column.values[row], text = column.roundable && value !== 'NA' ? Number(value).toFixed(2) : value;
  const content = column.name === 'verdict' && text ? element('span', { className: text }, text) : text;
  return element('td', { className: column.isNumeric ? 'number' : '' }, content);
}

function compareRows(column, direction) {
  const words = new Intl.Collator('en', { numeric: true }), missing = row => Number(['NA', ''].includes(column.values[row]));
  const value = row => Number(column.values[row].replace('Inf', 'Infinity'));
  const compare = column.isNumeric ? (a, b) => value(a) - value(b) : (a, b) => words.compare(column.values[a], column.values[b]);
  return (a, b) => missing(a) - missing(b) || direction * compare(a, b) || a - b;
}

function addTable(card, title, { file, rows, width, columns }) {
  for (const column of columns) column.roundable = isRoundable(column);
  const order = columns[0].values.map((_, row) => row), body = element('tbody');
  const count = element('span', { className: 'count', role: 'status' });
  const clusters = columns.find(column => column.name === 'cluster')?.values ?? [], distinct = [...new Set(clusters)];
  const cluster = element('select', { onchange: draw }, new Option('all', ''), ...distinct.map(name => new Option(name, name)));
  const search = element('input', { type: 'search', oninput: draw });

  function draw() {
    const wanted = search.value.trim().toLowerCase();
    const found = order.filter(row => (!cluster.value || clusters[row] === cluster.value)
      && (!wanted || columns.some(column => !column.isNumeric && column.values[row].toLowerCase().includes(wanted))));
    body.replaceChildren(
      ...found.slice(0, MOST_ROWS_DRAWN).map(row => element('tr', {}, ...columns.map(column => tableCell(column, row)))));
    count.textContent = (found.length ? '' : 'No row matches. ')
      + (found.length > MOST_ROWS_DRAWN ? `The first ${MOST_ROWS_DRAWN} of ${number(found.length)} rows. ` : '')
      + (order.length < rows || columns.length < width ? `This page holds only a part of ${file}.` : '');
  }

  const headings = columns.map(column => {
    const heading = element('th', { scope: 'col', className: column.isNumeric ? 'number' : '' });
    heading.append(element('button', {
      onclick() {
        const rising = heading.ariaSort !== 'ascending';
        for (const other of headings) other.ariaSort = null;
        heading.ariaSort = rising ? 'ascending' : 'descending';
        order.sort(compareRows(column, rising ? 1 : -1));
        draw();
      },
    }, column.name));
    return heading;
  });
  const byCluster = distinct.length > 1 && distinct.length < clusters.length;
  card.append(element('div', { className: 'controls' },
    byCluster ? element('label', {}, 'Cluster', cluster) : null,
    order.length >= FEWEST_ROWS_TO_SEARCH ? element('label', {}, 'Search', search) : null, count));
  card.append(element('div', { className: 'table', tabIndex: 0, role: 'group', ariaLabel: title },
    element('table', {}, element('thead', {}, element('tr', {}, ...headings)), body)));
  draw();
  return { showCluster(name) { cluster.value = name; draw(); } };
}
