// The genes that the user has starred. Each question has its own list, which this tab keeps.

const shortlist = () => JSON.parse(sessionStorage[`shortlist ${shown.state.subject}`] ?? "[]");

function showStars(part = document) {
  const genes = shortlist();
  for (const star of part.querySelectorAll(".star")) star.ariaPressed = String(genes.includes(star.dataset.star));
}

function showShortlist() {
  const genes = shortlist();
  byId("starred").replaceChildren(...genes.map((gene) => {
    const link = element("a", gene, { href: "#", className: "gene" });
    const remove = element("button", "×", { ariaLabel: `Take ${gene} off the shortlist` });
    link.dataset.card = remove.dataset.star = gene;
    const item = element("li", "");
    item.append(link, remove);
    return item;
  }));
  byId("starred-count").textContent = genes.length || "";
  byId("no-stars").hidden = genes.length > 0;
  byId("get-shortlist").hidden = !genes.length;
  showStars();
}

document.addEventListener("click", ({ target }) => {
  const gene = target.dataset.star;
  if (gene) {
    const genes = shortlist();
    sessionStorage[`shortlist ${shown.state.subject}`] = JSON.stringify(genes.includes(gene) ? genes.filter((each) => each !== gene) : [...genes, gene]);
    showShortlist();
    if (view.only === "shortlist") showRows();
  }
  if (target.id === "get-shortlist") once(target, () => fetchFile("page/csv", viewed({ only: "shortlist" }), "shortlist.csv"));
});
