// The editor of a case: its phenotypes as chips, and its candidate genes.

function enlivenCase() {
  let opened = null; // the term whose choices are shown

  // A term is in the case once, so a new one takes the place of any with its ID.
  function replace(old, next) {
    const others = state.terms.filter((each) => each === old || each.term !== next?.term);
    opened = null;
    change({ terms: old ? others.flatMap((each) => (each === old ? (next ?? []) : each)) : [...others, next] });
    show();
    (byId(`chip-${next?.term}`) ?? byId("new-term")).focus();
  }

  async function showChoices(chip, own) {
    const choices = element("div", "", { className: "choices" });
    const words = own.excluded ? "Mark as present" : "Mark as absent";
    choices.append(element("button", words, { onclick: () => replace(own, { ...own, excluded: !own.excluded }) }));
    chip.append(choices);
    const near = await json("page/term", { term: own.term }).catch(showTrouble);
    for (const [title, terms] of [["Make it broader", near?.broader], ["Make it narrower", near?.narrower]]) {
      if (!terms?.length) continue;
      const group = element("div", "", { role: "group", ariaLabel: title });
      group.append(...terms.map((each) => element("button", each.name, { onclick: () => replace(own, { ...own, ...each }) })));
      choices.append(element("h3", title), group);
    }
  }

  function chipOf(own) {
    const chip = element("li", "", { className: own.excluded ? "absent" : "" });
    const name = element("button", own.name, { id: `chip-${own.term}`, className: "name", title: own.term });
    if (own.excluded) name.prepend(element("b", "Absent: "));
    name.ariaExpanded = String(opened === own.term);
    name.onclick = () => {
      opened = opened === own.term ? null : own.term;
      show();
    };
    const remove = element("button", "×", { id: `remove-${own.term}`, ariaLabel: `Remove ${own.name}` });
    remove.onclick = () => replace(own, null);
    chip.append(name, remove);
    if (opened === own.term) showChoices(chip, own);
    return chip;
  }

  function show() {
    byId("case").hidden = !state.terms;
    if (!state.terms) return;
    keepingFocus(byId("case"), () => byId("terms-of-case").replaceChildren(...state.terms.map(chipOf)));
    byId("term-count").textContent = state.terms.length;
    if (document.activeElement !== byId("genes-of-case")) byId("genes-of-case").value = state.candidates.join(", ");
  }

  enlivenBox(byId("new-term"), "phenotypes", ({ term, name }) => {
    if (!term) return showTrouble({ error: "Type a part of the phenotype's name, and choose it from the list." });
    byId("new-term").value = "";
    replace(null, { term, name, excluded: false });
    byId("new-term").focus();
  });
  byId("candidate-form").addEventListener("submit", (event) => {
    event.preventDefault();
    change({ candidates: byId("genes-of-case").value.split(/[\s,;]+/).filter(Boolean), files: [] });
  });
  return show;
}
