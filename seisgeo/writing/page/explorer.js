// The map to click on. explorer.py writes its elements and its data. Text is only ever set as text.
"use strict";

const explorer = document.getElementById("explorer");
const find = (selector) => explorer.querySelector(selector);
const { grid, view, layers, curve, spectrum, words } = JSON.parse(find("script").textContent);

const SVG = "http://www.w3.org/2000/svg";
const CHART = { width: 360, height: 230, left: 58, right: 24, top: 26, bottom: 42 };
const INK = "#27476e";

for (const raster of [...layers, ...curve, ...spectrum]) {
  const text = atob(raster.values);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  raster.values = new Float32Array(bytes.buffer);
}

function add(parent, tag, text = "", attributes = {}) {
  const isDrawn = tag === "svg" || parent.namespaceURI === SVG;
  const element = isDrawn ? document.createElementNS(SVG, tag) : document.createElement(tag);
  element.textContent = text;
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  parent.append(element);
  return element;
}

function channels(colour) {
  return [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
}

function colourOf(value, layer) {
  const stops = layer.stops;
  const above = stops.findIndex((stop) => stop.top === null || value <= stop.top);
  if (above < 0) return channels(stops[stops.length - 1].colour);
  const upper = channels(stops[above].colour);
  if (layer.hasClasses || above === 0) return upper;
  const below = stops[above - 1];
  const share = (value - below.top) / (stops[above].top - below.top);
  return channels(below.colour).map((lower, channel) => lower + share * (upper[channel] - lower));
}

function pictureOf(layer) {
  const canvas = Object.assign(document.createElement("canvas"), { width: grid.columns, height: grid.rows });
  const pixels = new ImageData(grid.columns, grid.rows);
  layer.values.forEach((value, cell) => {
    if (!Number.isNaN(value)) pixels.data.set([...colourOf(value, layer), 255], 4 * cell);
  });
  canvas.getContext("2d").putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

function showLayer(layer) {
  find(".values").setAttribute("href", pictureOf(layer));
  find(".hatching").setAttribute("d", layer.hatching);
  find(".fading").style.display = layer.hasClasses ? "" : "none";
  find(".conditions").textContent = layer.conditions;

  const legend = find(".legend");
  legend.replaceChildren();
  add(legend, "b", layer.unit);
  const entries = [...layer.stops, { colour: words.landColour, label: words.noEstimate }];
  if (layer.hatching) {
    entries.push({ colour: "repeating-linear-gradient(135deg, #333 0 1px, #fff 1px 4px)", label: layer.doubt });
  }
  for (const { colour, label } of entries) {
    const entry = add(legend, "span");
    add(entry, "i").style.background = colour;
    entry.append(label);
  }
}

// The larger towns come first, and keep their place.
function arrangeTowns() {
  const frame = find(".frame").getBoundingClientRect();
  const taken = [];
  const overlap = (one, other) =>
    one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
  const fits = (box) => box.left >= frame.left && box.right <= frame.right && !taken.some((at) => overlap(at, box));
  for (const town of explorer.querySelectorAll(".town")) {
    town.classList.remove("to-left");
    if (!fits(town.getBoundingClientRect())) town.classList.add("to-left");
    const box = town.getBoundingClientRect();
    const hasRoom = fits(box);
    town.style.visibility = hasRoom ? "" : "hidden";
    if (hasRoom) taken.push(box);
  }
}

function inFigures(value) {
  return Math.abs(value) >= 1000 ? String(Math.round(value)) : value.toPrecision(3);
}

function inDegrees(value, positive, negative) {
  return Number(Math.abs(value).toFixed(3)) + (value < 0 ? negative : positive);
}

// An axis gives its ticks, and the share of its length at which a value lies.
function logarithmicAxis(values) {
  const first = Math.floor(Math.log10(Math.min(...values)));
  const last = Math.max(Math.ceil(Math.log10(Math.max(...values))), first + 1);
  const ticks = Array.from({ length: last - first + 1 }, (_, step) => Number(`1e${first + step}`));
  return { ticks, shareOf: (value) => (Math.log10(value) - first) / (last - first) };
}

function linearAxis(values) {
  const highest = Math.max(...values);
  const unit = 10 ** Math.floor(Math.log10(highest / 5));
  const step = unit * [1, 2, 5, 10].find((multiple) => 5 * multiple * unit >= highest);
  const count = Math.ceil(highest / step);
  const ticks = Array.from({ length: count + 1 }, (_, number) => Number((number * step).toPrecision(2)));
  return { ticks, shareOf: (value) => value / (count * step) };
}

function addChart(parent, name, [title, xLabel, yLabel], points, makeAxis) {
  if (points.length < 2) return;
  const { width, height, left, right, top, bottom } = CHART;
  const chart = add(parent, "svg", "", { class: `chart ${name}`, viewBox: `0 0 ${width} ${height}`, role: "img" });
  const [xAxis, yAxis] = [0, 1].map((side) => makeAxis(points.map((point) => point[side])));
  const x = (value) => left + xAxis.shareOf(value) * (width - left - right);
  const y = (value) => height - bottom - yAxis.shareOf(value) * (height - top - bottom);
  const rule = (d) => add(chart, "path", "", { d, stroke: "#dde1e6" });
  const centred = { "text-anchor": "middle" };

  for (const tick of xAxis.ticks) {
    rule(`M${x(tick)} ${top}V${height - bottom}`);
    add(chart, "text", tick, { x: x(tick), y: height - bottom + 15, ...centred });
  }
  for (const tick of yAxis.ticks) {
    rule(`M${left} ${y(tick)}H${width - right}`);
    add(chart, "text", tick, { x: left - 5, y: y(tick) + 4, "text-anchor": "end" });
  }
  add(chart, "text", title, { x: left, y: 16, "font-weight": "bold" });
  add(chart, "text", xLabel, { x: (left + width - right) / 2, y: height - 8, ...centred });
  add(chart, "text", yLabel, { transform: `translate(12 ${(top + height - bottom) / 2}) rotate(-90)`, ...centred });
  const line = points.map(([across, up]) => `${x(across)},${y(up)}`).join(" ");
  add(chart, "polyline", "", { points: line, fill: "none", stroke: INK, "stroke-width": 2 });
  for (const [across, up] of points) {
    const dot = add(chart, "circle", "", { cx: x(across), cy: y(up), r: 3, fill: INK });
    add(dot, "title", `${across}: ${inFigures(up)}`);
  }
}

function showCell(row, column, answer) {
  const cell = row * grid.columns + column;
  const lon = ((grid.west + (column + 0.5) * grid.cell + 540) % 360) - 180;
  const lat = grid.north - (row + 0.5) * grid.cell;
  add(answer, "h4", `${words.cell} ${inDegrees(lat, words.north, words.south)}, ${inDegrees(lon, words.east, words.west)}`);

  const pointsOf = (rasters) => rasters.map(({ at, values }) => [at, values[cell]]).filter(([, value]) => value > 0);
  addChart(answer, "curve", [words.curve, words.returnPeriod, words.pga], pointsOf(curve), logarithmicAxis);
  addChart(answer, "spectrum", [words.spectrum, words.period, words.acceleration], pointsOf(spectrum), linearAxis);

  const table = add(answer, "table");
  for (const layer of layers) {
    const value = layer.values[cell];
    const line = add(table, "tr", "", { "data-map": layer.name });
    add(line, "td", layer.title);
    add(line, "td", Number.isNaN(value) ? "–" : inFigures(value), { class: "number" });
    add(line, "td", Number.isNaN(value) ? "" : layer.unit);
  }
}

function answerClick(event) {
  const frame = find(".map").getBoundingClientRect();
  const across = (event.clientX - frame.left) / frame.width;
  const down = (event.clientY - frame.top) / frame.height;
  const pin = find(".pin");
  pin.hidden = false;
  Object.assign(pin.style, { left: `${100 * across}%`, top: `${100 * down}%` });

  const eastOfGrid = (view.west + across * (view.east - view.west) - grid.west + 720) % 360;
  const southOfGrid = grid.north - view.north + down * (view.north - view.south);
  const column = Math.floor(eastOfGrid / grid.cell);
  const row = Math.floor(southOfGrid / grid.cell);
  const isOnGrid = column < grid.columns && row >= 0 && row < grid.rows;
  const answer = find(".answer");
  answer.replaceChildren();
  if (isOnGrid && layers.some((layer) => !Number.isNaN(layer.values[row * grid.columns + column]))) {
    showCell(row, column, answer);
  } else {
    answer.textContent = words.outside;
  }
}

const choice = find("select");
choice.addEventListener("change", () => showLayer(layers[choice.selectedIndex]));
for (const box of explorer.querySelectorAll("input")) {
  box.addEventListener("change", () => {
    explorer.classList.toggle(`without-${box.value}`, !box.checked);
    arrangeTowns();
  });
}
find(".frame").addEventListener("click", answerClick);
window.addEventListener("resize", arrangeTowns);
showLayer(layers[choice.selectedIndex]);
arrangeTowns();
