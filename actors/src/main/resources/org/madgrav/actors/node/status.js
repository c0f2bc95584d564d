// Polls the node's API and redraws the page. Everything from the node is set as text.
"use strict";

const POLL_MS = 1000;
const TRACE_SECONDS = 600;
/** The plot of loudness is linear up to about here, and then logarithmic, so that a glitch does not flatten the rest. */
const LINEAR_SIGMA = 3;
const YEAR_SECONDS = 3.1557e7;
const $ = selector => document.querySelector(selector);
let chosenId = null;
let drawnCandidates = "";

function element(name, text = "", className = "") {
  return Object.assign(document.createElement(name), { textContent: text }, className ? { className } : {});
}

const figure = value => Math.abs(value) >= 1e5 ? value.toExponential(2) : String(Number(value.toPrecision(3)));

function duration(seconds) {
  const units = [[YEAR_SECONDS, "years"], [86400, "days"], [3600, "hours"], [60, "minutes"]];
  const [size, unit] = units.find(([length]) => seconds >= 2 * length) ?? [1, "s"];
  return `${figure(size === 1 ? Math.round(seconds) : seconds / size)} ${unit}`;
}

function rate(significance) {
  if (significance.far_per_year === null) return "not measured";
  return significance.is_limit ? `< ${figure(significance.far_upper_90_per_year)}` : figure(significance.far_per_year);
}

function tile(title, value, detail, tone) {
  const box = element("div");
  box.append(element("dt", title), element("dd", value, tone), element("dd", detail, "note"));
  return box;
}

function latencyTile(title, latency) {
  return latency.count === 0
    ? tile(title, "none yet", "")
    : tile(title, `${figure(latency.median)} ms`, `99% within ${figure(latency.p99)} ms`);
}

function setState(text, tone) {
  Object.assign($("#state"), { textContent: text, className: `badge ${tone}` });
}

function drawStatus(status, entries) {
  const { search, background } = status;
  setState(search.state, { searching: "good", waiting: "" }[search.state] ?? "bad");
  $("#position").textContent = `${search.next_gps === null ? "" : `at GPS ${search.next_gps} · `}up for ${duration(status.uptime_seconds)}`;
  $("#version").textContent = `madgrav ${status.madgrav_version}`;
  $("#tiles").replaceChildren(
    ...status.detectors.map(detector => tile(
      detector.name, detector.state,
      detector.silent_seconds === null ? "" : `last frame ${duration(detector.silent_seconds)} ago`,
      detector.state === "observing" ? "good" : "bad")),
    latencyTile("Frame to score", status.window_latency_ms),
    latencyTile("Frame to candidate", status.candidate_latency_ms),
    tile("Background", duration(background.years * YEAR_SECONDS),
      background.seed_years > 0 ? `${duration(background.seed_years * YEAR_SECONDS)} from the ${background.seed_is_simulated ? "simulated " : ""}seed` : ""),
    tile("Candidates", String(status.candidates), status.unsent > 0 ? `${status.unsent} not yet sent` : ""));
  const notices = [
    search.state === "behind" && `The node is ${duration(search.lag_seconds)} behind its frames.`,
    search.state === "refusing" && "Every frame is being refused. The faults below say why.",
    background.statement,
    entries.some(entry => isReplayed(entry.candidate)) && "Some candidates come from replayed data.",
  ];
  $("#notices").replaceChildren(...notices.filter(Boolean).map(text => element("li", text)));
  $("#triggers").textContent = status.triggers.slice(-5).reverse()
    .map(trigger => `${trigger.gps} with loudness ${trigger.sigma_net.toFixed(1)}, ${trigger.status === "candidate" ? "a candidate" : `cut by ${trigger.status}`}`)
    .join("; ") || "none";
  fill("#faults", status.faults.map(fault => row([fault.name, fault.detector, fault.count, fault.meaning, fault.latest])), "Nothing.");
}

const isReplayed = candidate => candidate.channels.some(name => name.includes("REPLAY"));

function row(cells) {
  const line = element("tr");
  for (const cell of cells) line.appendChild(element("td")).append(cell);
  return line;
}

