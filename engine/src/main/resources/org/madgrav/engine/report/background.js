// What limits the search: the loudest slid events, and each detector's transients.

function slidPictures(parent, { gps_l1: gpsL1, picture }, row) {
  parent.append("h3").text(`H1 at GPS ${row.gps_h}, slid against L1 at ${row.gps_l}`);
  spectrograms(parent, picture, gpsL1);
}

function transientRateFigure(parent, { start_gps: start, bin_seconds: width, searched_seconds: searched, ...counts }) {
  const [unit, unitName] = unitOf(width * searched.length);
  const rates = detector => counts[detector].map((count, i) => searched[i] ? 3600 * count / searched[i] : NaN);
  const x = d3.scaleLinear().domain([0, width * searched.length / unit]);
  const y = d3.scaleLinear().domain([0, 1.1 * Math.max(10, d3.max([...rates("h1"), ...rates("l1")]))]);
  const { area } = chart(parent, { x, y, xLabel: `Time from GPS ${start} (${unitName})`, yLabel: "Per hour", title: "Loud transients", height: 230 });
  for (const detector of ["l1", "h1"]) {
    curve(area, rates(detector).flatMap((rate, i) => [i, i + 1].map(edge => [x(edge * width / unit), y(rate)])), COLOURS[detector], 1.6);
  }
  legend(parent, ["h1", "l1"].map(detector => [`${detector.toUpperCase()}: ${d3.sum(counts[detector])}`, COLOURS[detector]]));
  caption(parent, `The rate in bins of ${duration(width)}. Most are glitches, but a loud signal counts too. transients.csv lists them.`);
}
