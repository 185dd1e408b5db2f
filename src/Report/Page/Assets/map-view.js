'use strict';
// The map's canvas: dots, zoom, pan, and the cell under the pointer. It needs no WebGL.

class MapView {
  static EDGE = 24;
  static REACH = 12;

  /** onHover and onPick get a cell's index, or -1. */
  constructor(frame, x, y, axes, onHover, onPick) {
    Object.assign(this, { frame, x, y, axes, layers: [], labels: [], chart: echarts.init(frame) });
    const ends = values => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    this.bounds = [ends(x), ends(y)];
    this.home();
    this.listen(onHover, onPick);
  }

  get width() { return this.frame.clientWidth - MapView.EDGE; }

  get height() { return this.frame.clientHeight - MapView.EDGE; }

  /** Pixels per unit, the same along both axes. */
  get scale() {
    const [[left, right], [low, high]] = this.bounds;
    return 0.9 * this.zoom * Math.min(this.width / (right - left || 1), this.height / (high - low || 1));
  }

  home() {
    this.zoom = 1;
    this.centre = this.bounds.map(([low, high]) => (low + high) / 2);
  }

  reset() {
    this.home();
    this.drawSoon();
  }

  pointAt(event) {
    const box = this.frame.getBoundingClientRect();
    return [
      this.centre[0] + (event.clientX - box.left - MapView.EDGE - this.width / 2) / this.scale,
      this.centre[1] - (event.clientY - box.top - this.height / 2) / this.scale,
    ];
  }

  cellAt(event) {
    const [x, y] = this.pointAt(event);
    let nearest = -1, least = (MapView.REACH / this.scale) ** 2;
    for (let cell = 0; cell < this.x.length; cell++) {
      const distance = (this.x[cell] - x) ** 2 + (this.y[cell] - y) ** 2;
      if (distance < least) [nearest, least] = [cell, distance];
    }
    return nearest;
  }

  zoomBy(factor, fixed = this.centre) {
    const zoom = Math.min(200, Math.max(0.5, this.zoom * factor));
    this.centre = this.centre.map((at, axis) => fixed[axis] + (at - fixed[axis]) * this.zoom / zoom);
    this.zoom = zoom;
    this.drawSoon();
  }

  moveBy(right, down) {
    this.centre = [this.centre[0] + right / this.scale, this.centre[1] - down / this.scale];
    this.drawSoon();
  }

  listen(onHover, onPick) {
    const frame = this.frame;
    let drag = null;
    frame.onpointerdown = event => {
      drag = { x: event.clientX, y: event.clientY, moved: false };
      frame.setPointerCapture(event.pointerId);
    };
    frame.onpointermove = event => {
      if (!drag) return onHover(this.cellAt(event), event);
      if (!drag.moved && Math.hypot(drag.x - event.clientX, drag.y - event.clientY) < 4) return;
      this.moveBy(drag.x - event.clientX, drag.y - event.clientY);
      drag = { x: event.clientX, y: event.clientY, moved: true };
    };
    frame.onpointerup = event => {
      if (drag && !drag.moved) onPick(this.cellAt(event));
      drag = null;
    };
    frame.onpointercancel = () => { drag = null; };
    frame.onpointerleave = event => onHover(-1, event);
    frame.addEventListener('wheel', event => {
      event.stopPropagation();
      // Someone who is only scrolling past the map should not be caught by it.
      if (!event.ctrlKey && document.activeElement !== frame) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.25 : 0.8, this.pointAt(event));
    }, { passive: false, capture: true });
    const keys = {
      ArrowLeft: () => this.moveBy(-60, 0), ArrowRight: () => this.moveBy(60, 0), ArrowUp: () => this.moveBy(0, -60),
      ArrowDown: () => this.moveBy(0, 60), '+': () => this.zoomBy(1.5), '=': () => this.zoomBy(1.5),
      '-': () => this.zoomBy(1 / 1.5), 0: () => this.reset(), Escape: () => onPick(-1),
    };
    frame.onkeydown = event => {
      if (event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
      event.preventDefault();
      keys[event.key]();
    };
    addEventListener('resize', () => {
      this.chart.resize();
      this.drawSoon();
    });
  }

  /** Layers are { colour, cells }, the lowest first. */
  show(layers, labels) {
    this.layers = layers.map(({ colour, cells }) => {
      const points = new Float32Array(2 * cells.length);
      cells.forEach((cell, at) => { points[2 * at] = this.x[cell]; points[2 * at + 1] = this.y[cell]; });
      return { colour, points };
    });
    this.labels = labels;
    this.draw();
  }

  drawSoon() {
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      this.draw();
    });
  }

  draw() {
    const axis = (at, pixels) => {
      const half = pixels / 2 / this.scale;
      return axisOption({ label: this.axes[at], min: this.centre[at] - half, max: this.centre[at] + half, ticks: [] }, 7, false);
    };
    const fitting = 0.45 * Math.min(this.width, this.height) / Math.sqrt(this.x.length);
    const symbolSize = Math.min(10, Math.max(2, fitting) * Math.sqrt(this.zoom));
    this.chart.setOption({
      animation: false, textStyle: { fontFamily: FONT },
      grid: { left: MapView.EDGE, top: 0, width: this.width, height: this.height, outerBoundsMode: 'none' },
      xAxis: axis(0, this.width), yAxis: axis(1, this.height),
      series: [
        ...this.layers.map(({ colour, points }) => ({
          type: 'scatter', large: true, largeThreshold: 1, progressive: 0, silent: true, symbolSize,
          dimensions: ['x', 'y'], data: points, itemStyle: { color: colour, opacity: 1 },
        })),
        labelSeries(this.labels, this.labels.length > 30 ? 11 : 13),
      ],
    }, { replaceMerge: ['series'] });
  }
}
