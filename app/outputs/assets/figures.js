// Downloading a figure as SVG. Most figures are HTML, so that they fit any screen. They are drawn
// again here as plain shapes and texts, which Inkscape and Illustrator can edit.

const SVG = "http://www.w3.org/2000/svg";
const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "opacity"];
const MARGIN = 12;

function asSvg(drawing) {
  const frame = drawing.getBoundingClientRect();
  const [width, height] = [Math.max(frame.width, drawing.scrollWidth) + 2 * MARGIN, frame.height + 2 * MARGIN].map(Math.ceil);
  const round = (number) => Math.round(number * 100) / 100;
  const at = (x, y) => [round(x - frame.left + MARGIN), round(y - frame.top + MARGIN)];
  const make = (tag, attributes) => {
    const made = document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  const picture = make("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Arial, Helvetica, sans-serif" });
  const add = (tag, attributes) => picture.appendChild(make(tag, attributes));
  add("rect", { width, height, fill: "white" });

  function drawBox(node, style) {
    const box = node.getBoundingClientRect();
    const [x, y] = at(box.left, box.top);
    const isFilled = !/^rgba.*, 0\)$/.test(style.backgroundColor);
    const isFramed = parseFloat(style.borderLeftWidth) > 0;
    if (isFilled || isFramed) {
      const rx = Math.min(style.borderTopLeftRadius.endsWith("%") ? Infinity : parseFloat(style.borderTopLeftRadius), box.height / 2);
      const rectangle = add("rect", { x, y, width: round(box.width), height: round(box.height), rx, fill: isFilled ? style.backgroundColor : "none" });
      if (isFramed) rectangle.setAttribute("stroke", style.borderTopColor);
      if (style.borderTopStyle === "dashed") rectangle.setAttribute("stroke-dasharray", "4 3");
    }
    if (!isFramed && parseFloat(style.borderBottomWidth) > 0) {
      add("path", { d: `M${x} ${round(y + box.height)}h${round(box.width)}`, stroke: style.borderBottomColor });
    }
  }

  // Word by word, since a text may be broken over several lines.
  function drawText(node, style) {
    const isVector = node.parentNode instanceof SVGElement;
    const size = parseFloat(style.fontSize) * (isVector ? node.parentNode.getScreenCTM().a : 1);
    const range = document.createRange();
    let line = null;
    for (const word of node.data.matchAll(/\S+/g)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      const [box] = range.getClientRects();
      if (!box) continue;
      const [x, y] = at(box.left, box.top + box.height / 2 + 0.35 * size);
      if (line?.getAttribute("y") === String(y)) line.textContent += ` ${word[0]}`;
      else {
        line = add("text", { x, y, "font-size": round(size), "font-weight": style.fontWeight, fill: isVector ? style.fill : style.color });
        line.textContent = word[0];
      }
    }
  }

  function drawShape(node, style) {
    const matrix = node.getScreenCTM();
    const paint = Object.fromEntries(PAINT.map((name) => [name, style.getPropertyValue(name).replaceAll("px", "")]));
    const ends = node.points ? [...node.points] : [0, node.getTotalLength()].map((length) => node.getPointAtLength(length));
    const points = ends.map((point) => point.matrixTransform(matrix)).map(({ x, y }) => at(x, y)).join(" ");
    add(node.tagName === "polygon" ? "polygon" : "polyline", { points, ...paint });
  }

  function draw(node) {
    const style = getComputedStyle(node);
    if (style.display === "none" || style.visibility === "hidden") return;
    if (node instanceof SVGGeometryElement) drawShape(node, style);
    else if (node instanceof HTMLElement) drawBox(node, style);
    for (const child of node.childNodes) {
      if (child instanceof Text) drawText(child, style);
      else if (child instanceof Element) draw(child);
    }
  }

  draw(drawing);
  return new XMLSerializer().serializeToString(picture);
}

document.addEventListener("click", ({ target }) => {
  if (!target.dataset.svg) return;
  const text = asSvg(target.closest("figure").querySelector(".drawing"));
  download(new Blob([text], { type: "image/svg+xml" }), `${target.dataset.svg}.svg`);
});
