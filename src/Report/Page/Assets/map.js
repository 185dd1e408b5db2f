'use strict';
// What the map shows: its colours, its key, and the selected cluster with its markers.

// Categories take turns in so many rounds, so that the last does not bury the others.
const ROUNDS = 3, DIMMED = '#edeff2';

async function inflate(id) {
  const letters = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer();
}

/** A column's or a gene's value in each cell, unpacked when first needed. */
async function valuesOf(colouring) {
  const { floats, levels, lowest, highest } = colouring;
  return colouring.values ??= floats
    ? new Float32Array(await inflate(floats))
    : Float32Array.from(new Uint8Array(await inflate(levels)), level => lowest + level * (highest - lowest) / 255);
}

function shadeOf({ bar }, value) {
  if (Number.isNaN(value)) return -1;
  if (!bar) return value;
  const steps = bar.colours.length;
  return Math.max(0, Math.min(steps - 1, Math.floor((value - bar.lowest) / (bar.highest - bar.lowest || 1) * steps)));
}

function describe(colouring, cell) {
  const value = colouring.values[cell];
  return `${colouring.name}: ${colouring.legend ? colouring.legend.entries[value]?.name ?? 'NA' : number(value)}`;
}

function fillChoices(select, colourings, prompt) {
  select.append(new Option(prompt, ''));
  select.options[0].hidden = true;
  const groups = [...new Set(colourings.map(colouring => colouring.group))];
  for (const label of colourings[0]?.levels ? groups.sort() : groups) {
    const options = colourings.flatMap((colouring, at) => colouring.group === label ? [new Option(colouring.name, at)] : []);
    if (colourings[0].levels) options.sort((a, b) => a.text.localeCompare(b.text, 'en', { numeric: true }));
    select.append(element('optgroup', { label }, ...options));
  }
}

class CellMap {
  /** onSelect gets the index of the selected cluster, or -1. */
  static async start(data, onSelect) {
    const map = Object.assign(new CellMap(), { data, onSelect, selected: -1 });
    const own = name => data.columns.find(column => column.name === name && column.group !== 'Metadata');
    map.clusters = own('cluster');
    map.always = [map.clusters, own('confidence')].filter(Boolean);
    const [x, y] = await Promise.all([{ floats: data.x }, { floats: data.y }, ...map.always].map(valuesOf));
    map.view = new MapView(
      document.getElementById('map-view'), x, y, data.axes, (cell, event) => showTip(cell < 0 ? '' : map.tip(cell), event),
      cell => map.select(cell < 0 || !map.clusters ? -1 : shadeOf(map.clusters, map.clusters.values[cell])));
    map.addControls();
    await map.colourBy(data.columns[0] ?? { name: '', values: x.map(() => NaN) });
    map.describeSelection();
    return map;
  }

  addControls() {
    const byId = id => document.getElementById(id), { columns, genes } = this.data;
    this.choices = [[byId('colour-by'), columns], [byId('gene'), genes]];
    this.shortcuts = columns.filter(column => column.shortcut)
      .map(column => [element('button', { onclick: () => this.colourBy(column) }, column.name), column]);
    if (this.shortcuts.length > 1) byId('shortcuts').append(...this.shortcuts.map(([button]) => button));
    for (const [select, colourings] of this.choices) {
      fillChoices(select, colourings, 'choose');
      select.onchange = () => this.colourBy(colourings[select.value]);
    }
    byId('gene-choice').hidden = genes.length === 0;
    byId('zoom-in').onclick = () => this.view.zoomBy(1.5);
    byId('zoom-out').onclick = () => this.view.zoomBy(1 / 1.5);
    byId('zoom-reset').onclick = () => this.view.reset();
    this.buttons = (this.clusters?.legend.entries ?? []).map((entry, cluster) => this.clusterButton(entry, cluster));
    byId('map-clusters').append(...this.buttons);
  }

  clusterButton({ colour, name }, cluster) {
    const { size, markers, verdict } = this.data.clusters[cluster];
    return element(
      'button', { ariaPressed: 'false', onclick: () => this.select(cluster === this.selected ? -1 : cluster) },
      swatch(colour), element('b', {}, name), verdict === 'doubtful' ? element('span', { className: verdict }, verdict) : null,
      element('span', { className: 'leading' }, markers.slice(0, 3).map(marker => marker.name).join(', ')),
      element('span', {}, `${number(size)} cells`));
  }

