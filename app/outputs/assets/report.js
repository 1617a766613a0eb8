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
    rows.map((row) => [row, [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase()]),
  );
  const first = innerWidth > 760 ? Number(table.dataset.first) : 10;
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
    const kept = found.length < rows.length ? `${found.length} of ${rows.length} match. ` : "";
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
  for (const button of table.tHead.querySelectorAll("button")) {
    button.addEventListener("click", () => sortBy(button.parentNode));
  }
  show();
}

function enlivenDrawer(drawer) {
  let links = [];
  let place = 0;

  function show(card, among = []) {
    links = among;
    card.removeAttribute("id");
    card.querySelector("h3").id = "opened";
    byId("explanation").replaceChildren(card);
    byId("previous").disabled = !links.length || place === 0;
    byId("next").disabled = place >= links.length - 1;
    if (!drawer.open) drawer.showModal();
    if (document.activeElement.disabled) byId("close").focus();
    drawer.scrollTop = 0;
  }

  function open(number) {
    place = number;
    show(byId(links[place].hash.slice(1)).cloneNode(true), links);
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.gene");
    if (!link) return;
    event.preventDefault();
    const fellows = link.matches(".who a") ? "tr:not([hidden]) .who a" : "a.gene";
    links = [...link.closest("tbody, p, span.name, #network, .track, table").querySelectorAll(fellows)];
    open(links.indexOf(link));
  });
  byId("previous").addEventListener("click", () => open(place - 1));
  byId("next").addEventListener("click", () => open(place + 1));
  byId("close").addEventListener("click", () => drawer.close());
  drawer.addEventListener("click", (event) => {
    if (event.target === drawer && event.offsetX < 0) drawer.close();
  });
  drawer.addEventListener("keydown", (event) => {
    byId({ ArrowLeft: "previous", ArrowRight: "next" }[event.key])?.click();
  });
  return show;
}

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

function enlivenAnswer() {
  for (const link of document.querySelectorAll("a[href^='https:']")) link.target = "_blank";
  document.querySelectorAll(".tools").forEach(enliven);
  if (byId("network")) enlivenNetwork(byId("network"));
}

const showCard = enlivenDrawer(byId("drawer"));
