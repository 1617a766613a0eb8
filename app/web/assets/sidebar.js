// The controls beside an answer: its seeds, its sources, looking up a gene, and downloads.

const panels = {}; // which ones the user has opened or closed

function showControls(html) {
  const controls = byId("panels");
  const scrolled = controls.querySelector(".chips")?.scrollTop ?? 0;
  keepingFocus(controls, () => {
    controls.replaceChildren(parsed(html));
    byId("controls").hidden = false;
    for (const panel of controls.querySelectorAll("details")) panel.open = panels[panel.id] ?? !["as-command", "panel-read"].includes(panel.id);
  });
  controls.querySelector(".chips")?.scrollTo(0, scrolled);
}

const toggled = (list, value) => (list.includes(value) ? list.filter((each) => each !== value) : [...list, value]);

function toggleSeed({ seed, list }) {
  const others = state.seeds.filter((each) => each.split("=")[0] !== seed);
  if (list) change({ seeds: toggled(state.seeds, seed) });
  else if (others.length < state.seeds.length && !state.drop.includes(seed) && state.query) change({ seeds: others });
  else change({ drop: toggled(state.drop, seed) });
}

const forms = {
  add() {
    const genes = byId("added").value.split(/[\s,;]+/).filter(Boolean);
    return change({ drop: state.drop.filter((gene) => !genes.includes(gene)), seeds: [...new Set([...state.seeds, ...genes])] });
  },
  known: () => change({ query: byId("known-genes").value.trim(), seeds: [], drop: [], offer: null }),
  where: async () => showCard(await fetchCard("page/gene", { gene: byId("asked-gene").value.trim() })),
  save: () => saveRun(byId("run-name").value.trim() || null),
};

byId("controls").addEventListener("click", (event) => {
  const target = event.target.closest("button, summary");
  if (target?.dataset.seed) toggleSeed(target.dataset);
  if (target?.matches("summary")) panels[target.parentNode.id] = !target.parentNode.open;
  if (target?.dataset.download) once(target, () => fetchFile(`api/${target.dataset.download}`, shown.question, target.dataset.name));
});
byId("controls").addEventListener("change", ({ target }) => {
  if (target.dataset.source) change({ without: toggled(state.without, target.dataset.source) });
});
byId("panels").addEventListener("submit", (event) => {
  event.preventDefault();
  once(event.target.querySelector("button"), forms[event.target.id]);
});
for (const name of ["mouseover", "focusin"]) {
  byId("controls").addEventListener(name, ({ target: { dataset } }) => {
    if (dataset.origin && byId("origin")) byId("origin").textContent = `${dataset.seed}: ${dataset.origin}`;
  });
}

// On a small screen the controls would push the table away, so they wait behind a button.
function openControls(isOpen) {
  byId("show-controls").ariaExpanded = String(isOpen);
  document.documentElement.classList.toggle("changing", isOpen);
}
byId("show-controls").onclick = ({ target }) => openControls(target.ariaExpanded !== "true");
