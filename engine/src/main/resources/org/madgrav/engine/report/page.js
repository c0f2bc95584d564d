// Fills the page from the run's data.

const run = JSON.parse(document.getElementById("data").textContent);
const { summary, figures, sensitivity } = run;
const { details } = figures;
const pictures = new Map(figures.pictures.map(picture => [String(picture.gps), picture]));
const place = id => d3.select("#" + id);
const emptied = id => place(id).html("");
let shownSlid = details?.slid[0];
let shown = [...run.candidates, ...run.dropped].find(row => pictures.has(row.window));

function fillHeader() {
  const reach = d3.max(figures.backgrounds, fold => fold.years) ?? 0;
  const deepEnough = reach * summary.threshold_per_year > 1;
  const threshold = significant(summary.threshold_per_year);
  place("span").text(`from ${run.start_utc} to ${run.end_utc} UTC`);
  place("simulated").attr("hidden", figures.simulated ? null : "");
  // A warning that voids the results must not stand below them.
  const lines = [foundSentence(run), summary.verdict];
  const [found, verdict] = summary.verdict.startsWith("Warning") ? lines.reverse() : lines;
  place("found").text(found);
  place("verdict").text(verdict);
  definitions(place("headline"), [
    ["Analysed", duration(summary.analysed_seconds)],
    [`Background, ${summary.slides} slides`, duration(summary.background_years * YEAR_SECONDS)],
    ["Lowest measurable FAR", reach ? `${significant(1 / reach)} / yr` : "none"],
    ["Candidates", `${summary.candidates} of ${summary.triggers} triggers`],
    [`Detections, FAR < ${threshold} / yr`, deepEnough ? summary.detections : "not measurable"],
  ]);
  const isDoubtful = text => /^The background is borrowed from .*simulated/.test(text);
  const grave = [
    ...summary.notes.filter(isDoubtful),
    !deepEnough && `This background cannot show a rate as low as ${threshold} per year, however loud a candidate is. `
      + "Search more data, or use --background with a longer run.",
    summary.failed_blocks.length && `Blocks of data that could not be analysed: ${summary.failed_blocks.length}. The timeline says why.`,
  ].filter(Boolean);
  const notes = summary.notes.filter(text => !text.startsWith("The strain is simulated") && !isDoubtful(text));
  place("caveats").selectAll("li").data([...grave, ...notes]).join("li")
    .classed("grave", (text, i) => i < grave.length).text(text => text);
}

const words = (key, name) => ({ key, name, text: row => row[key], value: row => row[key] });
const numbers = (key, name, sub, hint, format) => ({
  key, name, sub, hint, text: row => row[key] ? format(Number(row[key]), row) : "", value: row => numberIn(row[key]),
});
const fixed = digits => d3.format(`.${digits}f`);
const rate = (far, row) => numberIn(row.louder_events) === 0 ? `< ${significant(Number(row.far_upper_90))}` : significant(far);