/** A narrow page leaves out the columns whose heads are marked as wide. */
function fill(table, rows, ifEmpty) {
  const heads = $(`${table} thead tr`).cells;
  for (const cell of rows.flatMap(line => [...line.cells])) cell.className = heads[cell.cellIndex].className;
  $(`${table} tbody`).replaceChildren(...(rows.length > 0 ? rows : [row([ifEmpty])]));
}

function drawCandidates(entries) {
  // Redrawn only on a change, so that focus and selections stay.
  const signature = JSON.stringify([entries, chosenId, innerWidth]);
  if (signature === drawnCandidates) return;
  drawnCandidates = signature;
  const superseded = new Set(entries.flatMap(entry => entry.candidate.supersedes));
  const shown = (entries.find(entry => entry.candidate.id === chosenId) ?? entries[0])?.candidate;
  fill("#candidates", entries.map(({ candidate, review, reviewable, follow_up: followUp }) => {
    const button = element("button", candidate.id);
    button.onclick = () => { chosenId = candidate.id; drawCandidates(entries); };
    const isDetection = (review ?? candidate).significance.is_detection;
    const notes = [isDetection && "detection", superseded.has(candidate.id) && "superseded", isReplayed(candidate) && "replayed"];
    const line = row([
      button, candidate.utc, rate(candidate.significance), review ? rate(review.significance) : reviewable ? "pending" : "none: the method changed",
      followUp?.source?.chirp_mass ? figure(followUp.source.chirp_mass.median) : "–", followUp?.source?.area_90_deg2.toFixed(0) ?? "–",
      candidate.ln_lambda?.toFixed(2) ?? "–", candidate.sigma_net.toFixed(2), candidate.coherence.toFixed(3), notes.filter(Boolean).join(", "),
    ]);
    line.classList.toggle("shown", candidate === shown);
    line.classList.toggle("detection", isDetection);
    return line;
  }), "None yet.");
  $("#picture").hidden = !shown;
  if (shown) {
    const image = $("#picture img");
    // The picture is written just after the candidate.
    image.onerror = () => { drawnCandidates = ""; };
    image.src = `api/candidates/${shown.id}.png`;
    $("#picture figcaption").textContent = `${shown.id}, at GPS ${shown.gpstime.toFixed(3)} and about ${Math.round(shown.central_freq)} Hz. ${shown.significance.statement}`;
  }
  drawFollowUp(entries.find(entry => entry.candidate === shown)?.follow_up);
}

/** With a viewBox, a plot shrinks with the page until it is drawn again. */
function sized(selector) {
  const svg = $(selector);
  const { width, height } = svg.getBoundingClientRect();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { svg, width, height };
}

function drawFollowUp(followUp) {
  const { id, source, data } = followUp ?? {};
  $("#source").hidden = !source;
  $("#surroundings").textContent = !data ? "" : `Lately ${figure(data.transients_per_hour_h)} other transients an hour in H1, and `
    + `${figure(data.transients_per_hour_l)} in L1. In the 10 s before it: ${data.notes.join("; ") || "no transient or gap"}.`;
  if (!source) return;
  const mass = source.chirp_mass;
  $("#sky").src = `api/candidates/${id}.svg`;
  $("#fits").href = `api/candidates/${id}.fits.gz`;
  $("#strain + figcaption").textContent = "Whitened strain, under " + (mass
    ? `the merger that fits best. The detector-frame chirp mass is ${figure(mass.median)} M☉: ${figure(mass.low_90)} to ${figure(mass.high_90)} at 90%.`
    : "the wavelet that fits best. The event is not like a merger.");
  get(`candidates/${id}/follow-up`).then(whole => $("#sky").src.endsWith(`${id}.svg`) && drawStrain(whole.strain), () => { drawnCandidates = ""; });
}

