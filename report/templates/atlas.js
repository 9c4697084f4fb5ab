// Draws the heat maps of `atlas`. Text reaches the page only as text nodes.

const BLUES = ["#f7fbff", "#d6e6f4", "#a9cfe5", "#6aaed6", "#3181bd", "#0b4f94"];
const TWO_WAYS = ["#1c5fa3", "#6aaed6", "#cfe2f1", "#f4f4f4", "#fbd9b9", "#f09b50", "#a8480b"];
const DARK = ["#3181bd", "#0b4f94", "#1c5fa3", "#a8480b"];
const isNumber = (value) => typeof value === "number";
const share = (value) => (value >= 0.995 ? "1.0" : value.toFixed(2).replace("0.", "."));
const digits = (count) => (value) => String(+value.toPrecision(count)).replace("-", "−");
const units = (value) =>
  value >= 1e6 ? ">1M" : value >= 1e4 ? `${Math.round(value / 1e3)}k` : value >= 1e3 ? `${digits(2)(value / 1e3)}k` : `${value}`;
const tiny = (value) =>
  (value && (value < 1e-3 || value >= 1e4) ? value.toExponential(0) : digits(value < 0.01 ? 1 : 2)(value)).replace(/^0\./, ".");
const SHARES = { breaks: [0.5, 0.7, 0.8, 0.9, 0.99], colours: BLUES, text: share, byN: true };
const UNITS = { breaks: [30, 100, 300, 1000, 10000], colours: [...BLUES].reverse(), text: units };
const MOMENTS = { breaks: [1e-4, 1e-3, 0.01, 0.1, 1], colours: BLUES, text: tiny };

// `value` gives a number to colour, a word, or null.
const QUANTITIES = [
  { ...SHARES, name: "PCS", value: (pair, i) => pair.pcs[i],
    meaning: "The share of samples in which the true family has the greater likelihood." },
  { ...SHARES, name: "PCS by AIC", value: (pair, i) => pair.pcs_aic[i],
    meaning: "The share of samples in which the true family has the lower AIC, which charges for each parameter." },
  { ...SHARES, name: "Wrong choice among all", value: (pair, i) => pair.chosen_aic[i], breaks: [0.01, 0.03, 0.1, 0.2, 0.4],
    meaning: "The share of samples in which this rival has the lowest AIC of all the atlas's families." },
  { ...UNITS, name: "Units for 90%, approximated", value: (pair) => pair.units_normal,
    meaning: "The units on test at which the normal approximation reaches a PCS of 0.9." },
  { ...UNITS, name: "Units for 90%, simulated",
    value: (pair) => pair.units_simulated ?? (pair.pcs.at(-1) >= 0.9 ? `≤${atlas.n[0]}` : `>${units(atlas.n.at(-1))}`),
    meaning: "The units on test at which the simulated PCS reaches 0.9, interpolated between the simulated sizes." },
  { name: "Error of the normal approximation", byN: true, colours: TWO_WAYS, breaks: [-0.2, -0.1, -0.05, 0.05, 0.1, 0.2],
    value: (pair, i) => (isNumber(pair.pcs_normal[i]) && isNumber(pair.pcs[i]) ? pair.pcs_normal[i] - pair.pcs[i] : null),
    text: (value) => (value < -0.005 ? "−" : "") + share(Math.abs(value)),
    meaning: "The approximate PCS less the simulated one. Above 0, the approximation promises too much." },
  { ...UNITS, name: "Approximation holds from",
    value: (pair) => pair.normal_from ?? { no: "no", undecided: "open" }[pair.normal_holds.at(-1)] ?? null,
    meaning: "The least simulated size from which the normal approximation holds at every size. Otherwise the cell says how the largest size stands: no, or open for want of replications." },
  { name: "B1 under the wrong family", value: (pair) => pair.b1_ratio, colours: TWO_WAYS, breaks: [0.2, 0.5, 0.9, 1.1, 2, 5], text: tiny,
    meaning: "The closest rival's B1 life, by which 1% fail, over the true one. Above 1, the wrong choice promises too long a life." },
  { ...MOMENTS, name: "AM", value: (pair) => pair.am, meaning: "The mean of T per unit: the divergence of the closest rival from the truth." },
  { ...MOMENTS, name: "AV", value: (pair) => pair.av, meaning: "The variance of T per unit." },
];

const filters = document.getElementById("filters");
const labels = new Map(atlas.families);
const keyOf = (...parts) => JSON.stringify(parts);
const pairs = new Map(atlas.pairs.map((pair) => [keyOf(pair.true, pair.rival, pair.spread, pair.observed), pair]));
const design = (observed) => (observed === 1 ? "All units fail" : `${digits(3)(100 * observed)}% of the units fail`);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function painted(node, colour) {
  Object.assign(node.style, { background: colour, color: DARK.includes(colour) ? "#fff" : "" });
  return node;
}

