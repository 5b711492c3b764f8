// The page's state, its controls and its links.

const MANY_NODES = 400; // a larger graph opens on its chapters
const isEmbedded = document.body.classList.contains("embedded");
const editor = isEmbedded ? globalThis.acquireVsCodeApi?.() : undefined;
const modes = all("#modes button").map((button) => button.value);
const fields = ["search", "filter", "chapter", "direction", "depth"];
const state = {
  view: "statements",
  scroll: 0,
  search: "",
  filter: "",
  chapter: "",
  mode: entries.length > MANY_NODES ? modes.at(-1) : modes[0],
  removed: [], // the states whose nodes the graph leaves out
  chosen: "",
  focus: "",
  direction: "both",
  depth: "0",
  ...editor?.getState(), // the editor loads the page anew after each edit
};
let graph; // made when it is first shown

function save(changes) {
  Object.assign(state, changes);
  editor?.setState(state);
}

function update(changes) {
  save(changes);
  for (const name of fields) if (byId(name).value !== state[name]) byId(name).value = state[name];
  document.body.dataset.view = state.view;
  for (const button of all("#views button")) {
    button.setAttribute("aria-pressed", button.value === state.view);
  }
  const matched = narrowList(state);
  byId("count").value =
    state.view === "graph"
      ? (graph ??= makeGraph(state, update, save)).draw(matched)
      : `${entries.filter((entry) => !entry.hidden).length} of ${entries.length}`;
}

/** Goes to `#o-label`, `#d-name`, a section, `#graph`, `#graph/o-label` or `#filter/state`. */
function reveal(address) {
  const [first, second] = address.split("/");
  const target = byId(first);
  if (first === "filter") {
    update({ filter: second });
  } else if (first === "graph") {
    update({ view: "graph" });
    if (second) graph.locate(second);
  } else if (target?.closest("#statements")) {
    update({ view: "statements" });
    target.closest("details")?.setAttribute("open", "");
    if (!target.getClientRects().length) update({ search: "", filter: "", chapter: "" });
    choose(target, "start");
  }
}

function go(address) {
  // The browser notes the address, so that Back returns to where the reader was.
  if (isEmbedded || location.hash === `#${address}`) reveal(address);
  else location.hash = address;
}

function follow(event) {
  const link = event.target.closest("a");
  const href = link?.getAttribute("href");
  if (!href?.startsWith("#")) return;
  const { path, line, column } = link.dataset;
  const entry = link.closest(".entry");
  if (path) editor?.postMessage({ type: "open", path, line: Number(line), column: Number(column) });
  else if (entry && link.matches(".use")) showDefinition(entry, href.slice(1));
  else if (link.closest("#panel")) graph.locate(href.slice(1));
  else go(href.slice(1));
  event.preventDefault();
  event.stopPropagation(); // VS Code would scroll to the link's target too
}

const listTop = () => Math.min(scrollY, document.querySelector("header").offsetHeight);

byId("views").addEventListener("click", ({ target: { value } }) => {
  if (!value) return;
  update({ view: value });
  if (value === "statements") scrollTo(0, state.scroll);
});
for (const name of fields) {
  byId(name).addEventListener("input", ({ target }) => {
    update({ [name]: target.value, ...(name === "chapter" && { focus: "" }) });
    if (state.view === "statements") scrollTo(0, listTop());
  });
}
byId("panel").querySelector("[value=list]").addEventListener("click", () => go(state.chosen));
document.body.addEventListener("click", follow);
addEventListener("hashchange", () => {
  if (location.hash) return reveal(location.hash.slice(1));
  update({ view: "statements" });
});
addEventListener("scroll", () => state.view === "statements" && save({ scroll: scrollY }));
addEventListener("message", ({ data }) => editor && data?.type === "reveal" && reveal(data.entry));

// A saved choice may no longer be on offer.
if (!modes.includes(state.mode)) state.mode = modes[0];
for (const name of ["filter", "chapter"]) {
  if (![...byId(name).options].some((option) => option.value === state[name])) state[name] = "";
}
byId("chapter").hidden = byId("chapter").length < 3;
byId("controls").hidden = false;
startList();
update({});
if (isEmbedded) scrollTo(0, state.scroll);
else reveal(location.hash.slice(1));
editor?.postMessage({ type: "ready" });
