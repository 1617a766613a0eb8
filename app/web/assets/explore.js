// The question, and its answer as it changes.

const LISTS = ["seeds", "drop", "without"];
const fresh = (query = "") => ({ query, seeds: [], drop: [], without: [], candidates: [] });
const panels = {}; // which ones the user has opened or closed
let state = fresh();
let shown = null; // the state and the question behind the answer on the page, and its orders
let latest = new AbortController();

function fromAddress() {
  const given = new URLSearchParams(location.search);
  state = given.has("run") ? { ...fresh(), run: given.get("run") } : fresh(given.get("query") ?? "");
  for (const name of LISTS) state[name] = given.getAll(name);
  if (history.state === "case" && sessionStorage.case) state = JSON.parse(sessionStorage.case);
  byId("box").value = state.query;
  byId("files").replaceChildren();
  shown = null;
  rank(false);
}

// A case stays out of the browser's history. Its terms and genes are kept for this tab alone.
function toAddress(isPrivate) {
  const given = new URLSearchParams(state.run ? { run: state.run } : {});
  if (!state.run && !isPrivate && !fileRows().length) {
    given.set("query", state.query);
    for (const name of LISTS) state[name].forEach((value) => given.append(name, value));
  }
  const search = given.size ? `?${given}` : "";
  const mark = state.terms ? "case" : null;
  if (mark) sessionStorage.case = JSON.stringify(state);
  if (search !== location.search || mark !== history.state) history.pushState(mark, "", location.pathname + search);
}

function keepingFocus(container, change) {
  const active = container.contains(document.activeElement) && document.activeElement;
  const same = ({ id, dataset, outerHTML }) => id || dataset.seed || dataset.source || outerHTML;
  const key = active && same(active);
  change();
  const all = active ? [...container.querySelectorAll("a, button, input, summary")] : [];
  all.find((each) => same(each) === key)?.focus({ preventScroll: true });
}

function showControls(html) {
  const controls = byId("panels");
  const scrolled = controls.querySelector(".chips")?.scrollTop ?? 0;
  keepingFocus(controls, () => {
    controls.replaceChildren(parsed(html));
    byId("controls").hidden = false;
    for (const panel of controls.querySelectorAll(".panel")) panel.open = panels[panel.id] ?? innerWidth >= 1200;
  });
  controls.querySelector(".chips")?.scrollTo(0, scrolled);
}

function showMoves(before) {
  for (const [table, order] of Object.entries(before ?? {})) {
    for (const row of document.querySelectorAll(`#${table} tbody tr`)) {
      const was = order.indexOf(row.dataset.gene);
      const gain = was - (row.cells[0].dataset.value - 1);
      if (!order.length || (was >= 0 && !gain)) continue;
      const text = was < 0 ? "new" : `${gain > 0 ? "▲" : "▼"}${Math.abs(gain)}`;
      const className = was >= 0 && gain < 0 ? "move down" : "move";
      row.cells[0].append(element("span", text, { className, title: was < 0 ? "" : `was ${was + 1}` }));
    }
  }
}

function movesInWords(before, now) {
  const [old, top] = [before, now].map(({ candidates }) => candidates.slice(0, 20));
  const only = (some, others) => some.filter((gene) => !others.includes(gene)).join(", ");
  if (!old.length || !top.length) return "";
  if (only(top, old)) return `Into the top 20: ${only(top, old)}. Out: ${only(old, top) || "none"}.`;
  return String(old) === String(top) ? "The top 20 is unchanged." : "The top 20 has the same genes, in another order.";
}

function showAnswer(html, before) {
  keepingFocus(byId("answer"), () => {
    byId("answer").replaceChildren(parsed(html));
    showMoves(before);
    enlivenAnswer();
  });
}

function showWelcome() {
  shown = null;
  document.title = "brw";
  byId("controls").hidden = true;
  byId("answer").replaceChildren(byId("welcome").content.cloneNode(true));
}