/** A column of greater need stays longer in a narrow table. */
const needed = (need, column) => ({ ...column, need });
const sigmas = [
  numbers("sigma_h", "σ", "H", "H1’s loudness, which is not a significance", fixed(2)),
  numbers("sigma_l", "σ", "L", "L1’s loudness, which is not a significance", fixed(2)),
];
const wavelet = [
  needed(1, numbers("snr_h", "SNR", "H", "Of the fitted wavelet in H1", fixed(1))),
  needed(1, numbers("snr_l", "SNR", "L", "Of the fitted wavelet in L1", fixed(1))),
  numbers("frequency_hz", "Hz", "", "The wavelet’s central frequency", fixed(0)),
];
const lnLambda = needed(2, numbers("ln_lambda", "ln Λ", "", "The rank: a log likelihood ratio", fixed(2)));
const COLUMNS = [
  numbers("gps", "GPS", "", "The event’s time in H1 or, in the paper profile, the centre of the window", (gps, row) => row.gps),
  needed(2, words("utc", "UTC")),
  needed(3, words("catalog_event", "Catalogue")),
  needed(9, numbers("far", "FAR / yr", "", "False-alarm rate", rate)),
  needed(3, numbers("far_paper", "FAR / yr", "paper", "The paper’s calibrated rate",
    (far, row) => far ? significant(far) : `< ${significant(Number(row.far_paper_upper_90))}`)),
  needed(3, numbers("p_astro", "p", "astro", "Probability of astrophysical origin", fixed(2))),
  needed(5, numbers("snr_net", "SNR", "", "Of the fitted wavelet in both detectors", fixed(1))),
  needed(4, numbers("chirp_mass", "ℳ / M☉", "", "Detector-frame chirp mass", mass => significant(mass))),
  needed(3, numbers("area_90_deg2", "Sky / deg²", "", "The area of the 90% region", fixed(0))),
  lnLambda,
  needed(1, numbers("sigma_net", "σ", "net", "The network’s loudness, which is not a significance", fixed(2))),
  ...sigmas,
  numbers("coherence", "C", "", "Coherence", fixed(2)),
  ...wavelet,
  numbers("s_hm", "s", "HM", "High-mass specialist", fixed(2)),
  numbers("s_lm", "s", "LM", "Low-mass specialist", fixed(2)),
];
const SLID_COLUMNS = [
  numbers("gps_h", "GPS", "H", "The time in H1", (gps, row) => row.gps_h),
  needed(9, numbers("gps_l", "GPS", "L", "The time in L1", (gps, row) => row.gps_l)),
  needed(8, numbers("far", "FAR / yr", "", "The rate of slid events at least as loud", far => significant(far))),
  lnLambda,
  ...wavelet,
  ...sigmas,
  needed(3, numbers("rows_with_h", "Rows", "H", "How many of these rows share its time in H1", fixed(0))),
  needed(3, numbers("rows_with_l", "Rows", "L", "How many of these rows share its time in L1", fixed(0))),
  { ...needed(3, words("near_candidate", "At a candidate")), text: row => row.near_candidate === "true" ? "yes" : "" },
];

const filled = (columns, rows) => columns.filter(column => rows.some(row => row[column.key]));

function makeChoosable(rows, choose) {
  rows.classed("pictured", true).attr("tabindex", 0)
    .on("click", (event, row) => choose(row))
    .on("keydown", (event, row) => event.key === "Enter" && choose(row));
}

/** Keeps the page from scrolling while the old picture is gone. */
function redraw(parent, draw) {
  parent.style("min-height", parent.node().clientHeight + "px");
  draw(parent.html(""));
  parent.style("min-height", null);
}

function triggerTable(parent, columns, rows) {
  const all = sortableTable(parent, filled(columns, rows), rows)
    .classed("detection", row => numberIn(row.far) < summary.threshold_per_year);
  makeChoosable(all.filter(row => pictures.has(row.window)), row => {
    shown = row;
    fillPicture();
  });
}

function fillTables() {
  if (run.candidates.length) {
    const unpictured = run.candidates.some(row => !pictures.has(row.window));
    triggerTable(place("candidates"), COLUMNS, run.candidates);
    note(place("candidates"), [
      `Ranked on ${summary.statistic === "ln_lambda" ? "ln Λ" : "σ_net"}.`,
      "“<” is a 90% upper limit, given where no slide is louder.",
      summary.detections && "Detections are bold.",
      figures.catalog_checked ? "The catalogue was consulted only after ranking." : "No catalogue was consulted.",
      run.candidates.length < summary.candidates && `These are the first ${run.candidates.length}; candidates.csv has all.`,
      unpictured ? `Only the first ${pictures.size} have pictures; report.pictures sets how many.` : "Choose a row to see it.",
    ].filter(Boolean).join(" "));
  } else {
    note(place("candidates"), summary.triggers ? "No trigger passed the cuts." : "No window triggered.");
  }
  if (run.dropped.length) {
    const folded = place("dropped").append("details").property("open", !run.candidates.length).on("toggle", fitTables);
    folded.append("summary").text("The loudest triggers that a cut dropped");
    triggerTable(folded, [...COLUMNS, needed(9, words("status", "Dropped by"))], run.dropped);
  }
}