function drawStrain(sides) {
  const { svg, width, height } = sized("#strain");
  const reach = Math.max(4, ...[...sides.h1.strain, ...sides.l1.strain].map(Math.abs));
  const count = sides.h1.strain.length;
  const half = (height - 20) / 4;
  const line = (values, middle, style) => shape("path", {
    class: style, d: "M" + values.map((value, i) => `${(width * i / count).toFixed(1)},${(middle - half * value / reach).toFixed(1)}`).join("L"),
  });
  svg.replaceChildren(
    ...["h1", "l1"].flatMap((name, i) => [
      line(sides[name].strain, half * (1 + 2 * i), "strain"),
      line(sides[name].fit, half * (1 + 2 * i), name),
      shape("text", { x: 0, y: 12 + 2 * i * half }, name.toUpperCase()),
    ]),
    shape("text", { x: width, y: height - 4, "text-anchor": "end" }, `${(count / sides.rate_hz).toFixed(1)} s, ${sides.band_hz.low}–${sides.band_hz.high} Hz`));
}

function shape(name, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.textContent = text;
  return made;
}

function drawTraces(all, threshold, entries) {
  const { svg, width, height } = sized("#traces");
  if (all.length === 0) return svg.replaceChildren(shape("text", { x: 0, y: 20 }, "No window has been scored yet."));
  const last = all.at(-1).gps;
  const windows = all.filter(window => window.gps >= last - TRACE_SECONDS);
  const span = Math.max(60, last - windows[0].gps);
  const values = windows.flatMap(window => [window.sigma_h, window.sigma_l, window.sigma_net]);
  const low = Math.floor(Math.min(-2, ...values));
  const high = 1.1 * Math.max(threshold + 1, ...values);
  const scaled = sigma => Math.asinh(sigma / LINEAR_SIGMA);
  const x = gps => (36 + (width - 46) * (1 - (last - gps) / span)).toFixed(1);
  const y = sigma => (8 + (height - 32) * (scaled(high) - scaled(sigma)) / (scaled(high) - scaled(low))).toFixed(1);
  const level = (sigma, style) => shape("path", { class: style, d: `M${x(last - span)},${y(sigma)}H${x(last)}` });
  const parts = [];
  const levels = high > 300 ? [0, 10, 100, 1e3, 1e4, 1e5, 1e6] : [-2, 0, 2, 5, 10, 20, 50, 100, 200];
  for (const sigma of levels.filter(sigma => sigma <= high)) {
    parts.push(level(sigma, "grid"), shape("text", { x: 30, y: y(sigma), dy: 4, "text-anchor": "end" }, sigma < 1e4 ? sigma : `1e${Math.log10(sigma)}`));
  }
  const tick = [10, 30, 60, 120, 300].find(seconds => width * seconds / span > 120) ?? TRACE_SECONDS;
  for (let ago = 0; ago <= span; ago += tick) {
    parts.push(shape("text", { x: x(last - ago), y: height - 6, "text-anchor": ago === 0 ? "end" : "middle" }, ago === 0 ? `GPS ${last}` : `−${ago} s`));
  }
  parts.push(level(threshold, "threshold"));
  for (const [key, style] of [["sigma_h", "h1"], ["sigma_l", "l1"], ["sigma_net", "net"]]) {
    const d = windows.map((window, i) => `${windows[i - 1]?.gps === window.gps - 1 ? "L" : "M"}${x(window.gps)},${y(window[key])}`).join("");
    parts.push(shape("path", { class: style, d }));
  }
  for (const { candidate } of entries.filter(entry => entry.candidate.gps >= windows[0].gps && entry.candidate.gps <= last)) {
    parts.push(shape("circle", { cx: x(candidate.gps), cy: y(candidate.sigma_net), r: 4 }));
  }
  svg.replaceChildren(...parts);
}

async function get(name) {
  const reply = await fetch(`api/${name}`, { signal: AbortSignal.timeout(5 * POLL_MS) });
  if (!reply.ok) throw new Error(`status ${reply.status}`);
  return reply.json();
}

async function poll() {
  setTimeout(() => answers.finally(poll), POLL_MS);
  const answers = Promise.all(["status", "windows", "candidates"].map(get)).catch(() => null);
  const [status, scores, listed] = await answers ?? [];
  if (!status) {
    setState("no answer", "bad");
    $("#notices").replaceChildren(element("li", "The node does not answer. What is shown is old."));
    return;
  }
  drawStatus(status, listed.candidates);
  drawTraces(scores.windows, status.trigger_sigma_net, listed.candidates);
  drawCandidates(listed.candidates);
}

poll();
