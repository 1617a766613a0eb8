// Files stay in the page, and go to the server with each question.
// A file is its name, its content in base64, its role, and the fields that say how to read it.

const OF_THE_QUESTION = ["p", "independent"]; // fields that are shown with a file
const JOINING = ["candidates", "gene-scores"]; // the roles that are no question by themselves
const hasRole = (state, role) => state.files.some((each) => each.role === role);

function filesAsked(files) {
  const given = (name) => files.map((each) => each.fields?.[name]).find(Boolean);
  const uploads = files.map(({ name, content, role, fields: { no_header, has_header, ...fields } = {} }) => {
    const own = Object.entries(fields).filter(([name, value]) => value && !OF_THE_QUESTION.includes(name));
    return { name, content, role, header: no_header || has_header ? !no_header : null, ...Object.fromEntries(own) };
  });
  return { files: uploads, p: given("p"), independent: !!given("independent") };
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.replace(/^data:([^,]*,)?/, ""));
    reader.onerror = () => reject({ error: `${file.name} cannot be read. Is it a folder?` });
    reader.readAsDataURL(file);
  });
}

// Its role is empty if the server cannot tell, as for a plain list of genes.
async function described(file) {
  if (file.size > 0.74 * document.body.dataset.largest) {
    throw { error: `${file.name} is larger than the page's limit of 12 MB. Give it to the command line.` };
  }
  const own = { name: file.name, content: await base64(file) };
  const { role } = await json("page/role", own).catch(() => ({}));
  return { ...own, role: role ?? "" };
}

function showFiles(files, changed) {
  const rows = [...byId("files").children];
  rows.slice(files.length).forEach((row) => row.remove());
  files.forEach((file, number) => {
    // A row that shows the same file stays, so that its open fields and its focus do.
    const isSame = rows[number]?.content === file.content;
    const row = isSame ? rows[number] : byId("file").content.firstElementChild.cloneNode(true);
    const inputs = [...row.querySelectorAll("input")];
    const property = (input) => (input.type === "checkbox" ? "checked" : "value");
    row.content = file.content;
    row.querySelector("strong").textContent = file.name;
    row.querySelector("select").value = file.role;
    for (const input of inputs) if (!isSame || input !== document.activeElement) input[property(input)] = file.fields?.[input.name] ?? "";
    row.querySelector(".keep").hidden = !file.pasted;
    row.querySelector(".keep").onclick = () => download(new Blob([Uint8Array.from(atob(file.content), (c) => c.charCodeAt(0))]), file.name);
    row.querySelector(".remove").onclick = () => {
      byId("choose").focus();
      changed(files.filter((each) => each !== file));
    };
    row.onchange = () => {
      const fields = Object.fromEntries(inputs.map((input) => [input.name, input.type === "checkbox" ? input.checked : input.value.trim()]));
      changed(files.map((each) => (each === file ? { ...file, fields, role: row.querySelector("select").value } : each)));
    };
    if (!isSame) rows[number] ? rows[number].replaceWith(row) : byId("files").append(row);
  });
}

// A refusal names the fields that would settle it. A switch becomes a button; the others are opened.
function remediesInFiles({ error = "", fields = [] }) {
  const rows = [...byId("files").children];
  const row = rows.find((each) => error.includes(each.querySelector("strong").textContent)) ?? rows.at(-1);
  const inputs = row ? fields.map((name) => row.querySelector(`[name=${name}]`)) : [];
  const typed = inputs.find((each) => each.type !== "checkbox");
  if (typed) {
    row.querySelector("details").open = true;
    typed.focus();
  }
  return inputs.filter((each) => each.type === "checkbox" && !each.checked).map((each) => [each.parentNode.textContent.trim(), () => each.click()]);
}

function enlivenFiles(take) {
  const takeAll = (files) => whileSaying("Reading the file…", () => Promise.all(files.map(described))).then(take, showTrouble);
  byId("choose").onclick = () => byId("picker").click();
  byId("picker").onchange = ({ target }) => {
    if (target.files.length) takeAll([...target.files]);
    target.value = "";
  };
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.documentElement.classList.toggle("dropping", name === "dragover");
      if (name === "drop") takeAll([...event.dataTransfer.files]);
    });
  }
}
