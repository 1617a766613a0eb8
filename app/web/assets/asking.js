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
  if (response.ok) return response;
  const unknown = { error: "The server failed. Its terminal says why." };
  throw { status: response.status, ...(await response.json().catch(() => unknown)) };
}

const json = async (...request) => (await call(...request)).json();

function showTrouble(trouble, choose) {
  byId("trouble").replaceChildren();
  byId("sign-in").hidden = trouble?.status !== 401;
  if (trouble?.status === 401) return byId("token").focus();
  if (!trouble) return;
  byId("trouble").append(element("p", String(trouble.error ?? trouble).replace(/Give (an|a name or) ID:$/, "Choose one:")));
  for (const { name, detail, query } of trouble.choices ?? []) {
    byId("trouble").append(element("button", `${name} (${detail})`, { onclick: () => choose(query) }));
  }
  byId("trouble").scrollIntoView({ block: "nearest" });
}

let tasks = 0;

async function whileSaying(words, work) {
  const count = (step) => document.documentElement.classList.toggle("waiting", (tasks += step) > 0);
  count(1);
  if (words) byId("status").textContent = words;
  try {
    return await work();
  } finally {
    count(-1);
    if (byId("status").textContent === words) byId("status").textContent = "";
  }
}

// The server's HTML has its text escaped. Its styles are set here, as the page's policy asks.
function parsed(html) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  const fragment = document.importNode(content, true);
  for (const each of fragment.querySelectorAll("[data-style]")) each.style.cssText = each.dataset.style;
  return fragment;
}
