// The figures about the run as a whole.

/** The least count whose cumulative Poisson probability reaches that of z standard deviations. */
function poissonQuantile(mean, z) {
  if (mean > 500) return Math.round(mean + z * Math.sqrt(mean) + (z * z - 1) / 6);
  const tail = [0.158655, 0.0227501, 0.0013499][Math.abs(z) - 1];
  let count = 0;
  for (let term = Math.exp(-mean), sum = term; sum < (z < 0 ? tail : 1 - tail); sum += term) term *= mean / ++count;
  return count;
}

function inverseFarFigure(parent, { summary, figures: { backgrounds }, fars_per_year: fars, candidates }) {
  if (!backgrounds.length) {
    note(parent, "There is too little data for a single time slide, so no false-alarm rate was measured.");
    return;
  }
  const years = summary.analysed_seconds / YEAR_SECONDS;
  // Noise cannot make more candidates than pass the cuts, so its count levels off.
  const expected = ifar => years * d3.sum(backgrounds, fold => fold.windows * Math.min(1 / ifar, fold.noise_per_year))
    / d3.sum(backgrounds, fold => fold.windows);
  const reach = d3.max(backgrounds, fold => fold.years);
  const ifars = d3.sort(fars.map(far => 1 / far), ifar => -ifar);
  const x = d3.scaleLog().domain([d3.min([...backgrounds.map(fold => 1 / fold.noise_per_year), reach / 30]) / 3, reach * 5]);
  const [first] = x.domain();
  const y = d3.scaleLog().domain([Math.max(1e-6, Math.min(0.1, expected(reach) / 2)),
    2 * Math.max(3, ifars.length, poissonQuantile(expected(first), 3))]);
  const plot = chart(parent, { x, y, xLabel: "Inverse false-alarm rate (years)", yLabel: "Cumulative count", title: "Candidates against noise", height: 330 });
  const grid = d3.range(0, x(reach)).map(x.invert);
  const shades = ["#b4c6dc", "#d0dcea", "#e8eef5"];
  const edge = z => ifar => Math.min(plot.height, y(Math.max(1e-9, poissonQuantile(expected(ifar), z))));
  for (const z of [3, 2, 1]) {
    plot.area.append("path").attr("fill", shades[z - 1]).attr("d", d3.area().x(x).y0(edge(-z)).y1(edge(z))(grid));
  }
  plot.area.append("rect").attr("x", x(reach)).attr("width", plot.width).attr("height", plot.height).attr("fill", "#f0f0f0");
  label(plot.area, "beyond the background", -plot.height + 8, (x(reach) + plot.width) / 2 + 4, "start").attr("transform", "rotate(-90)").attr("opacity", 0.6);
  curve(plot.area, grid.map(ifar => [x(ifar), y(expected(ifar))]), COLOURS.accent).attr("stroke-dasharray", "5 3");
  const steps = ifars.flatMap((ifar, i) => [[x(ifar), y(i + 1)], [x(ifars[i + 1] ?? first), y(i + 1)]]);
  curve(plot.area, steps, COLOURS.ink);
  candidates.filter(row => row.far).slice(0, 100).forEach((row, i) => {
    const at = [x(1 / row.far), y(i + 1)];
    dot(plot.area, at, COLOURS.ink, `GPS ${row.gps} ${row.catalog_event}`);
    if (numberIn(row.louder_events) === 0) {
      plot.area.append("path").attr("d", `M${at}h16m-5,-3l5,3l-5,3`).attr("fill", "none").attr("stroke", COLOURS.ink);
    }
  });
  legend(parent, [["Candidates", COLOURS.ink], ["Expected of noise", COLOURS.accent], ...shades.map((shade, i) => [`${i + 1}σ`, shade])]);
  caption(parent, "The bands are Poisson. An arrow marks a candidate that is louder than every slide: the background can only bound its rate.");
}

