// Numbers as words, and tables. Whatever came from the run is set with .text(), so it stays text.

const YEAR_SECONDS = 3.1557e7;

const power = exponent => "10" + [...String(exponent)].map(c => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(c)]).join("");

function significant(value, digits = 3) {
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e").map(Number);
  if (exponent > -4 && exponent < 5) return String(Number(value.toPrecision(digits)));
  return (mantissa === 1 ? "" : mantissa + "×") + power(exponent);
}

/** The largest unit of which there are at least two. */
function unitOf(seconds) {
  const units = [[YEAR_SECONDS, "years"], [86400, "days"], [3600, "hours"], [60, "minutes"]];
  return units.find(([size]) => seconds >= 2 * size) ?? [1, "s"];
}

function duration(seconds) {
  const [size, name] = unitOf(seconds);
  return `${significant(seconds / size)} ${name}`;
}

/** An empty cell was not measured. */
const numberIn = cell => cell ? Number(cell) : NaN;

function definitions(parent, pairs) {
  const entries = parent.selectAll("div").data(pairs).join("div");
  entries.append("dt").text(([name]) => name);
  entries.append("dd").text(([, value]) => value);
}

const note = (parent, text) => parent.append("p").attr("class", "note").text(text);

/** Each column has a name with an optional subscript, a text for each row, and a value to sort by. Returns the rows. */
function sortableTable(parent, columns, data) {
  const table = parent.append("div").attr("class", "scroll").append("table").datum(columns);
  const heads = table.append("thead").append("tr").selectAll("th").data(columns).join("th").attr("scope", "col");
  const rows = table.append("tbody").selectAll("tr").data(data).join("tr");
  rows.selectAll("td").data(row => columns.map(column => column.text(row))).join("td").text(text => text);
  const buttons = heads.append("button").attr("title", column => column.hint).text(column => column.name);
  buttons.filter(column => column.sub).append("sub").text(column => column.sub);
  buttons.on("click", function (event, column) {
    const rising = this.parentNode.getAttribute("aria-sort") !== "ascending";
    heads.attr("aria-sort", other => other === column ? (rising ? "ascending" : "descending") : null);
    const order = rising ? d3.ascending : d3.descending;
    const blank = row => column.value(row) === "" || Number.isNaN(column.value(row));
    table.selectAll("tbody tr").sort((a, b) => blank(a) - blank(b) || order(column.value(a), column.value(b)));
  });
  return rows;
}

/** Leaves out columns, the least needed first, until the table fits. A number cut off at the edge would read as another. */
function fitColumns(table, columns) {
  const show = (column, shown) => d3.select(table).selectAll(`tr > :nth-child(${columns.indexOf(column) + 1})`).attr("hidden", shown ? null : "");
  columns.forEach(column => show(column, true));
  for (const column of d3.sort(columns.slice(1), column => column.need ?? 0, column => -columns.indexOf(column))) {
    if (table.offsetWidth <= table.parentNode.clientWidth) return;
    show(column, false);
  }
}
