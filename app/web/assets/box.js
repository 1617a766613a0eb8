// The box, and what it suggests as one types.

function enlivenBox(ask) {
  const [box, list] = [byId("box"), byId("suggestions")];
  let [offered, place, timer] = [[], -1, 0];

  function offer(suggestions) {
    offered = suggestions;
    list.replaceChildren(...suggestions.map(({ name, kind, detail }, number) => {
      const item = element("li", "", { id: `suggestion-${number}`, role: "option" });
      item.append(element("span", name), element("span", `${kind} · ${detail}`, { className: "small" }));
      item.onmousedown = (event) => event.preventDefault();
      item.onclick = () => submit(number);
      return item;
    }));
    list.hidden = !suggestions.length;
    box.ariaExpanded = String(!list.hidden);
    point(-1);
  }

  function point(number) {
    place = number;
    [...list.children].forEach((item, i) => (item.ariaSelected = String(i === place)));
    if (place < 0) box.removeAttribute("aria-activedescendant");
    else box.setAttribute("aria-activedescendant", `suggestion-${place}`);
  }

  function close() {
    clearTimeout(timer);
    timer = 0;
    offer([]);
  }

  function submit(number) {
    box.value = offered[number]?.query ?? box.value;
    close();
    ask(box.value);
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    point(-1);
    const mine = (timer = setTimeout(async () => {
      const text = encodeURIComponent(box.value.toWellFormed());
      const found = text.length < 2000 ? await json(`api/suggest?text=${text}`).catch(() => []) : [];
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
  // A column from a spreadsheet would otherwise lose its line ends.
  box.addEventListener("paste", (event) => {
    const lines = event.clipboardData.getData("text").trim().split(/\s*[\r\n]+\s*/);
    if (lines.length < 2) return;
    event.preventDefault();
    box.setRangeText(lines.join(", "), box.selectionStart, box.selectionEnd, "end");
  });
  byId("ask").addEventListener("submit", (event) => {
    event.preventDefault();
    submit(place);
  });
}
