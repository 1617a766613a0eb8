// The question, and its answer as it changes.

let draft = fresh(); // the question in the bar, which may be incomplete or refused
let state = fresh(); // the question that the controls change
let shown = null; // the answer on the page: its state, its request, its title and its orders
let latest = new AbortController();

// Only the latest question's answer is shown: asking again aborts the one before.
function supersede() {
  latest.abort();
  latest = new AbortController();
  return latest.signal;
}

function questionOf({ run, query, seeds, drop, without, candidates, terms, novel, build, files }) {
  if (run) return { run };
  const phenotypes = terms?.map(({ term, excluded }) => (excluded ? `no ${term}` : term));
  return { query, seeds, drop, without, candidates, phenotypes, novel: !!novel, build, ...filesAsked(files) };
}

const boxText = (own) => own.typed ?? (hasRole(own, "leads") ? "" : own.query);

function showBar(own) {
  if (own.query !== draft.query || own.typed !== draft.typed || document.activeElement !== byId("box")) {
    byId("box").value = boxText(own);
  }
  draft = own;
  showFiles(own.files, (files) => {
    const hasPlaces = files.some((each) => ["leads", "candidates"].includes(each.role));
    const next = { ...draft, files, ...(hasPlaces ? {} : { build: null, typed: undefined }) };
    ask(next, { before: shown?.state === draft ? shown.orders : null });
  });
}

function showWelcome() {
  [shown, state] = [null, fresh()];
  document.title = "brw";
  byId("controls").hidden = true;
  byId("answer").replaceChildren(byId("welcome").content.cloneNode(true));
}

// However a case arrived, it goes on as its terms and its genes, which the editor can change.
function asCase(own, { terms, candidates }) {
  const next = { ...own, terms: own.terms ?? terms, query: "", typed: undefined };
  const files = own.files.filter((each) => each.role === "candidates");
  if (candidates.length > document.body.dataset.most || own.build) return { ...next, files };
  return { ...next, files: [], candidates: files.length ? candidates : own.candidates };
}

function showAnswer({ answer, ranking }, isFirst) {
  const evidence = byId("candidates-section")?.matches(".evidence");
  // The rest of an answer comes after its candidates, which then stay as the user has left them.
  const kept = !isFirst && byId("candidates-section");
  const searched = isFirst ? "" : byId("loci-section")?.querySelector("input").value;
  keepingFocus(byId("answer"), () => {
    byId("answer").replaceChildren(parsed(answer));
    if (searched) byId("loci-section").querySelector("input").value = searched;
    enlivenAnswer();
    if (kept) byId("candidates-section").replaceWith(kept);
    if (!ranking) return;
    byId("candidates-section").replaceWith(parsed(ranking));
    enlivenRanking(byId("candidates-section"), evidence);
  });
  const { offer, caution } = shown.state;
  if (caution) byId("verdict").after(element("p", caution, { className: "note caution" }));
  if (offer && hasRole(shown.state, "leads") && !shown.state.query) {
    byId("reading").append(element("button", `Use the known genes of ${offer.title} too`, { onclick: () => change({ query: offer.query }) }));
  }
  opensElsewhere(byId("answer"));
  ["candidates", "novel"].forEach(showMoves);
  showShortlist();
}

function choose(base, { ask: asked, change: changed }) {
  return asked ? ask(fresh(asked)) : ask({ ...base, ...changed }, { before: shown?.state === base ? shown.orders : null });
}

function showRefusal(asked, trouble, isChange) {
  if (shown) state = shown.state;
  if (shown && isChange) showBar(state);
  if (!shown && !isChange) showWelcome();
  for (const each of document.querySelectorAll("[data-source]")) each.checked = !state.without.includes(each.dataset.source);
  showCase();
  const buttons = (trouble.buttons ?? []).map((each) => [each.label, () => choose(asked, each)]);
  if (!isChange) buttons.push(...remediesInFiles(trouble));
  const isOfText = hasRole(asked, "phenotypes") || /\w+ \w+ \w+/.test(asked.query);
  if (isOfText && !isChange && trouble.status === 400) buttons.push(["Look for phenotypes in this text", () => checkLetter(asked).catch(showTrouble)]);
  showTrouble(trouble, buttons, shown?.state === asked ? "" : shown?.title);
}

