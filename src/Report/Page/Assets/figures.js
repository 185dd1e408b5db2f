'use strict';
// Draws the figures that src/Report/Figures lays out. Every choice of scale, tick and colour was made there.

const MARGIN = { top: 8, right: 18 };

function axisOption(axis, gap, turned) {
  const places = axis.ticks.map(tick => tick.at), texts = new Map(axis.ticks.map(tick => [tick.at, tick.text]));
  return {
    type: 'value', min: axis.min, max: axis.max, name: axis.label, nameLocation: 'middle', nameGap: gap, nameMoveOverlap: false,
    nameTextStyle: { color: INK, fontSize: 12 }, splitLine: { show: false },
    axisLine: { show: true, onZero: false, lineStyle: { color: FAINT } },
    axisTick: { show: places.length > 0, customValues: places, length: 3 },
    axisLabel: {
      show: places.length > 0, customValues: places, formatter: at => texts.get(at) ?? '', rotate: turned ? 90 : 0, margin: 6,
      color: INK, fontSize: 11, hideOverlap: false, showMinLabel: true, showMaxLabel: true,
    },
  };
}

/** One picture is much quicker than a shape for each field. */
function heatPicture(figure) {
  const { rows, columns, colours, shades } = figure.heat;
  const canvas = element('canvas', { width: devicePixelRatio * figure.width, height: devicePixelRatio * figure.height });
  const pen = canvas.getContext('2d');
  const x = column => Math.round(column * canvas.width / columns.length);
  const y = row => Math.round(row * canvas.height / rows.length);
  shades.forEach((shade, at) => {
    if (shade < 0) return;
    const row = Math.floor(at / columns.length), column = at % columns.length;
    pen.fillStyle = colours[shade];
    pen.fillRect(x(column), y(row), x(column + 1) - x(column), y(row + 1) - y(row));
  });
  const style = { image: canvas, x: figure.left, y: MARGIN.top, width: figure.width, height: figure.height };
  return { type: 'image', silent: true, z: -1, style };
}

function heatTip(figure, event) {
  const { rows, columns, shades, values } = figure.heat;
  const row = Math.floor((event.offsetY - MARGIN.top) / figure.height * rows.length);
  const column = Math.floor((event.offsetX - figure.left) / figure.width * columns.length);
  if (!(row in rows && column in columns)) return '';
  const at = row * columns.length + column;
  return `${rows[row]} × ${columns[column]}: ${values ? number(values[at]) : figure.legend.entries[shades[at]]?.name ?? 'NA'}`;
}

function boxSeries(boxes) {
  return {
    type: 'custom', progressive: 0, data: boxes.map(box => ({ value: [box.left, box.low], tip: box.tip })),
    renderItem({ dataIndex }, api) {
      const box = boxes[dataIndex], [x, y] = api.coord([box.left, box.high]), [right, bottom] = api.coord([box.right, box.low]);
      return { type: 'rect', shape: { x, y, width: right - x, height: bottom - y }, style: { fill: box.colour } };
    },
  };
}

function lineSeries(lines) {
  return {
    type: 'custom', silent: true, progressive: 0, z: 3, data: lines.map(() => [0, 0]),
    renderItem({ dataIndex }, api) {
      const line = lines[dataIndex], pieces = [[]];
      line.x.forEach((x, at) => {
        if (x === null || line.y[at] === null) pieces.push([]);
        else pieces.at(-1).push(api.coord([x, line.y[at]]));
      });
      const style = { stroke: line.colour, fill: null, lineWidth: line.width, lineDash: line.dashed ? [5, 4] : null };
      return { type: 'group', children: pieces.map(points => ({ type: 'polyline', shape: { points }, style })) };
    },
  };
}

function dotSeries(dots) {
  const plain = !dots.tips && !dots.sizes;
  return {
    type: 'scatter', z: 4, progressive: 0, large: plain, largeThreshold: 1, silent: plain, symbolSize: dots.size,
    itemStyle: { color: dots.colour, opacity: 1, borderColor: FAINT, borderWidth: dots.sizes ? 0.4 : 0 },
    data: dots.x.map((x, at) =>
      plain ? [x, dots.y[at]] : { value: [x, dots.y[at]], symbolSize: dots.sizes?.[at], tip: dots.tips?.[at] }),
  };
}

/** The room for a figure, so that the page does not jump when it is drawn. */
function figureFrame(figure, title) {
  const size = `width:${figure.left + figure.width + MARGIN.right}px;height:${MARGIN.top + figure.height + figure.bottom}px`;
  const ariaLabel = `${title} ${figure.title}: ${figure.y.label} against ${figure.x.label}`;
  return element('div', { className: 'chart', role: 'img', ariaLabel, style: size });
}

function drawFigure(frame, figure) {
  const chart = echarts.init(frame);
  chart.setOption({
    animation: false, textStyle: { fontFamily: FONT },
    grid: { left: figure.left, top: MARGIN.top, width: figure.width, height: figure.height, outerBoundsMode: 'none' },
    xAxis: axisOption(figure.x, figure.bottom - 18, figure.turned), yAxis: axisOption(figure.y, figure.left - 18, false),
    graphic: figure.heat ? [heatPicture(figure)] : [],
    series: [boxSeries(figure.boxes), lineSeries(figure.lines), ...figure.dots.map(dotSeries), labelSeries(figure.labels, 11)],
  });
  if (figure.heat) frame.onmousemove = event => showTip(heatTip(figure, event), event);
  chart.on('mousemove', hit => showTip(hit.data?.tip, hit.event.event));
  chart.on('mouseout', () => showTip(''));
  frame.onmouseleave = () => showTip('');
}

/** Adds an exhibit's figures to its card, and returns the work of drawing those that show. */
function addFigures(card, { title, figures, choice }) {
  const panels = element('div', { className: 'panels', tabIndex: 0, role: 'group', ariaLabel: title });
  const keys = element('div');
  function show(shown) {
    for (const old of panels.querySelectorAll('.chart')) echarts.dispose(old);
    const frames = shown.map(figure => figureFrame(figure, title));
    const heading = figure =>
      choice || !figure.title ? null : element('h4', { style: `margin-left:${figure.left}px` }, figure.title);
    panels.replaceChildren(...shown.map((figure, at) => element('div', {}, heading(figure), frames[at])));
    keys.replaceChildren(colourKey(shown[0]));
    return shown.map((figure, at) => () => frames[at].isConnected && drawFigure(frames[at], figure));
  }
  if (choice) {
    const select = element('select', {}, ...figures.map(figure => new Option(figure.title)));
    select.onchange = () => show([figures[select.selectedIndex]]).forEach(draw => draw());
    card.append(element('label', { className: 'controls' }, choice, select));
  }
  card.append(panels, keys);
  return show(choice ? figures.slice(0, 1) : figures);
}
