// A box, and what it suggests as one types. `choose` gets a suggestion, or the text as its `query`.

function enlivenBox(box, kind, choose) {
  const list = byId(box.getAttribute("aria-controls"));
  let [offered, place, timer] = [[], -1, 0];

  function offer(suggestions) {
    offered = suggestions;
    list.replaceChildren(...suggestions.map((each, number) => {
      const item = element("li", "", { id: `${list.id}-${number}`, role: "option" });
      item.append(element("span", each.name), element("span", `${each.kind} · ${each.detail}`, { className: "small" }));
      item.onmousedown = (event) => event.preventDefault();
      item.onclick = () => submit(number);
      return item;
    }));
    list.hidden = !suggestions.length;
    box.ariaExpanded = String(!list.hidden);
    point(kind === "phenotypes" && suggestions.length ? 0 : -1);
  }

  function point(number) {
    place = number;
    [...list.children].forEach((item, i) => (item.ariaSelected = String(i === place)));
    if (place < 0) box.removeAttribute("aria-activedescendant");
    else box.setAttribute("aria-activedescendant", `${list.id}-${place}`);
  }

  function close() {
    clearTimeout(timer);
    timer = 0;
    offer([]);
  }

  function submit(number) {
    const chosen = offered[number] ?? { query: box.value };
    close();
    choose(chosen);
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    point(-1);
    const mine = (timer = setTimeout(async () => {
      const text = box.value.toWellFormed();
      const found = text.length < 2000 ? await json("page/suggest", { text, kind }).catch(() => []) : [];
      if (mine === timer) offer(found);
    }, 90));
  });
  box.addEventListener("blur", close);
  box.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close();
    if (!step || !offered.length) return;
    event.preventDefault();
    point(((place + 1 + step + offered.length + 1) % (offered.length + 1)) - 1);
  });
  box.form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit(place);
  });
}