function cutFlowFigure(parent, { summary, figures: { cuts } }) {
  const stages = [
    ["sigma_net_cap", `Not too loud: σ_net < ${cuts.max_sigma_net}`],
    ["g_net", `Glitch arm: g_net ≥ ${cuts.min_gnet}`],
    summary.statistic === "ln_lambda" && ["ln_lambda", `ln Λ ≥ ${cuts.min_ln_lambda}`],
    ["specialists", `Either specialist > ${cuts.min_specialist}`],
    cuts.local_asd_seconds > 0 && ["local_asd", `Again with the ASD of ±${cuts.local_asd_seconds} s`],
  ].filter(stage => stage && stage[0] in summary.cut_flow);
  let left = summary.triggers;
  const rows = [[`Clustered triggers: σ_net > ${cuts.trigger.sigma_net}`, left, 0],
    ...stages.map(([status, name]) => [name, left -= summary.cut_flow[status], summary.cut_flow[status]])]
    .map(([name, kept, lost]) => ({ name: name.replace("-", "−"), kept, lost }));
  const x = d3.scaleLinear().domain([0, Math.max(5, summary.triggers)]);
  const y = d3.scaleLinear().domain([rows.length, -0.1]);
  const { area, width } = chart(parent, { x, y, xLabel: "Zero-lag triggers", title: "Cut flow", height: 330, left: 8 });
  rows.forEach(({ name, kept, lost }, i) => {
    const bar = (from, count, colour) => area.append("rect").attr("x", x(from)).attr("width", x(count))
      .attr("y", y(i + 0.48)).attr("height", y(0.36) - y(0)).attr("fill", colour);
    bar(0, kept, COLOURS.accent);
    bar(kept, lost, COLOURS.lost);
    label(area, name, 6, y(i + 0.36), "start");
    label(area, kept + (lost ? ` (−${lost})` : ""), width - 6, y(i + 0.36), "end").attr("class", "title");
  });
  legend(parent, [["Kept", COLOURS.accent], ["Dropped by this cut", COLOURS.lost]]);
  caption(parent, "Slides and injections meet the same cuts. What passes the last is a candidate.");
}

function asdFigure(parent, { summary: { noise }, figures: { asds } }) {
  const hertz = asds.frequencies_hz;
  const inBand = [asds.h1, asds.l1].flatMap(asd => asd.filter((value, i) => value > 0 && hertz[i] >= 20 && hertz[i] <= 800));
  const x = d3.scaleLog().domain(d3.extent(hertz));
  const y = d3.scaleLog().domain([d3.min(inBand) / 2, d3.max(inBand) * 4]);
  const { area } = chart(parent, { x, y, xLabel: "Frequency (Hz)", yLabel: "Strain ASD (1/√Hz)", title: "Noise spectra", left: 72 });
  for (const detector of ["l1", "h1"]) {
    curve(area, asds[detector].map((value, i) => [x(hertz[i]), y(value)]), COLOURS[detector], 1);
  }
  legend(parent, [["H1", COLOURS.h1], ["L1", COLOURS.l1]]);
  caption(parent, `The spectra that whitened the data${asds.blocks > 1 ? `: the median of ${asds.blocks} blocks` : ""}. `
    + `The median σ is ${noise.median_sigma_h1.toFixed(2)} in H1 and ${noise.median_sigma_l1.toFixed(2)} in L1; `
    + "it is near 0 in noise like that which set its scale.");
}

