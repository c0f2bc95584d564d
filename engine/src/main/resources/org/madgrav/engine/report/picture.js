// One window in both detectors: spectrograms, whitened strain, and any autoencoder's residual.

/** Noise seldom passes this normalised energy, so a quiet window looks quiet. */
const LEAST_ENERGY_SCALE = 20;
const STRAIN_SECONDS = 0.4;

function bitmap(columns, rows, colourAt) {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  const pixels = new ImageData(columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const { r, g, b } = d3.rgb(colourAt(row, column));
      pixels.data.set([r, g, b, 255], 4 * ((rows - 1 - row) * columns + column));
    }
  }
  canvas.getContext("2d").putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

function paste(parent, url, width, height) {
  parent.append("image").attr("href", url).attr("width", width).attr("height", height).attr("preserveAspectRatio", "none");
}

function timeFrequencyMap(parent, image, { gps, centre, title, quantity, top, colours, height }) {
  const plot = chart(parent, {
    x: d3.scaleLinear().domain([centre - 0.5, centre + 0.5]), xLabel: `Time from GPS ${gps} (s)`,
    y: d3.scaleLog().domain([image.band_hz.low, image.band_hz.high]), yLabel: "Frequency (Hz)",
    title, height, left: 52, right: 70, grid: false,
  });
  const levels = atob(image.levels);
  const value = (row, column) => image.max * (levels.charCodeAt(row * image.columns + column) / 255) ** 2;
  paste(plot.area, bitmap(image.columns, image.rows, (row, column) => colours(value(row, column) / top)), plot.width, plot.height);
  const bar = plot.frame.append("g").attr("transform", `translate(${plot.width + 7},0)`);
  paste(bar, bitmap(1, 64, row => colours(row / 63)), 9, plot.height);
  bar.append("g").attr("transform", "translate(9,0)")
    .call(d3.axisRight(d3.scaleLinear([0, top], [plot.height, 0])).ticks(4).tickSize(3).tickFormat(top < 1e4 ? significantTick : d3.format("~s")))
    .attr("font-family", null).select(".domain").remove();
  label(bar, quantity, -plot.height / 2, 59).attr("transform", "rotate(-90)");
}

const significantTick = value => significant(value, 2);

/** Both detectors side by side, on one colour scale. */
function mapPair(parent, picture, kind, leastTop, title, options, gpsL1 = picture.gps) {
  const top = Math.max(leastTop, picture.h1[kind].max, picture.l1[kind].max);
  const pair = parent.append("div").attr("class", "pair");
  const places = { h1: pair.append("figure"), l1: pair.append("figure") };
  for (const [detector, place] of Object.entries(places)) {
    const side = picture[detector];
    timeFrequencyMap(place, side[kind], { gps: detector === "l1" ? gpsL1 : picture.gps, centre: picture.centre_seconds, top, title: `${detector.toUpperCase()} ${title(side)}`, ...options });
  }
}

function strainOverlay(parent, picture) {
  const first = picture.centre_seconds - 0.5;
  const start = Math.max(first, Math.min(first + 1 - STRAIN_SECONDS, picture.peak_seconds - 0.65 * STRAIN_SECONDS));
  const x = d3.scaleLinear().domain([start, start + STRAIN_SECONDS]);
  const reach = 1.1 * Math.max(4, d3.max([...picture.h1.strain, ...picture.l1.strain], Math.abs));
  const y = d3.scaleLinear().domain([-reach, reach]);
  const { low, high } = picture.strain_band_hz;
  const { area } = chart(parent, {
    x, y, xLabel: `Time from GPS ${picture.gps} (s)`, yLabel: "Noise units", title: `Whitened strain, ${low}–${high} Hz`,
    height: 200, left: 52,
  });
  const trace = (strain, lag, sign) => strain.map((value, i) => [x(first + i / strain.length - lag), y(sign * value)]);
  curve(area, trace(picture.l1.strain, picture.lag_seconds, picture.inverted ? -1 : 1), COLOURS.l1);
  curve(area, trace(picture.h1.strain, 0, 1), COLOURS.h1);
  const shift = d3.format("+.1f")(-1000 * picture.lag_seconds);
  legend(parent, [["H1", COLOURS.h1], [`L1, shifted by ${shift} ms${picture.inverted ? " and inverted" : ""} to match H1 best`, COLOURS.l1]]);
}

function spectrograms(parent, picture, gpsL1) {
  mapPair(parent, picture, "energy", LEAST_ENERGY_SCALE, side => `spectrogram, Q = ${significant(side.q, 2)}`,
    { quantity: "Normalised energy", colours: d3.interpolateViridis, height: 270 }, gpsL1);
}

/** A candidate that was followed up has a drawing of its source. */
function drawPicture(parent, picture, drawing, row) {
  spectrograms(parent, picture);
  if (drawing) drawSource(parent, drawing, row);
  else strainOverlay(parent.append("figure"), picture);
  if (!picture.h1.residual) return;
  mapPair(parent, picture, "residual", 0, () => "autoencoder residual",
    { quantity: "Squared error", colours: d3.interpolateMagma, height: 220 });
  note(parent, "The residual is what the autoencoder fails to reproduce of its tile, whose rows are evenly spaced in "
    + "frequency. Its mean over the tile, standardised on noise, is σ.");
}