// However a case arrived, it goes on as its terms and its genes, which the editor can change.
function takeCase({ terms, candidates }) {
  const fits = candidates.length <= document.body.dataset.most;
  const taken = (row) => field(row, "role").value !== "candidates" || fits;
  if (fileRows().some((row) => field(row, "role").value === "candidates") && fits) state.candidates = candidates;
  fileRows().filter(taken).forEach((row) => row.remove());
  state = { ...state, terms: state.terms ?? terms, query: "" };
  byId("box").value = "";
}

function questionOf({ run, terms, ...rest }) {
  if (run) return { run };
  const phenotypes = terms?.map(({ term, excluded }) => (excluded ? `no ${term}` : term));
  return structuredClone({ ...rest, phenotypes, ...filesAsked() });
}

async function checkLetter(question) {
  const [file] = question.files.filter((each) => each.role !== "candidates");
  const found = await whileSaying("Reading the text…", () => json("page/letter", file ? { file } : { text: question.query }));
  fileRows().filter((row) => field(row, "role").value !== "candidates").forEach((row) => row.remove());
  state = fresh();
  byId("box").value = "";
  showTrouble(null);
  showWelcome();
  showLetter(found, (terms) => {
    state = { ...fresh(), terms };
    rank();
  });
}

// Only the latest question's answer is shown: asking again aborts the one before.
async function rank(remember = true, isChange = false) {
  latest.abort();
  const { signal } = (latest = new AbortController());
  const stale = (is) => document.documentElement.classList.toggle("stale", is);
  const question = questionOf(state);
  const unsaid = fileRows().find((row) => !field(row, "role").value);
  const before = isChange && shown ? shown.orders : null;
  showTrouble(localStorage.token ? null : { status: 401 });
  byId("status").textContent = "";
  stale(false);
  if (!localStorage.token || unsaid || !(state.run || state.query || state.terms || fileRows().length)) {
    showWelcome();
    if (unsaid) showTrouble({ error: `Say what ${contents.get(unsaid).name} is.` });
    if (remember && !unsaid) toAddress(true);
    return unsaid && field(unsaid, "role").focus();
  }
  showCase();
  if (state.terms && state.terms.every((each) => each.excluded)) {
    shown = null;
    toAddress(true);
    byId("controls").hidden = false;
    byId("panels").replaceChildren();
    return byId("answer").replaceChildren(element("main", "To rank, add a phenotype that is present.", { className: "note" }));
  }
  stale(true);
  const ask = async (whole) => {
    const found = await json(`page/answer?whole=${whole}`, question, signal);
    signal.throwIfAborted();
    return found;
  };
  try {
    const found = await whileSaying(state.run ? "Opening the run…" : "Ranking…", () => ask(!!state.run));
    if (found.case) takeCase(found.case);
    showCase();
    shown = { state: structuredClone(state), question, orders: found.orders };
    document.title = found.private ? "brw" : `${found.title} · brw`;
    if (remember) toAddress(found.private);
    showControls(found.controls);
    showAnswer(found.answer, before);
    stale(false);
    byId("status").textContent = before ? movesInWords(before, found.orders) : "";
    if (!state.run) showAnswer((await whileSaying("", () => ask(true))).answer, before);
  } catch (trouble) {
    if (signal.aborted) return;
    stale(false);
    if (trouble.running_text) return checkLetter(question).catch(showTrouble);
    if (shown && (isChange || shown.question === question)) state = structuredClone(shown.state);
    else showWelcome(); // an earlier answer must not stand under a new question
    for (const each of document.querySelectorAll("[data-source]")) each.checked = !state.without.includes(each.dataset.source);
    showCase();
    showTrouble(trouble, askAnew);
    const isOfText = question.files?.some((each) => each.role === "phenotypes") || /\w+ \w+ \w+/.test(question.query ?? "");
    if (isOfText && !isChange && trouble.status === 400) {
      byId("trouble").append(element("button", "Look for phenotypes in this text", { onclick: () => checkLetter(question).catch(showTrouble) }));
    }
    pointAtField(trouble.error ?? "");
  }
}

function askAnew(query) {
  byId("box").value = query;
  state = fresh(query.trim());
  rank();
}

