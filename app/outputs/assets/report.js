"use strict";
// The page is whole without this script. Nothing here turns text into markup.
const byId = (id) => document.getElementById(id);

function compare(a, b, direction) {
  const [first, second] = [a, b].map((cell) => cell.dataset.value ?? cell.textContent);
  if (!first || !second) return !first - !second;
  if ("value" in a.dataset) return direction * (first - second);
  return direction * first.localeCompare(second, "en", { numeric: true });
}

function download(blob, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
}

function enliven(tools) {
  const table = byId(tools.dataset.table);
  const [body] = table.tBodies;
  const [search, novel] = tools.querySelectorAll("input");
  const [status, more] = byId(`${table.id}-more`).children;
  const rows = [...body.rows];
  const texts = new Map(
    rows.map((row) => [row, [row.dataset.further, ...[...row.cells].map((cell) => cell.textContent)].join(" ").toLowerCase()]),
  );
  const first = Number(table.dataset.first);
  const matching = () => [...body.rows].filter((row) => !row.hidden);
  let whole = false;

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const wanted = !novel?.checked || "novel" in row.dataset;
      row.hidden = !wanted || !words.every((word) => texts.get(row).includes(word));
    }
    const found = matching();
    const long = found.length > first * 1.25;
    found.forEach((row, i) => row.classList.toggle("later", long && !whole && i >= first));
    more.hidden = !long;
    more.textContent = whole ? `Show the first ${first}` : `Show all ${found.length}`;
    const cut = long && !whole ? `The first ${first} of ${found.length} are shown.` : "";
    const kept = found.length < rows.length ? `${found.length} of the ${rows.length} rows match. ` : "";
    status.textContent = kept + cut;
  }

  function sortBy(heading) {
    const before = heading.ariaSort;
    const down = before ? before === "ascending" : "largestFirst" in heading.dataset;
    for (const other of heading.parentNode.cells) other.ariaSort = null;
    heading.ariaSort = down ? "descending" : "ascending";
    const cell = (row) => row.cells[heading.cellIndex];
    for (const row of [...rows].sort((a, b) => compare(cell(a), cell(b), down ? -1 : 1))) {
      body.append(row);
    }
    show();
  }

  tools.addEventListener("input", show);
  tools.querySelector(".save").addEventListener("click", () => {
    const lines = [table, ...matching()].map((each) => each.dataset.csv);
    // The first character tells Excel that the text is UTF-8.
    download(new Blob(["\ufeff", ...lines], { type: "text/csv" }), `${table.id}.csv`);
  });
  more.addEventListener("click", () => {
    whole = !whole;
    show();
    if (!whole) more.scrollIntoView({ block: "nearest" });
  });
  for (const button of table.tHead.querySelectorAll("th > button")) {
    button.addEventListener("click", () => sortBy(button.parentNode));
  }
  show();
}

// A report holds its cards. The live page replaces this with a request to the server.
let cardBehind = (link) => byId(link.hash.slice(1)).cloneNode(true);

function enlivenDrawer(drawer) {
  let links = [];
  let place = 0;

  function show(card, among = []) {
    links = among;
    card.removeAttribute("id");
    card.querySelector("h3").id = "opened";
    byId("explanation").replaceChildren(card);
    opensElsewhere(card);
    byId("previous").hidden = byId("next").hidden = links.length < 2;
    byId("previous").disabled = place === 0;
    byId("next").disabled = place >= links.length - 1;
    if (!drawer.open) drawer.showModal();
    if (!drawer.contains(document.activeElement) || document.activeElement.disabled) byId("close").focus();
    drawer.scrollTop = 0;
  }

  async function open(among, number) {
    [links, place] = [among, number];
    const card = await cardBehind(among[number]);
    if (card && links === among && place === number) show(card, among);
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.gene, a.place");
    if (!link) return;
    event.preventDefault();
    const column = [".who a", ".locus a"].find((each) => link.matches(each));
    const fellows = column ? `tr:not([hidden]) ${column}` : `a.${link.matches(".gene") ? "gene" : "place"}`;
    const among = [...link.closest("tbody, p, .rivals, #network, #genome, .track, table, ul").querySelectorAll(fellows)];
    if (link.matches(".point")) among.sort((a, b) => a.offsetLeft - b.offsetLeft);
    open(among, among.indexOf(link));
  });
  byId("previous").addEventListener("click", () => open(links, place - 1));
  byId("next").addEventListener("click", () => open(links, place + 1));
  byId("close").addEventListener("click", () => drawer.close());
  drawer.addEventListener("click", (event) => {
    if (event.target === drawer && event.offsetX < 0) drawer.close();
  });
  drawer.addEventListener("keydown", (event) => {
    if (links.length) byId({ ArrowLeft: "previous", ArrowRight: "next" }[event.key])?.click();
  });
  return show;
}

function showView(section, view) {
  section.classList.toggle("evidence", view === "evidence");
  for (const each of section.querySelectorAll("[data-view]")) each.ariaPressed = String(each.dataset.view === view);
}

// A row is one line high until it is opened.
document.addEventListener("click", ({ target }) => {
  if (target.dataset.view) showView(target.closest("section"), target.dataset.view);
  const row = target.closest("td.why")?.parentNode;
  if (row && !target.closest("a") && (target.matches("button") || getSelection().isCollapsed)) {
    row.querySelector(".open").ariaExpanded = String(row.classList.toggle("opened"));
  }
});

function enlivenNetwork(network) {
  function point(node) {
    const near = new Set([node]);
    for (const line of network.querySelectorAll("path")) {
      const ends = line.dataset.ends.split(" ");
      if (line.classList.toggle("near", ends.includes(node))) ends.forEach((end) => near.add(end));
    }
    for (const label of network.querySelectorAll(".node")) {
      label.classList.toggle("near", near.has(label.dataset.node));
    }
    network.classList.toggle("pointed", node !== undefined);
  }

  const first = (...states) =>
    states.map((state) => network.querySelector(`.node${state}`)).find(Boolean)?.dataset.node;
  for (const name of ["mouseover", "mouseleave", "focusout"]) {
    network.addEventListener(name, () => point(first(":hover", ":focus-visible")));
  }
  network.addEventListener("focusin", () => point(first(":focus-visible", ":hover")));
  window.onbeforeprint = () => point();
  byId("all-edges").addEventListener("change", (event) => {
    network.classList.toggle("all", event.target.checked);
  });
}

function opensElsewhere(part) {
  for (const link of part.querySelectorAll("a[href^='https:']")) link.target = "_blank";
}

function enlivenAnswer() {
  opensElsewhere(document);
  document.querySelectorAll(".tools[data-table]").forEach(enliven);
  if (byId("network")) enlivenNetwork(byId("network"));
}

const showCard = enlivenDrawer(byId("drawer"));