function mark(pair) {
  const nested = { "true in rival": "⊂", "rival in true": "⊃" }[pair.nested] ?? "";
  return nested + (pair.av === "inf" ? "∞" : pair.av === null ? "?" : "");
}

function cell(pair, quantity, size) {
  if (!pair) return element("td", {});
  // The PCS of a nested pair is settled by the nesting, so its mark stands alone.
  const isSettled = pair.nested && (/^PCS$|simulated/.test(quantity.name) || (pair.nested === "true in rival" && !quantity.byN));
  const value = isSettled ? null : quantity.value(pair, size);
  const text = isNumber(value) ? quantity.text(value) : isSettled || value === "inf" ? "" : (value ?? "–");
  const title = `${labels.get(pair.true)} against ${labels.get(pair.rival)}`;
  const button = element("button", { title, onclick: () => showDetail(pair, title) }, text, element(text ? "sup" : "span", {}, mark(pair)));
  if (isNumber(value)) painted(button, quantity.colours[quantity.breaks.filter((edge) => value >= edge).length]);
  return element("td", {}, button);
}

function heatMap(names, quantity, spread, observed, size) {
  const heading = (name) => element("th", { scope: "col" }, element("span", {}, labels.get(name)));
  const rows = names.map((name) => {
    const some = atlas.families.map(([rival]) => pairs.get(keyOf(name, rival, spread, observed))).find(Boolean);
    const cells = some
      ? names.map((rival) => cell(pairs.get(keyOf(name, rival, spread, observed)), quantity, size))
      : [element("td", { colSpan: names.length, className: "absent" }, "no member with this spread")];
    const isUnmatched = some && Math.abs(some.true_spread / spread - 1) > 1e-3;
    return element("tr", {}, element("th", { scope: "row" }, labels.get(name) + (isUnmatched ? "*" : "")), ...cells);
  });
  const header = element("tr", {}, element("th", {}, "true ↓ rival →"), ...names.map(heading));
  const table = element("table", { className: "map" }, element("thead", {}, header), element("tbody", {}, ...rows));
  return element("section", {}, element("h3", {}, design(observed)), element("div", { className: "scroll" }, table));
}

function showDetail(pair, title) {
  const shown = (value, text = digits(4)) => (isNumber(value) ? text(value) : value === "inf" ? "∞" : (value ?? "–"));
  const facts = {
    "True member": `${pair.parameters} (spread ${pair.true_spread})`,
    "Closest rival": shown(pair.closest),
    "AM, AV": `${shown(pair.am)}, ${shown(pair.av)}`,
    "Units for 90%": `${shown(pair.units_normal)} approximated, ${shown(QUANTITIES[4].value(pair))} simulated`,
    "B1, rival over true": shown(pair.b1_ratio),
  };
  const columns = { PCS: "pcs", "±": "se", Approximation: "pcs_normal", Holds: "normal_holds", "By AIC": "pcs_aic" };
  const row = (tag, texts) => element("tr", {}, ...texts.map((text) => element(tag, {}, text)));
  const rows = atlas.n.map((n, i) =>
    row("td", [n, ...Object.values(columns).map((name) => shown(pair[name][i], (value) => value.toFixed(3))), pair.failed[i]]));
  document.getElementById("detail").replaceChildren(
    element("h3", {}, `${title}. ${design(pair.observed)}`),
    element("dl", {}, ...Object.entries(facts).flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)])),
    element("table", {}, element("thead", {}, row("th", ["Units", ...Object.keys(columns), "Not fitted"])), element("tbody", {}, ...rows)),
    element("p", { className: "soft" }, pair.note ?? ""));
  document.querySelector("dialog").showModal();
}

function draw() {
  const chosen = new FormData(filters), quantity = QUANTITIES[chosen.get("quantity")];
  const names = chosen.getAll("family").map((i) => atlas.families[i][0]);
  const edges = quantity.breaks.map(quantity.text);
  filters.size.disabled = !quantity.byN;
  document.getElementById("meaning").textContent = quantity.meaning;
  document.getElementById("legend").replaceChildren(...quantity.colours.map((colour, i) =>
    painted(element("span", {}, i ? `from ${edges[i - 1]}` : `below ${edges[0]}`), colour)));
  document.getElementById("maps").replaceChildren(...atlas.observed.map((observed) =>
    heatMap(names, quantity, +filters.spread.value, observed, +filters.size.value)));
}

filters.quantity.append(...QUANTITIES.map((quantity, value) => element("option", { value }, quantity.name)));
// The plain likelihood favours a family for having more parameters.
filters.quantity.value = QUANTITIES.findIndex((quantity) => quantity.name === (atlas.by_aic ? "PCS by AIC" : "PCS"));
filters.onchange = draw;
draw();
