// Saving a run in Neo4j, listing the saved runs, and copying one in order to change it.

async function saveRun(name) {
  const [words, saving] = ["Saving. The first time, Neo4j takes a minute or two to start…", shown];
  byId("saved").textContent = words;
  try {
    const { id } = await whileSaying("", () => json("api/runs", { ...saving.question, name }));
    sessionStorage[`shortlist ${id}`] = sessionStorage[`shortlist ${saving.state.subject}`] ?? "[]";
    if (shown !== saving) return say(`“${saving.title}” is saved.`);
    byId("saved").replaceChildren(`It is saved as the run ${name ?? id}. `, element("a", "Open it", { href: `?run=${id}` }));
  } finally {
    if (byId("saved")?.textContent === words) byId("saved").textContent = "";
  }
}

async function copyRun() {
  const { independent, files = [], ...copy } = await json("page/copy", shown.question);
  await ask(fresh({ ...copy, files: files.map((each) => ({ ...each, fields: { independent } })), subject: shown.state.subject }), { before: shown.orders });
}

function closeRuns() {
  byId("runs").hidden = true;
  if (byId("show-runs")) byId("show-runs").ariaExpanded = "false";
}

async function listRuns(button) {
  const panel = byId("runs");
  button.ariaExpanded = String(panel.hidden);
  if ((panel.hidden = !panel.hidden)) return;
  panel.replaceChildren(element("p", "Asking Neo4j for the saved runs…"));
  const list = element("ul", "");
  const KINDS = { seeds: "from known genes", case: "from phenotypes", loci: "from GWAS hits" };
  try {
    for (const run of await json("api/runs")) {
      const time = new Date(run.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
      const about = element("span", ` ${[run.name && run.disease, KINDS[run.kind], `method ${run.method}`, time].filter(Boolean).join(" · ")}`, { className: "small" });
      const link = element("a", run.name || run.disease, { href: `?run=${encodeURIComponent(run.id)}` });
      list.appendChild(element("li", "")).append(link, about);
    }
    panel.replaceChildren(list.children.length ? list : element("p", "No run is saved yet."));
  } catch (trouble) {
    panel.replaceChildren(element("p", trouble.error));
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.id === "show-runs") listRuns(target);
  if (target.id === "copy") once(target, copyRun);
});
