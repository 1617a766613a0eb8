// The table of all candidates. The server searches, filters and pages the ranking that it has kept.

const wholeRanking = () => ({ search: "", only: "all", page: 1 });
let view = wholeRanking();
let rowsAsked = new AbortController();

const viewed = (own = view) => ({ ...shown.question, view: { ...own, shortlist: shortlist() } });

function showMoves(table) {
  const order = shown.before?.[table];
  for (const row of order?.length ? document.querySelectorAll(`#${table} tbody tr`) : []) {
    const [was, now] = [order.indexOf(row.dataset.gene), row.cells[0].dataset.value - 1];
    if (was === now || (was < 0 && now >= order.length) || row.querySelector(".move")) continue;
    const text = was < 0 ? "new" : `${was > now ? "▲" : "▼"}${Math.abs(was - now)}`;
    const className = was >= 0 && was < now ? "move down" : "move";
    row.cells[0].prepend(element("span", text, { className, title: was < 0 ? "" : `Its rank was ${was + 1}` }));
  }
}

function movesInWords(before, now) {
  const [old, top] = [before, now].map(({ candidates }) => candidates.slice(0, 20));
  const only = (some, others) => some.filter((gene) => !others.includes(gene)).join(", ");
  if (!old.length || !top.length) return "";
  if (only(top, old)) return `New in the top 20: ${only(top, old)}.${only(old, top) && ` No longer in it: ${only(old, top)}.`}`;
  return String(old) === String(top) ? "The top 20 is unchanged." : "The top 20 has other ranks, and no new gene.";
}

async function showRows(change = {}) {
  view = { ...view, page: 1, ...change };
  rowsAsked.abort();
  const { signal } = (rowsAsked = new AbortController());
  try {
    const { html } = await whileSaying("", () => json("page/rows", viewed(), signal));
    signal.throwIfAborted();
    keepingFocus(byId("rows"), () => byId("rows").replaceChildren(parsed(html)));
    if (change.page && byId("rows").getBoundingClientRect().top < 0) byId("candidates-section").scrollIntoView();
    opensElsewhere(byId("rows"));
    showMoves("candidates");
    showStars();
  } catch (trouble) {
    if (!signal.aborted) showTrouble(trouble);
  }
}

// After a change of the question, the search and the filter stay as they were.
function enlivenRanking(section, showsEvidence) {
  const [search, only] = ["#search", "#only"].map((each) => section.querySelector(each));
  [search.value, only.value] = [view.search, view.only];
  only.value ||= "all";
  view = { ...view, only: only.value, page: 1 };
  if (showsEvidence && section.querySelector("[data-view]")) showView(section, "evidence");
  search.oninput = () => showRows({ search: search.value.toWellFormed() });
  only.onchange = () => showRows({ only: only.value });
  section.addEventListener("change", ({ target }) => {
    if (target.id === "page-number") showRows({ page: Math.max(Math.round(target.value), 1) });
  });
  section.addEventListener("click", ({ target }) => {
    if (target.dataset.page) showRows({ page: Number(target.dataset.page) });
    if (target.id === "get-rows") once(target, () => fetchFile("page/csv", viewed(), "genes.csv"));
  });
  if (view.search || view.only !== "all") {
    section.querySelector("#rows").replaceChildren();
    showRows();
  }
}

async function fetchCard(route, asked) {
  const { html } = await whileSaying("", () => json(route, { ...shown.question, ...asked }));
  const card = parsed(html).firstElementChild;
  showStars(card);
  return card;
}

cardBehind = ({ dataset }) => {
  const asked = dataset.locus ? fetchCard("page/locus", { locus: dataset.locus }) : fetchCard("page/gene", { gene: dataset.card, second_list: "secondList" in dataset });
  return asked.catch((trouble) => {
    byId("drawer").close();
    showTrouble(trouble);
  });
};
