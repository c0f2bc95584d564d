// Where and what a candidate is, and the data around it.

const solarMasses = row => `${significant(Number(row.chirp_mass))} M☉`;
const squareDegrees = row => `${d3.format(",.0f")(row.area_90_deg2)} deg²`;

/** Strain in grey, under the waveform that fits it best. */
function fittedStrainFigure(parent, { start_seconds: start, rate_hz: rate, band_hz: band, ...sides }, row) {
  const reach = 1.1 * Math.max(5, d3.max([...sides.h1.strain, ...sides.l1.strain], Math.abs));
  for (const detector of ["h1", "l1"]) {
    const { strain, fit } = sides[detector];
    const x = d3.scaleLinear().domain([start, start + strain.length / rate]);
    const y = d3.scaleLinear().domain([-reach, reach]);
    const { area } = chart(parent, {
      x, y, xLabel: `Time from GPS ${row.window} (s)`, yLabel: "Noise units", height: 165, left: 52,
      title: `${detector.toUpperCase()} whitened strain, ${band.low}–${band.high} Hz`,
    });
    const points = values => values.map((value, i) => [x(start + i / rate), y(value)]);
    curve(area, points(strain), COLOURS.grey, 1);
    curve(area, points(fit), COLOURS[detector], 1.6);
  }
  caption(parent, `Grey is the strain, in standard deviations of the noise. In colour is the ${row.chirp_mass ? "merger" : "wavelet"} that fits best.`);
}

function skyFigure(parent, svg, row) {
  parent.append("div").attr("class", "title").text("Sky position");
  parent.append("img").attr("class", "sky").attr("alt", `The 90% region covers ${squareDegrees(row)}`)
    .attr("src", "data:image/svg+xml," + encodeURIComponent(svg));
  caption(parent, `Credible regions, in right ascension and declination. The map is skymaps/${row.id}.fits.gz.`);
}

function drawSource(parent, { sky, strain }, row) {
  const pair = parent.append("div").attr("class", "pair");
  const [left, right] = [pair.append("figure"), pair.append("figure")];
  fittedStrainFigure(left, strain, row);
  skyFigure(right, sky, row);
}

/** A row in full, since a narrow table leaves columns out. */
function rowFacts(parent, row, rateText) {
  const rounded = (key, digits = 3) => significant(Number(row[key]), digits);
  definitions(parent.append("dl").attr("class", "facts"), [
    row.far && ["False-alarm rate", `${rateText} per year` + (numberIn(row.louder_events) ? `; below ${rounded("far_upper_90")} at 90%` : " at 90%")],
    row.snr_net && ["SNR", `${rounded("snr_net")}: ${rounded("snr_h")} in H1 and ${rounded("snr_l")} in L1`],
    row.area_90_deg2 && ["Chirp mass", row.chirp_mass
      ? `${solarMasses(row)} in the detector frame; ${rounded("chirp_mass_low_90")} to ${rounded("chirp_mass_high_90")} at 90%`
      : "None: the event is not like a merger"],
    row.transients_per_hour_h && ["Other transients", `${rounded("transients_per_hour_h", 2)} an hour in H1 and `
      + `${rounded("transients_per_hour_l", 2)} in L1, within ten minutes`],
    row.transients_per_hour_h && ["Within 10 s", row.data_notes || "No other transient, gap or file boundary"],
    row.caution && ["Caution", `It lies at a ${row.caution}`],
  ].filter(Boolean));
}

/** What was found, in words that make no claim of significance. */
function foundSentence({ summary, candidates: [best] }) {
  if (!best) return `No candidate in ${duration(summary.analysed_seconds)} of data.`;
  const traits = [
    best.snr_net && `SNR ${significant(Number(best.snr_net), 2)}`,
    best.chirp_mass && `a chirp mass of ${solarMasses(best)}`,
  ].filter(Boolean).join(" and ");
  const known = best.catalog_event ? ` (${best.catalog_event})` : "";
  return (summary.candidates === 1 ? "One candidate," : `${summary.candidates} candidates. The best is`)
    + ` at ${best.utc} UTC${known}${traits && `, with ${traits}`}.`;
}
