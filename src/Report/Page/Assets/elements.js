'use strict';
// Small parts that the map, the figures and the tables share. Text only ever enters the page as text nodes.

const INK = '#1f2933', FAINT = '#9aa5b1', FONT = getComputedStyle(document.body).fontFamily;
const WHOLE = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 0 });
const ROUGH = new Intl.NumberFormat('en-GB', { maximumSignificantDigits: 3 });

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(child => child !== null));
  return made;
}

function number(value) {
  if (value === null || Number.isNaN(value)) return 'NA';
  return (Math.abs(value) >= 1000 ? WHOLE : ROUGH).format(value);
}

function showTip(text, event) {
  const tip = document.getElementById('tip');
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 24)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}

function swatch(colour, size = 10) {
  return element('i', { className: 'swatch', style: `background:${colour};width:${size}px;height:${size}px` });
}

/** The legend and the colour bar, either of which may be null. */
function colourKey({ legend, bar }) {
  const key = element('div', { className: 'key' });
  if (bar) {
    const ramp = element('i', { className: 'ramp', style: `background:linear-gradient(to right,${bar.colours})` });
    key.append(element('span', {}, element('b', {}, bar.label), bar.ends[0], ramp, bar.ends[1]));
  }
  if (legend) {
    key.append(element('b', {}, legend.title));
    for (const entry of legend.entries) key.append(element('span', {}, swatch(entry.colour, entry.size), entry.name));
  }
  return key;
}

/** A series of texts at points. They are shapes, since ECharts would read the braces in a label as a template. */
function labelSeries(labels, fontSize = 12) {
  const style = {
    fill: INK, backgroundColor: '#ffffffd9', padding: [2, 3, 1], borderRadius: 4, fontSize, fontWeight: 600, fontFamily: FONT,
    align: 'center', verticalAlign: 'middle',
  };
  return {
    type: 'custom', silent: true, clip: true, z: 10, data: labels.map(label => [label.x, label.y]),
    renderItem({ dataIndex }, api) {
      const label = labels[dataIndex], [x, y] = api.coord([label.x, label.y]);
      return { type: 'text', x, y: y - label.lift, style: { ...style, text: label.text } };
    },
  };
}

/** Lets the browser paint and answer the user between two pieces of work. Timers would crawl in a background tab. */
function pause() {
  return new Promise(resume => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resume;
    port2.postMessage(null);
  });
}
