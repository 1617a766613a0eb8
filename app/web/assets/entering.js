// How a question arrives: typed, pasted, or as files. Each of these starts a new question. Only
// candidates and gene scores, which are no question by themselves, join the one that is there.

const isComplete = (own) => !!(own.run || own.query || own.terms || own.seeds.length || own.files.some((each) => !JOINING.includes(each.role)));
const asFile = (text, name) => new File([text], name);

async function enterText(text) {
  const query = text.trim().toWellFormed();
  const signal = supersede();
  const places = /\d/.test(query) && (await json("page/places", { text: query }).catch(() => null));
  const content = places && (await base64(asFile(places.text, places.name)));
  if (signal.aborted) return;
  if (places) {
    const file = { name: places.name, content, role: places.role, pasted: true, fields: { no_header: true } };
    return enterFiles([file], { typed: query, build: places.build });
  }
  // Candidates that were given first have been waiting for their question.
  ask(fresh(isComplete(draft) ? { query } : { query, files: draft.files, build: draft.build }));
}

// The box has one line. So a pasted letter or table is taken as a file, and a column as a list.
async function enterPasted(text) {
  const [box, file] = [byId("box"), await described(asFile(text, "your pasted text.txt"))];
  if (file.role || text.includes("\t")) return enterFiles([{ ...file, pasted: true }]);
  box.setRangeText(text.split(/\s*[\r\n]+\s*/).join(", "), box.selectionStart, box.selectionEnd, "end");
}

// A file takes the place of an earlier one in the same role, and of typed candidates.
function joined(base, files, build) {
  const others = base.files.filter((old) => !files.some((each) => each.role === old.role));
  return { ...base, files: [...others, ...files], candidates: [], build: hasRole(base, "leads") ? base.build : build };
}

function enterFiles(files, { typed, build } = {}) {
  const present = !isComplete(draft) || draft.files.length ? draft : state;
  const base = present.run ? fresh() : present;
  const [list] = files;
  if (files.every((each) => JOINING.includes(each.role))) return ask(joined(base, files, build));
  if (files.length === 1 && !list.role && isComplete(base)) {
    const as = (role) => [{ ...list, role }];
    const buttons = [["Start a new question from these genes", () => ask(fresh({ files: as("seeds") }))]];
    if (!hasRole(base, "leads")) buttons.push(["Rank only these genes, for the present question", () => ask(joined(base, as("candidates")))]);
    if (!base.terms && !hasRole(base, "seeds")) buttons.push(["Add them to the known genes", () => ask(joined(base, as("seeds")))]);
    return showTrouble({ error: `${list.name} seems to be a list of genes. What should brw do with it?` }, buttons);
  }
  const own = files.length === 1 ? [{ ...list, role: list.role || "seeds" }] : files;
  const waiting = isComplete(draft) ? [] : draft.files;
  const offer = shown && !shown.private && shown.state.query ? { query: shown.state.query, title: shown.title } : null;
  ask(fresh({ files: [...own, ...waiting], typed, build, offer }));
}

async function checkLetter(asked) {
  const [file] = questionOf(asked).files.filter((each) => each.role !== "candidates");
  const found = await whileSaying("Reading the text…", () => json("page/letter", file ? { file } : { text: asked.query }));
  const files = asked.files.filter((each) => each.role === "candidates");
  showBar(fresh({ files }));
  showTrouble(null);
  showWelcome();
  toAddress(state, true);
  showLetter(found, (terms) => ask(fresh({ terms, files: draft.files, build: asked.build })));
}

byId("box").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/^[\r\n]+|\s+$/g, "");
  if (!/[\r\n]/.test(text) && text.length < 5000) return;
  event.preventDefault();
  enterPasted(text).catch(showTrouble);
});
