// Speaking to the server, and showing that it is at work or has refused.

function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

// The token leaves the address at once. Storage, unlike a cookie, is not shared with other ports.
function takeToken() {
  const address = new URL(location);
  if (!address.searchParams.has("token")) return;
  localStorage.token = address.searchParams.get("token");
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

async function call(route, body, signal) {
  const text = body && JSON.stringify(body);
  if (text?.length > document.body.dataset.largest) {
    throw { error: "These files are too large for the page. Give them to the command line." };
  }
  const headers = { Authorization: `Bearer ${localStorage.token}`, "Content-Type": "application/json" };
  const response = await fetch(route, { method: body ? "POST" : "GET", body: text, headers, signal }).catch(() => {
    throw { error: "The server does not answer. Is brw serve still running?" };
  });
  const refused = Number(response.headers.get("Brw-Refusal"));
  if (response.ok && !refused) return response;
  const unknown = { error: "The server failed. The terminal in which brw serve runs says why." };
  throw { status: refused || response.status, ...(await response.json().catch(() => unknown)) };
}

const json = async (...request) => (await call(...request)).json();

// `buttons` are its remedies. If an earlier answer stays on the page, the user is told whose it is.
function showTrouble(trouble, buttons = [], standing = "") {
  byId("trouble").replaceChildren();
  byId("sign-in").hidden = trouble?.status !== 401;
  if (trouble?.status === 401) return byId("token").focus();
  if (!trouble) return;
  byId("trouble").append(element("p", String(trouble.error ?? trouble)));
  byId("trouble").append(...buttons.map(([label, onclick]) => element("button", label, { onclick })));
  if (standing) byId("trouble").append(element("p", `The answer below is still that for “${standing}”.`, { className: "small" }));
  scrollTo(0, 0);
}

let tasks = 0;

// A new element each time, so that its fading starts again.
const say = (words) => byId("status").replaceChildren(...(words ? [element("span", words)] : []));

async function whileSaying(words, work) {
  const count = (step) => document.documentElement.classList.toggle("waiting", (tasks += step) > 0);
  count(1);
  if (words) say(words);
  try {
    return await work();
  } finally {
    count(-1);
    if (byId("status").textContent === words) say("");
  }
}

// One press at a time, and a failure is shown.
async function once(button, work) {
  if (button.ariaDisabled) return;
  button.ariaDisabled = "true";
  showTrouble(null);
  await work().catch(showTrouble);
  button.ariaDisabled = null;
}

const fetchFile = (route, body, name) => whileSaying(`Making ${name}…`, async () => download(await (await call(route, body)).blob(), name));

function keepingFocus(container, change) {
  const active = container.contains(document.activeElement) && document.activeElement;
  const same = ({ id, dataset, outerHTML }) => id || dataset.seed || dataset.source || outerHTML;
  const key = active && same(active);
  change();
  const all = active ? [...container.querySelectorAll("a, button, input, select, summary")] : [];
  const again = active && active.isConnected ? active : all.find((each) => same(each) === key);
  again?.focus({ preventScroll: true });
}

// The server's HTML has its text escaped. Its styles are set here, as the page's policy asks.
function parsed(html) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  const fragment = document.importNode(content, true);
  for (const each of fragment.querySelectorAll("[data-style]")) each.style.cssText = each.dataset.style;
  return fragment;
}
