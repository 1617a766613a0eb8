// Files stay in the page, and go to the server with each question.

const contents = new WeakMap();
const fileRows = () => [...byId("files").children];
const field = (row, name) => row.querySelector(`[name=${name}]`);

function fileOf(row) {
  const file = { ...contents.get(row), skip_bad_rows: field(row, "skip_bad_rows").checked };
  for (const name of ["role", "sheet", "column", "where", "top", "by", "encoding", "header"]) {
    if (field(row, name).value.trim()) file[name] = field(row, name).value.trim();
  }
  return file;
}

function filesAsked() {
  const given = (name) => fileRows().map((row) => field(row, name).value.trim()).find(Boolean);
  const independent = fileRows().some((row) => field(row, "independent").checked);
  return { files: fileRows().map(fileOf), build: given("build"), p: given("p"), independent };
}

// An error names the flag that would settle it. The field of that name is opened.
function pointAtField(message) {
  const flag = message.match(/--(build|sheet|member|column|where|by|encoding|p|independent|skip-bad-rows)s?\b/)?.[1];
  const rows = fileRows();
  const row = rows.find((each) => message.includes(contents.get(each).name)) ?? rows.at(-1);
  if (!flag || !row) return;
  const input = field(row, flag.replace("member", "sheet").replaceAll("-", "_"));
  if (flag === "build") input.parentNode.hidden = false;
  else row.querySelector("details").open = true;
  input.focus();
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.replace(/^data:([^,]*,)?/, ""));
    reader.onerror = () => reject({ error: `${file.name} cannot be read. Is it a folder?` });
    reader.readAsDataURL(file);
  });
}

function enlivenFiles(changed) {
  async function add(file) {
    if (file.size > 0.74 * document.body.dataset.largest) {
      throw { error: `${file.name} is larger than the page's limit of 12 MB. Give it to the command line.` };
    }
    const row = byId("file").content.firstElementChild.cloneNode(true);
    contents.set(row, { name: file.name, content: await base64(file) });
    const { role } = await json("page/role", contents.get(row)).catch(() => ({}));
    const isFirst = !byId("box").value.trim() && !fileRows().length && !state.terms;
    field(row, "role").value = role ?? (isFirst ? "seeds" : "");
    row.querySelector("strong").textContent = file.name;
    row.querySelector(".build").hidden = role !== "leads";
    row.querySelector(".remove").onclick = () => {
      row.remove();
      byId("choose").focus();
      changed();
    };
    row.onchange = () => changed();
    byId("files").append(row);
  }

  function take(files) {
    whileSaying("Reading the file…", async () => {
      for (const file of files) await add(file);
      changed();
    }).catch(showTrouble);
  }

  // The box has one line. So a pasted letter or table is taken as a file, and a column as a list.
  byId("box").addEventListener("paste", async (event) => {
    const text = event.clipboardData.getData("text").replace(/^[\r\n]+|\s+$/g, "");
    if (!/[\r\n]/.test(text) && text.length < 5000) return;
    event.preventDefault();
    const [box, file] = [byId("box"), new File([text], "pasted text")];
    const { role } = await json("page/role", { content: await base64(file) }).catch(() => ({}));
    if (!role && !text.includes("\t")) return box.setRangeText(text.split(/\s*[\r\n]+\s*/).join(", "), box.selectionStart, box.selectionEnd, "end");
    box.value = "";
    take([file]);
  });
  byId("choose").onclick = () => byId("picker").click();
  byId("picker").onchange = ({ target }) => {
    take([...target.files]);
    target.value = "";
  };
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.documentElement.classList.toggle("dropping", name === "dragover");
      if (name === "drop") take([...event.dataTransfer.files]);
    });
  }
}
