// A letter with its terms highlighted. Nothing is ranked until the user has seen them.
// The text lives only in this view: it is in no storage, and gone with the next answer.

const CHOICES = { present: "Present", absent: "Absent", unused: "Leave out" };
const WHY_UNUSED = {
  relative: (cue) => `It seems to be about a relative (“${cue}”).`,
  uncertain: (cue) => `The text leaves this uncertain (“${cue}”).`,
  ambiguous: () => "These words can mean more than one term.",
  "also present": () => "It is denied in one place, and present in another.",
};

function showLetter({ pieces, mentions }, accept) {
  const view = byId("letter").content.cloneNode(true);
  const [text, list, button] = ["#letter-text", "#letter-terms", "#accept"].map((each) => view.querySelector(each));
  const terms = Map.groupBy(mentions, (each) => each.term);
  const chosen = new Map();
  const decided = new Set(); // the terms that the user has changed
  const marks = new Map();

  function refresh() {
    for (const [mark, own] of marks) {
      const looks = own.map((each) => (decided.has(each.term) ? chosen.get(each.term) : each.choice));
      mark.className = Object.keys(CHOICES).find((each) => looks.includes(each));
    }
    const present = [...chosen.values()].filter((each) => each === "present").length;
    button.disabled = !present;
    button.textContent = present ? `Rank with ${present} present ${present > 1 ? "phenotypes" : "phenotype"}` : "No phenotype is present";
  }

  for (const [term, own] of terms) {
    const best = own.find((each) => each.choice !== "unused") ?? own[0];
    const row = element("li", "", { id: `found-${term}` });
    const group = element("div", "", { role: "radiogroup", ariaLabel: best.name });
    chosen.set(term, best.choice);
    for (const [value, words] of Object.entries(CHOICES)) {
      const input = element("input", "", { type: "radio", name: term, value, checked: value === best.choice });
      input.onchange = () => {
        chosen.set(term, value);
        decided.add(term);
        refresh();
      };
      group.appendChild(element("label", words)).prepend(input);
    }
    const why = own.map((each) => WHY_UNUSED[each.unused]?.(each.cue)).find(Boolean) ?? "";
    const about = element("span", `From “${best.words}”. ${why}`, { className: "small" });
    row.appendChild(element("div", "")).append(element("b", best.name), about);
    row.append(group);
    list.append(row);
  }

  for (const piece of pieces) {
    const own = piece.mentions.map((number) => mentions[number]);
    if (!own.length) {
      text.append(piece.text);
      continue;
    }
    const mark = element("mark", piece.text, { title: own.map((each) => each.name).join(", ") });
    mark.onclick = () => byId(`found-${own[0].term}`).querySelector(":checked").focus();
    marks.set(text.appendChild(mark), own);
  }

  view.querySelector("#no-terms").hidden = terms.size > 0;
  button.onclick = () => {
    const used = [...chosen].filter(([, choice]) => choice !== "unused");
    accept(used.map(([term, choice]) => ({ term, name: terms.get(term)[0].name, excluded: choice === "absent" })));
  };
  refresh();
  byId("answer").replaceChildren(view);
  byId("answer").querySelector("h1").focus();
}