// What the page can tell by itself, without asking the server.
function isHeldBack(asked, remember) {
  const unsaid = asked.files.find((each) => !each.role);
  if (!localStorage.token) showRefusal(asked, { status: 401 });
  else if (unsaid) showRefusal(asked, { error: `Choose above what ${unsaid.name} holds.` });
  else if (!isComplete(asked) && asked.files.length) {
    const needed = hasRole(asked, "gene-scores") ? "Now add the file of GWAS hits that these scores belong to." : "These are the candidates. Now type the disease, the known genes or the phenotypes to rank them for.";
    showRefusal(asked, { error: needed });
  } else if (!isComplete(asked)) {
    showWelcome();
    if (remember) toAddress(asked, true);
  } else if (asked.terms?.every((each) => each.excluded)) {
    [shown, state] = [null, asked];
    showCase();
    toAddress(asked, true);
    byId("controls").hidden = false;
    byId("panels").replaceChildren();
    byId("answer").replaceChildren(element("main", ""));
    byId("answer").firstChild.append(element("h1", "This case has no phenotype that is present"), element("p", "To rank, add a phenotype that is present."));
    openControls(true);
  } else return false;
  return true;
}

// The rest of the answer on the page, also if a question that was then refused had interrupted it.
async function complete(signal) {
  if (!shown || shown.isWhole) return;
  try {
    const found = await whileSaying("", () => json("page/answer?whole=true", shown.question, signal));
    signal.throwIfAborted();
    shown.isWhole = true;
    showAnswer(found, false);
  } catch (trouble) {
    if (!signal.aborted) showTrouble(trouble);
  }
}

// `before` is the order of the answer that this one is compared with.
async function ask(asked, { remember = true, isChange = false, before = null } = {}) {
  const signal = supersede();
  const stale = (is) => document.documentElement.classList.toggle("stale", is);
  showBar(asked);
  showTrouble(null);
  closeRuns();
  say("");
  stale(false);
  if (isHeldBack(asked, remember)) return complete(signal);
  stale(true);
  const question = questionOf(asked);
  try {
    const found = await whileSaying(asked.run ? "Opening the run…" : "Ranking…", () => json("page/answer", question, signal));
    signal.throwIfAborted();
    const subject = asked.subject ?? asked.run ?? (found.private || asked.files.length ? Math.random() : found.title);
    rowsAsked.abort();
    if (!asked.subject || subject !== shown?.state.subject) {
      view = wholeRanking();
      byId("answer").replaceChildren();
      openControls(false);
    }
    state = { ...(found.case ? asCase(asked, found.case) : asked), subject };
    shown = { ...found, state, question, before, isWhole: !!asked.run };
    showBar(state);
    showCase();
    document.title = found.private ? "brw" : `${found.title} · brw`;
    if (remember) toAddress(state, found.private);
    showControls(found.controls);
    showAnswer(found, true);
    stale(false);
    say(before ? movesInWords(before, found.orders) : "");
  } catch (trouble) {
    if (signal.aborted) return;
    stale(false);
    if (trouble.running_text) return checkLetter(asked).catch(showTrouble);
    showRefusal(asked, trouble, isChange);
  }
  await complete(signal);
}

function change(changes) {
  state = { ...state, ...changes };
  return ask(state, { isChange: true, before: shown?.orders });
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("button, a");
  if (!target) return;
  const { example, choice, help } = target.dataset;
  if (target.id === "brand") {
    event.preventDefault(); // loading the same address again would bring a case back
    ask(fresh());
  }
  if (choice) choose(state, JSON.parse(choice));
  if (example) (example.includes("\n") ? enterPasted : enterText)(example);
  if (help !== undefined) showCard(byId("help").content.firstElementChild.cloneNode(true));
  if (target.hash && target.origin === location.origin) {
    event.preventDefault(); // the history is the questions'
    byId(target.hash.slice(1))?.scrollIntoView();
  }
});
byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  localStorage.token = byId("token").value.trim().replace(/.*token=/, "");
  ask(draft, { remember: false });
});
window.addEventListener("popstate", () => ask(fromAddress(), { remember: false }));

takeToken();
const showCase = enlivenCase();
enlivenBox(byId("box"), "any", ({ query }) => enterText(query));
enlivenFiles((files) => {
  byId("box").blur(); // which closes its suggestions
  enterFiles(files);
});
ask(fromAddress(), { remember: false });