function fillPicture() {
  d3.selectAll("#candidates tr.pictured, #dropped tr.pictured").classed("shown", row => row === shown);
  if (shown) {
    const what = shown.status === "candidate" ? "Candidate" : `Trigger dropped by ${shown.status},`;
    const event = shown.catalog_event ? `: ${shown.catalog_event} (${shown.catalog})` : "";
    redraw(place("picture"), parent => {
      parent.append("h3").text(`${what} at ${shown.utc} UTC${event}`);
      rowFacts(parent, shown, shown.far && rate(Number(shown.far), shown));
      drawPicture(parent, pictures.get(shown.window), details?.drawings[shown.window], shown);
    });
  }
}

const slidPictureOf = row => details.slid.find(slid => `${slid.picture.gps} ${slid.gps_l1}` === `${row.window_h} ${row.window_l}`);

function fillBackground() {
  const parent = place("background");
  if (!details?.background.length) {
    note(parent, details ? "This run’s own slides have no event to list." : "Run the search again to list it.");
    return;
  }
  makeChoosable(sortableTable(parent, filled(SLID_COLUMNS, details.background), details.background).filter(slidPictureOf), row => {
    shownSlid = slidPictureOf(row);
    fillSlidPicture();
  });
  note(parent, "These chance pairs of H1 with a shifted L1 set the lowest rates. A time that many rows share is one glitch, which --vetoes-h1 "
    + "or --vetoes-l1 can remove. Veto by what is known of the detector: removing whatever is loud here, and only that, makes the rates too low. "
    + "Underlined rows have pictures.");
}

function fillSlidPicture() {
  const rows = d3.selectAll("#background tr.pictured").classed("shown", row => slidPictureOf(row) === shownSlid);
  if (shownSlid) redraw(place("slid-picture"), parent => slidPictures(parent, shownSlid, rows.filter(".shown").datum()));
}

function fitTables() {
  d3.selectAll("table").each((columns, i, tables) => fitColumns(tables[i], columns));
}

function fillSensitivity(parent) {
  if (!sensitivity) {
    note(parent, "Not measured. Run madgrav sensitivity on this folder to add efficiency, VT and p_astro.");
    return;
  }
  const pair = parent.append("div").attr("class", "pair");
  const [left, right] = [pair.append("figure"), pair.append("figure")];
  efficiencyFigure(left, sensitivity);
  volumeFigure(right, sensitivity);
  const known = sensitivity.known_events;
  if (known) {
    note(parent, `Of ${known.comparable} comparable known events, ${known.found} were found and `
      + `${known.predicted.toFixed(1)} ± ${known.scatter.toFixed(1)} predicted.`);
  }
  sensitivity.notes.forEach(text => note(parent, text));
}

function fillProvenance() {
  const { provenance } = summary;
  const inputs = Object.entries(provenance.input_sha256);
  definitions(place("provenance"), [
    ["Program", `madgrav ${provenance.madgrav_version} on Java ${provenance.java_version}`],
    ["Profile", summary.profile],
    ["Device", provenance.device],
    ["Model", `SHA-256 ${provenance.model_sha256}`],
    ["Scores", provenance.scores],
  ]);
  place("inputs").append("summary").text(`${inputs.length} input files, with their SHA-256`);
  place("inputs").append("pre").text(inputs.map(([path, hash]) => `${hash}  ${path}`).join("\n"));
  place("settings").text(run.settings);
}

let drawnWidth;

function drawFigures() {
  if (drawnWidth !== document.body.clientWidth) {
    drawnWidth = document.body.clientWidth;
    fitTables();
    fillPicture();
    fillSlidPicture();
    inverseFarFigure(emptied("ifar"), run);
    cutFlowFigure(emptied("cut-flow"), run);
    fillSensitivity(emptied("sensitivity"));
    asdFigure(emptied("asds"), run);
    if (details) transientRateFigure(emptied("transients"), details.transients);
    timelineFigure(emptied("timeline"), run);
  }
}

fillHeader();
fillTables();
fillBackground();
fillProvenance();
drawFigures();
addEventListener("resize", drawFigures);
