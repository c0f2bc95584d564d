// Fills the page from the run's data.

const run = JSON.parse(document.getElementById("data").textContent);
const { summary, figures, sensitivity } = run;
const pictures = new Map(figures.pictures.map(picture => [String(picture.gps), picture]));
const place = id => d3.select("#" + id);
const emptied = id => place(id).html("");
let shown = [...run.candidates, ...run.dropped].find(row => pictures.has(row.window));

function fillHeader() {
  const reach = d3.max(figures.backgrounds, fold => fold.years) ?? 0;
  const deepEnough = reach * summary.threshold_per_year > 1;
  const threshold = significant(summary.threshold_per_year);
  place("span").text(`from ${run.start_utc} to ${run.end_utc} UTC`);
  place("simulated").attr("hidden", figures.simulated ? null : "");
  place("verdict").text(summary.verdict);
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

const COLUMNS = [
  numbers("gps", "GPS", "", "The event’s time in H1 or, in the paper profile, the centre of the window", (gps, row) => row.gps),
  words("utc", "UTC"),
  words("catalog_event", "Catalogue"),
  numbers("far", "FAR / yr", "", "False-alarm rate", rate),
  numbers("far_paper", "FAR / yr", "paper", "The paper’s calibrated rate",
    (far, row) => far ? significant(far) : `< ${significant(Number(row.far_paper_upper_90))}`),
  numbers("p_astro", "p", "astro", "Probability of astrophysical origin", fixed(2)),
  numbers("ln_lambda", "ln Λ", "", "Log likelihood ratio", fixed(2)),
  numbers("sigma_net", "σ", "net", "Network anomaly score", fixed(2)),
  numbers("sigma_h", "σ", "H", "H1’s anomaly score", fixed(2)),
  numbers("sigma_l", "σ", "L", "L1’s anomaly score", fixed(2)),
  numbers("coherence", "C", "", "Coherence", fixed(2)),
  numbers("snr_h", "SNR", "H", "Of the fitted chirplet in H1", fixed(1)),
  numbers("snr_l", "SNR", "L", "Of the fitted chirplet in L1", fixed(1)),
  numbers("frequency_hz", "Hz", "", "The chirplet’s central frequency", fixed(0)),
  numbers("s_hm", "s", "HM", "High-mass specialist", fixed(2)),
  numbers("s_lm", "s", "LM", "Low-mass specialist", fixed(2)),
];

function triggerTable(parent, columns, rows) {
  const choose = (event, row) => {
    shown = row;
    fillPicture();
  };
  sortableTable(parent, columns.filter(column => rows.some(row => row[column.key])), rows)
    .classed("detection", row => numberIn(row.far) < summary.threshold_per_year)
    .filter(row => pictures.has(row.window)).classed("pictured", true).attr("tabindex", 0)
    .on("click", choose)
    .on("keydown", (event, row) => event.key === "Enter" && choose(event, row));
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
    const details = place("dropped").append("details").property("open", !run.candidates.length);
    details.append("summary").text("The loudest triggers that a cut dropped");
    triggerTable(details, [...COLUMNS, words("status", "Dropped by")], run.dropped);
  }
}

function fillPicture() {
  d3.selectAll("tr.pictured").classed("shown", row => row === shown);
  if (shown) {
    const what = shown.status === "candidate" ? "Candidate" : `Trigger dropped by ${shown.status},`;
    const event = shown.catalog_event ? `: ${shown.catalog_event} (${shown.catalog})` : "";
    const parent = place("picture");
    // Keeps the page from scrolling while the old picture is gone.
    parent.style("min-height", parent.node().clientHeight + "px");
    drawPicture(parent.html(""), pictures.get(shown.window), `${what} at ${shown.utc} UTC${event}`);
    parent.style("min-height", null);
  }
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
    fillPicture();
    inverseFarFigure(emptied("ifar"), run);
    cutFlowFigure(emptied("cut-flow"), run);
    fillSensitivity(emptied("sensitivity"));
    asdFigure(emptied("asds"), run);
    timelineFigure(emptied("timeline"), run);
  }
}

fillHeader();
fillTables();
fillProvenance();
drawFigures();
addEventListener("resize", drawFigures);