function toggle(name, value) {
  const own = state[name];
  state[name] = own.includes(value) ? own.filter((each) => each !== value) : [...own, value];
  rank(true, true);
}

const forms = {
  add() {
    const genes = byId("added").value.split(/[\s,;]+/).filter(Boolean);
    state.drop = state.drop.filter((gene) => !genes.includes(gene));
    state.seeds = [...new Set([...state.seeds, ...genes])];
    return rank(true, true);
  },
  async where() {
    const asked = { ...shown.question, gene: byId("asked-gene").value.trim() };
    const { card } = await whileSaying("Explaining…", () => json("page/gene", asked));
    showCard(parsed(card).firstElementChild);
  },
  async save() {
    const [before, name] = [shown, byId("run-name").value.trim() || null];
    const words = "Saving. The first time, Neo4j takes a minute or two to start…";
    const { id } = await whileSaying(words, () => json("api/runs", { ...before.question, name }));
    const link = element("a", "Open it", { href: `?run=${id}` });
    byId("status").replaceChildren(`Saved as run ${name ?? id}. `, link);
  },
};

async function once(button, work) {
  if (button.ariaDisabled) return;
  button.ariaDisabled = "true";
  showTrouble(null);
  await work().catch(showTrouble);
  button.ariaDisabled = null;
}

async function listRuns(button) {
  const panel = byId("runs");
  button.ariaExpanded = String(panel.hidden);
  if ((panel.hidden = !panel.hidden)) return;
  panel.replaceChildren(element("p", "Asking Neo4j…"));
  const list = element("ul", "");
  try {
    for (const run of await json("api/runs")) {
      const about = element("span", ` ${run.kind}, ${run.method}, ${run.created_at.slice(0, 16).replace("T", " ")}`, { className: "small" });
      const link = element("a", run.name || run.disease, { href: `?run=${encodeURIComponent(run.id)}` });
      list.appendChild(element("li", "")).append(link, about);
    }
    panel.replaceChildren(list.children.length ? list : element("p", "No run is saved yet."));
  } catch (trouble) {
    panel.replaceChildren(element("p", trouble.error));
  }
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("button, summary, nav a, a[href$='-section']");
  if (!target) return;
  const { query, seed, list, download: route, name } = target.dataset;
  if (query) askAnew(query);
  if (seed) toggle(list ?? (state.seeds.includes(seed) && !state.drop.includes(seed) ? "seeds" : "drop"), seed);
  if (target.id === "show-runs") listRuns(target);
  if (target.matches(".panel > summary")) panels[target.parentNode.id] = !target.parentNode.open;
  if (target.hash) {
    event.preventDefault(); // the history is the questions'
    byId(target.hash.slice(1))?.scrollIntoView();
  }
  if (route) {
    const fetched = async () => download(await (await call(`api/${route}`, shown.question)).blob(), name);
    once(target, () => whileSaying(`Making ${name}…`, fetched));
  }
});
byId("controls").addEventListener("change", ({ target }) => {
  if (target.dataset.source) toggle("without", target.dataset.source);
});
byId("panels").addEventListener("submit", (event) => {
  event.preventDefault();
  once(event.target.querySelector("button"), forms[event.target.id]);
});
for (const name of ["mouseover", "focusin"]) {
  byId("controls").addEventListener(name, ({ target: { dataset } }) => {
    if (dataset.origin) byId("origin").textContent = `${dataset.seed}: ${dataset.origin}`;
  });
}
byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  localStorage.token = byId("token").value.trim().replace(/.*token=/, "");
  rank(false);
});
window.addEventListener("popstate", fromAddress);

takeToken();
const showCase = enlivenCase(() => rank(true, true));
enlivenBox(byId("box"), "any", ({ query }) => askAnew(query));
enlivenFiles(() => {
  const query = byId("box").value.trim();
  const isOfCase = state.terms && !query && fileRows().every((row) => ["", "candidates"].includes(field(row, "role").value));
  if (isOfCase && fileRows().some((row) => field(row, "role").value)) state.candidates = [];
  if (!isOfCase && (!query || query !== state.query)) state = fresh(query); // changes were to other seeds
  rank();
});
fromAddress();
