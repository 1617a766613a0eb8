// The address holds a disease or genes with their changes, so that back and reload work.
// A case stays out of the browser's history. Its terms and genes are kept for this tab alone.

const LISTS = ["seeds", "drop", "without"];
const fresh = (given = {}) => ({ query: "", seeds: [], drop: [], without: [], candidates: [], files: [], ...given });

function fromAddress() {
  const given = new URLSearchParams(location.search);
  if (history.state === "case" && sessionStorage.case) return JSON.parse(sessionStorage.case);
  if (given.has("run")) return fresh({ run: given.get("run") });
  const lists = Object.fromEntries(LISTS.map((name) => [name, given.getAll(name)]));
  return fresh({ query: given.get("query") ?? "", novel: given.has("novel"), ...lists });
}

function toAddress(state, isPrivate) {
  const given = new URLSearchParams(state.run ? { run: state.run } : {});
  if (!state.run && !isPrivate && !state.files.length) {
    if (state.query) given.set("query", state.query);
    if (state.novel) given.set("novel", "1");
    for (const name of LISTS) state[name].forEach((value) => given.append(name, value));
  }
  const search = given.size ? `?${given}` : "";
  const mark = state.terms && !state.files.length ? "case" : null; // without its file it is another case
  if (mark) sessionStorage.case = JSON.stringify(state);
  if (search !== location.search || mark !== history.state) history.pushState(mark, "", location.pathname + search);
}
