// The frame that every figure shares.

const COLOURS = { h1: "#d9412e", l1: "#2b7fd4", ink: "#1b2330", accent: "#22599c", grey: "#9aa5b3", lost: "#d98a1f" };

const isLog = scale => "base" in scale;

/** On a logarithmic scale: decades, or also 2 and 5 where there is room. */
function ticksOf(scale, pixelsEach) {
  const room = Math.max(2, Math.abs(scale.range()[1] - scale.range()[0]) / pixelsEach);
  if (!isLog(scale)) return scale.ticks(room);
  const [low, high] = scale.domain();
  const decades = Math.log10(high / low);
  const step = Math.ceil(decades / room);
  return d3.range(Math.floor(Math.log10(low)), Math.log10(high) + 1)
    .filter(exponent => exponent % step === 0)
    .flatMap(exponent => (3 * decades <= 1.5 * room ? [1, 2, 5] : [1]).map(digit => Number(`${digit}e${exponent}`)))
    .filter(value => value >= low * 0.999 && value <= high * 1.001);
}

let clips = 0;

/** Adds a chart as wide as its parent, and sets the scales' ranges. Returns the clipped area to draw in, and its frame. */
function chart(parent, { x, y, xLabel, yLabel, title, height = 300, left = 62, right = 20, grid = true }) {
  const width = parent.node().clientWidth;
  const top = title ? 24 : 10;
  const [innerWidth, innerHeight] = [width - left - right, height - top - 42];
  x.range([0, innerWidth]);
  y.range([innerHeight, 0]);
  const frame = parent.append("svg").attr("viewBox", [0, 0, width, height]).attr("width", width)
    .attr("role", "img").attr("aria-label", title ?? `${yLabel ?? "Time"} against ${xLabel}`)
    .append("g").attr("transform", `translate(${left},${top})`);
  const box = parentOfBox => parentOfBox.append("rect").attr("width", innerWidth).attr("height", innerHeight);
  const axis = (make, scale, pixelsEach, across) => {
    const ticks = ticksOf(scale, pixelsEach);
    const place = `translate(0,${make === d3.axisBottom ? innerHeight : 0})`;
    if (grid) {
      frame.append("g").attr("class", "grid").attr("transform", place)
        .call(make(scale).tickValues(ticks).tickSize(-across).tickFormat("")).select(".domain").remove();
    }
    frame.append("g").attr("transform", place)
      .call(make(scale).tickValues(ticks).tickSize(4).tickFormat(value => significant(value, 6).replace("-", "−")))
      .attr("font-size", 11).attr("font-family", null).select(".domain").remove();
  };
  axis(d3.axisBottom, x, 64, innerHeight);
  label(frame, xLabel, innerWidth / 2, innerHeight + 35);
  if (yLabel) {
    axis(d3.axisLeft, y, 36, innerWidth);
    label(frame, yLabel, -innerHeight / 2, 13 - left).attr("transform", "rotate(-90)");
  }
  if (title) label(frame, title, 0, -8, "start").attr("class", "title");
  box(frame.append("clipPath").attr("id", `clip${++clips}`));
  const area = frame.append("g").attr("clip-path", `url(#clip${clips})`);
  box(frame).attr("fill", "none").attr("stroke", COLOURS.grey);
  return { area, frame, width: innerWidth, height: innerHeight };
}

function label(parent, text, x, y, anchor = "middle") {
  return parent.append("text").attr("x", x).attr("y", y).attr("text-anchor", anchor).text(text);
}

/** A line through points that are already in pixels. */
function curve(area, points, colour, strokeWidth = 1.3) {
  return area.append("path").attr("d", d3.line().defined(point => Number.isFinite(point[1]))(points))
    .attr("fill", "none").attr("stroke", colour).attr("stroke-width", strokeWidth).attr("stroke-linejoin", "round");
}

function dot(area, [x, y], colour, hint) {
  const circle = area.append("circle").attr("cx", x).attr("cy", y).attr("r", 3.5).attr("fill", colour).attr("stroke", colour);
  circle.append("title").text(hint);
  return circle;
}

function legend(parent, entries) {
  const items = parent.append("div").attr("class", "legend").selectAll("span").data(entries).join("span");
  items.append("i").style("background", ([, colour]) => colour);
  items.append("span").text(([name]) => name);
}

const caption = (parent, text) => parent.append("figcaption").text(text);