  tip(cell) {
    const colourings = [...new Set([...this.always, this.colouring])];
    return [this.data.cells[cell], ...colourings.map(colouring => describe(colouring, cell))].join('\n');
  }

  async colourBy(colouring) {
    this.wanted = colouring;
    await valuesOf(colouring);
    if (this.wanted !== colouring) return;
    this.colouring = colouring;
    for (const [select, colourings] of this.choices)
      select.value = colourings.includes(colouring) ? colourings.indexOf(colouring) : '';
    for (const [button, own] of this.shortcuts) button.ariaPressed = String(own === colouring);
    const key = colouring === this.clusters ? [] : [element('h3', {}, colouring.name), colourKey({
      legend: colouring.legend && { ...colouring.legend, title: '' },
      bar: colouring.bar && { ...colouring.bar, label: colouring.levels ? colouring.bar.label : '' },
    })];
    document.getElementById('map-key').replaceChildren(...key);
    document.getElementById('map-clusters').classList.toggle('plain', colouring !== this.clusters);
    this.paint();
  }

  select(cluster) {
    if (cluster === this.selected) return;
    this.selected = cluster;
    this.buttons.forEach((button, at) => { button.ariaPressed = String(at === cluster); });
    this.describeSelection();
    const list = document.getElementById('map-clusters'), row = this.buttons[cluster];
    if (row && (row.offsetTop < list.scrollTop || row.offsetTop + row.offsetHeight > list.scrollTop + list.clientHeight))
      list.scrollTop = row.offsetTop - list.clientHeight / 2;
    this.paint();
    this.onSelect(cluster);
  }

  paint() {
    const { colouring, selected } = this, { bar, legend, values } = colouring;
    const colours = bar?.colours ?? legend?.entries.map(entry => entry.colour) ?? [], layers = new Map();
    const rounds = legend && !colouring.labels && colours.length <= 20 ? ROUNDS : 1;
    values.forEach((value, cell) => {
      // A gene keeps its colours everywhere: the point is to see whether it is confined to the cluster.
      const dimmed = selected >= 0 && !colouring.levels && this.clusters.values[cell] !== selected;
      const shade = shadeOf(colouring, value), strength = bar?.falling ? colours.length - shade : shade;
      const depth = dimmed ? -2 : shade < 0 ? -1 : cell % rounds * colours.length + strength;
      if (!layers.has(depth)) layers.set(depth, { colour: dimmed ? DIMMED : colours[shade] ?? this.data.missing, cells: [] });
      layers.get(depth).cells.push(cell);
    });
    const upwards = [...layers].sort(([a], [b]) => a - b).map(([, layer]) => layer);
    this.view.show(upwards, colouring.labels ?? this.clusters?.labels ?? []);
  }

  describeSelection() {
    const panel = document.getElementById('selection'), cluster = this.data.clusters?.[this.selected];
    if (!cluster) {
      const hint = element('p', { className: 'caption' }, 'Click a cluster, here or on the map, to see its markers.');
      return panel.replaceChildren(...this.data.clusters?.some(own => own.markers.length) ? [hint] : []);
    }
    const markers = cluster.markers.map(({ name, gene }) => gene < 0
      ? element('span', {}, name)
      : element('button', { onclick: () => this.colourBy(this.data.genes[gene]) }, name));
    const verdict = element('span', { className: cluster.verdict }, cluster.verdict);
    const stability = cluster.verdict ? [`, stability ${cluster.stability.toFixed(2)} `, verdict] : [];
    const advice = markers.length ? 'Markers, best first. Click one in a frame to colour the map.' : 'It has no markers.';
    panel.replaceChildren(
      element('h3', {}, `Cluster ${this.clusters.legend.entries[this.selected].name}`),
      element('p', {}, `${number(cluster.size)} cells`, ...stability),
      element('p', {}, cluster.mixed.length ? `Sometimes put with ${cluster.mixed.join(', ')}.` : ''),
      element('p', { className: 'caption' }, advice),
      element('div', { className: 'chips' }, ...markers));
  }
}