function timelineFigure(parent, { summary, analysed }) {
  const MOST_REASONS = 12;
  const seconds = spans => d3.sum(spans, span => span.end - span.start);
  // Reasons that name a file are grouped by what they say of it.
  const kind = ({ reason }) => /^[HL]1: /.test(reason) ? reason : reason.split(": ").pop();
  const skipped = summary.skipped.filter(span => !span.reason.endsWith("outside the requested span"));
  const reasons = d3.sort(d3.groups(skipped, kind), ([, spans]) => -seconds(spans));
  const rest = reasons.slice(MOST_REASONS).flatMap(([, spans]) => spans);
  const rows = [["Analysed", analysed], ...reasons.slice(0, MOST_REASONS), ...(rest.length ? [["other reasons", rest]] : [])];
  const all = [...summary.segments, ...skipped];
  const [start, end] = [d3.min(all, span => span.start), d3.max(all, span => span.end)];
  const [unit, unitName] = unitOf(end - start);
  const x = d3.scaleLinear().domain([0, (end - start) / unit]);
  const y = d3.scaleLinear().domain([rows.length, 0]);
  const { area, width } = chart(parent, {
    x, y, xLabel: `Time from GPS ${start} (${unitName})`, title: "Analysed and skipped time", height: 66 + 42 * rows.length, left: 8,
  });
  const pixel = gps => x((gps - start) / unit);
  rows.forEach(([name, spans], i) => {
    const outline = spans.map(span => `M${pixel(span.start)},${y(i + 0.52)}h${Math.max(1, pixel(span.end) - pixel(span.start))}v14H${pixel(span.start)}z`);
    area.append("path").attr("d", outline.join("")).attr("fill", i ? COLOURS.lost : COLOURS.accent);
    const room = Math.floor((width - 100) / 6.8);
    label(area, name.length > room ? name.slice(0, room) + "…" : name, 6, y(i + 0.4), "start").append("title").text(name);
    label(area, duration(i ? seconds(spans) : summary.analysed_seconds), width - 6, y(i + 0.4), "end").attr("class", "title");
  });
  caption(parent, "In time that no bar covers, a detector gave no data. A window takes 4 s, so each stretch yields 3 s less "
    + "than its length. summary.json lists every skipped span.");
}

function efficiencyFigure(parent, { efficiency, threshold_per_year: threshold, injections }) {
  const cells = efficiency.filter(cell => cell.mass_low === null);
  const x = d3.scaleLog().domain([d3.min(cells, cell => cell.snr) / 1.2, d3.max(cells, cell => cell.snr) * 1.2]);
  const y = d3.scaleLinear().domain([-0.04, 1.04]);
  const { area } = chart(parent, { x, y, xLabel: "Network SNR", yLabel: "Fraction found", title: "Efficiency" });
  const at = ({ snr, counts }) => [x(snr), y(counts.found / counts.injected)];
  curve(area, cells.map(at), COLOURS.grey);
  for (const cell of cells) {
    const { found, injected } = cell.counts;
    const centre = (found + 0.5) / (injected + 1);
    const error = Math.sqrt(found * (injected - found) / injected + 0.25) / (injected + 1);
    curve(area, [centre - error, centre + error].map(end => [x(cell.snr), y(end)]), COLOURS.accent);
    dot(area, at(cell), COLOURS.accent, `SNR ${cell.snr}: ${found} of ${injected}`);
  }
  caption(parent, `Of ${injections} simulated signals of all masses, those found below ${significant(threshold)} per year, with Wilson’s 68% intervals.`);
}

function volumeFigure(parent, { volume_time: bins }) {
  const shown = bins.filter(bin => !bin.masked);
  if (!shown.length) {
    note(parent, "VT is not shown: no mass bin has enough injections. Run madgrav sensitivity with more.");
    return;
  }
  const x = d3.scaleLinear().domain([0, bins.at(-1).ours.high_mass]);
  const top = d3.max(shown, ({ ours }) => ours.gpc3_years + ours.error_gpc3_years) || 1;
  const y = d3.scaleLinear().domain([0, 1.1 * top]);
  const { area } = chart(parent, { x, y, xLabel: "Source-frame total mass (M☉)", yLabel: "VT (Gpc³ yr)", title: "Sensitive volume-time", left: 76 });
  for (const { ours, lower_bound: isBound } of shown) {
    const [middle, value, error] = [x((ours.low_mass + ours.high_mass) / 2), ours.gpc3_years, ours.error_gpc3_years];
    curve(area, [[x(ours.low_mass), y(value)], [x(ours.high_mass), y(value)]], COLOURS.accent);
    curve(area, [[middle, y(value - error)], [middle, y(value + error)]], COLOURS.accent);
    dot(area, [middle, y(value)], COLOURS.accent, `${significant(value)} ± ${significant(error, 2)}`).attr("fill", isBound ? "#fff" : COLOURS.accent);
  }
  caption(parent, "Errors are Monte Carlo, 1σ. An open point is a lower bound."
    + (shown.length < bins.length ? ` Bins left out for too few injections: ${bins.length - shown.length}.` : ""));
}
