// Keeps a visitor's work in their own browser. farin/screen/keeper.py is the other end.
//
// The small state is kept for this tab, so that two tabs do not take each other's work, and for the browser, so that a
// new tab finds the latest. The data are kept once, under their digest, which the state names.

const STATE = "farin-state";
const DATA_SETS_KEPT = 5;
const SAY_AGAIN_MS = 10000;
const AFTER_CLICK_MS = 1500;
// Streamlit closes a connection that brings more than 25 MB at once.
const PIECE = 8e6;

function finished(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });
}

async function inStores(mode, work) {
  const opening = indexedDB.open("farin", 1);
  opening.onupgradeneeded = () => ["data", "used"].forEach((name) => opening.result.createObjectStore(name));
  const database = await finished(opening);
  try {
    const transaction = database.transaction(["data", "used"], mode);
    const stores = [transaction.objectStore("data"), transaction.objectStore("used")];
    // A full disk shows only when the transaction ends.
    return (await Promise.all([work(...stores), finished(transaction)]))[0];
  } finally {
    database.close();
  }
}

// True if the data are now stored. Those that were used longest ago make room.
function keepData(digest, content) {
  return inStores("readwrite", async (data, used) => {
    if (content) data.put(content, digest);
    else if (!(await finished(data.count(digest)))) return false;
    used.put({ digest, when: Date.now() }, digest);
    const latestFirst = (await finished(used.getAll())).sort((a, b) => b.when - a.when);
    for (const old of latestFirst.slice(DATA_SETS_KEPT)) [data, used].forEach((store) => store.delete(old.digest));
    return true;
  });
}

async function stored() {
  const found = { state: null, content: "" };
  try {
    found.state = sessionStorage.getItem(STATE) ?? localStorage.getItem(STATE);
    const digest = JSON.parse(found.state)?.digest;
    if (digest) found.content = (await inStores("readonly", (data) => finished(data.get(digest)))) ?? "";
  } catch {
    // The server says what could not be found.
  }
  return found;
}

async function forget() {
  [sessionStorage, localStorage].forEach((storage) => storage.removeItem(STATE));
  await inStores("readwrite", (data, used) => [data, used].forEach((store) => store.clear()));
}

// A message is lost if a click overtakes it, so it is repeated until the server's own shows that it arrived.
function say(page, message) {
  const subject = [page.session, message.kind, message.digest, message.from].join();
  if (page.subject === subject && Date.now() - page.saidAt < SAY_AGAIN_MS) return;
  Object.assign(page, { subject, saidAt: Date.now() });
  setTimeout(page.followLatest, SAY_AGAIN_MS + 100);
  page.send(message);
}

async function follow(page, { session, heard, received, waiting, forgetting, refused, state, digest, content }) {
  if (page.session !== session) Object.assign(page, { session, hadNothing: false, state: null, kept: null });
  if (forgetting) {
    page.state = page.kept = null;
    return say(page, { kind: await forget().then(() => "forgotten", () => "not forgotten") });
  }
  if (!heard && !page.hadNothing) {
    // Nothing is written before the server has had what was stored.
    const found = await stored();
    if (found.state || waiting) {
      const piece = found.content.slice(received, received + PIECE);
      return say(page, { kind: "stored", state: found.state, from: received, piece, length: found.content.length });
    }
    page.hadNothing = true;
  }
  if (!state) return;
  try {
    // The state goes first: a reload that comes too early then reports a loss, and never shows older work instead.
    const isNew = state !== page.state;
    if (isNew) [sessionStorage, localStorage].forEach((storage) => storage.setItem(STATE, state));
    page.state = state;
    if (!digest || refused) return;
    if (isNew || page.kept !== digest) page.kept = (await keepData(digest, content)) ? digest : null;
    if (!page.kept) say(page, { kind: "missing", digest });
  } catch {
    if (!refused) say(page, { kind: "refused", digest });
  }
}

// A message takes the values of all widgets with it. During a run they may be out of date, and would undo its changes.
// Just after a click, it would take the click's place.
async function whenIdle(page) {
  for (let idle = 0; idle < 2; ) {
    await new Promise((resolve) => setTimeout(resolve, 60));
    const state = document.querySelector("[data-test-script-state]")?.dataset.testScriptState;
    const isBusy = state === "running" || state === "rerunRequested" || Date.now() - page.touchedAt < AFTER_CLICK_MS;
    idle = isBusy ? 0 : idle + 1;
  }
}

// After a break the server may have a new, empty session. Streamlit would find that out only at the next click, and
// lose the click.
function greetWhenReconnected(page) {
  const app = document.querySelector("[data-test-connection-state]");
  if (!app) return;
  new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") page.send({ kind: "reconnected" });
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

export default function ({ data, setTriggerValue }) {
  const isFirst = !window.farinKeeper;
  const page = (window.farinKeeper ??= { queue: Promise.resolve(), touchedAt: 0 });
  if (isFirst) {
    greetWhenReconnected(page);
    for (const event of ["pointerdown", "keydown"]) addEventListener(event, () => (page.touchedAt = Date.now()), true);
  }
  if (!data) {
    page.trigger = setTriggerValue;
    return;
  }
  page.send = (message) => whenIdle(page).then(() => page.trigger("message", message));
  page.latest = data;
  page.followLatest = () => (page.queue = page.queue.then(() => follow(page, page.latest)));
  page.queue = page.queue.then(() => follow(page, data));
}
