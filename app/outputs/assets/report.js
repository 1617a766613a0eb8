"use strict";
// Users' text enters the page through textContent alone.
const data = JSON.parse(document.getElementById("data").textContent);
const explanations = new Map(data.explanations.map((each) => [each.gene, each]));
const panel = document.getElementById("explanation");
let network = null;

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function addShares(title, rows, label, score) {
  if (!rows.length || !score) return;
  add(panel, "h4", title);
  for (const row of rows) {
    const percent = (100 * row.share) / score;
    const bar = add(panel, "div");
    bar.className = "share";
    bar.style.setProperty("--share", `${Math.max(0, percent)}%`);
    add(bar, "span", label(row));
    add(bar, "span", `${percent.toFixed(1)}%`);
  }
}

function explain(gene) {
  const found = explanations.get(gene);
  if (!found) return;
  panel.replaceChildren();
  add(panel, "h3", found.symbol);
  add(panel, "p", found.summary);
  addShares("Where the score comes from", found.shares, (row) => row.source, found.score);
  addShares("Seeds behind it", found.seeds, (row) => row.seed, found.score);
  addShares("Terms behind it", found.terms, (row) => row.name, found.score);
  if (found.paths.length) add(panel, "h4", "Strongest paths from seeds");
  for (const path of found.paths) add(panel, "div", path.join(" → "));
  for (const row of document.querySelectorAll("tr[data-gene]")) {
    row.classList.toggle("chosen", row.dataset.gene === gene);
  }
  if (!network) return;
  network.elements().removeClass("chosen");
  const node = network.nodes().filter((each) => each.data("gene") === gene);
  node.union(node.connectedEdges()).addClass("chosen");
}

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.setAttribute("aria-sort", "none");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const rows = [...body.rows].sort((first, second) => {
    const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex]);
    if (!a.textContent || !b.textContent) return !a.textContent - !b.textContent;
    if ("value" in a.dataset) return direction * (a.dataset.value - b.dataset.value);
    return direction * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
  });
  for (const row of rows) body.append(row);
}

for (const heading of document.querySelectorAll("th[aria-sort]")) {
  heading.addEventListener("click", () => sortBy(heading));
}

for (const box of document.querySelectorAll("input[data-filters]")) {
  box.addEventListener("input", () => {
    const wanted = box.value.trim().toLowerCase();
    for (const row of document.getElementById(box.dataset.filters).tBodies[0].rows) {
      row.hidden = ![...row.cells].some((cell) => cell.textContent.toLowerCase().includes(wanted));
    }
  });
}

for (const row of document.querySelectorAll("tr[data-gene]")) {
  const choose = () => {
    explain(row.dataset.gene);
    panel?.scrollIntoView({ block: "nearest" });
  };
  row.addEventListener("click", choose);
  row.addEventListener("keydown", (event) => event.key === "Enter" && choose());
}

if (document.getElementById("network")) {
  const ranks = data.elements.nodes.map((node) => node.data.rank ?? 1);
  const size = `mapData(rank, 1, ${Math.max(2, ...ranks)}, 30, 17)`;
  network = cytoscape({
    container: document.getElementById("network"),
    elements: data.elements,
    layout: { name: "preset", padding: 18 },
    minZoom: 0.3,
    maxZoom: 1.6,
    autounselectify: true,
    style: [
      { selector: "node", style: {
        label: "data(symbol)", "font-size": 13, "text-valign": "bottom", "text-margin-y": 2,
        "text-background-color": "white", "text-background-opacity": 0.8, "text-events": "yes",
        shape: "diamond", width: 22, height: 22, "background-color": "#0072B2",
      } },
      { selector: "node[role = 'candidate']", style: {
        shape: "ellipse", width: size, height: size, "background-color": "#E69F00",
      } },
      { selector: "edge", style: { width: 1.2, "line-color": "#b9bec4" } },
      { selector: "edge[!strong]", style: { display: "none", "line-color": "#dcdfe3" } },
      { selector: "edge.shown, edge.chosen", style: { display: "element" } },
      { selector: "edge.chosen", style: { width: 1.8, "line-color": "#444b52" } },
      { selector: "node.chosen", style: { "border-width": 3, "font-weight": "bold" } },
    ],
  });
  network.on("tap", "node", (event) => explain(event.target.data("gene")));
  document.getElementById("all-edges").addEventListener("change", (event) => {
    network.edges().toggleClass("shown", event.target.checked);
  });
}

if (data.explanations.length) explain(data.explanations[0].gene);
