"use strict";
(() => {
  const isEmbedded = document.body.classList.contains("embedded");
  const editor = isEmbedded ? globalThis.acquireVsCodeApi?.() : undefined;
  const state = { view: "statements", search: "", filter: "", scroll: {}, ...editor?.getState() };
  const byId = (id) => document.getElementById(id);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const entries = all(".entry");
  const edges = all(".edge");
  const nodes = new Map(all(".node").map((node) => [node.dataset.id, node]));
  const buttons = all(".views button");
  let pinned; // the node whose arcs are traced while the pointer is on no other

  // So that "holder" finds Hölder, and "R" finds ℝ.
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const texts = new Map();
  function textOf(entry) {
    if (!texts.has(entry)) {
      const shown = entry.querySelectorAll("h3, pre, .note, .where code, .file, .badge, .finding");
      const parts = [entry.dataset.words, ...[...shown].map((part) => part.textContent)];
      texts.set(entry, folded(parts.join(" ")));
    }
    return texts.get(entry);
  }

  function narrow() {
    const words = folded(state.search).split(/\s+/).filter(Boolean);
    const matched = new Set();
    for (const entry of entries) {
      const isKept = !state.filter || entry.dataset.marks.split(" ").includes(state.filter);
      entry.hidden = !(isKept && words.every((word) => textOf(entry).includes(word)));
      if (!entry.hidden) for (const id of entry.dataset.nodes.split(" ")) matched.add(id);
    }
    for (const section of all("section")) {
      section.hidden = !section.querySelector(".entry:not([hidden])");
    }
    for (const [id, node] of nodes) node.classList.toggle("unmatched", !matched.has(id));
    for (const edge of edges) {
      const isMatched = matched.has(edge.dataset.from) || matched.has(edge.dataset.to);
      edge.classList.toggle("unmatched", !isMatched);
    }
    const count = entries.filter((entry) => !entry.hidden).length;
    byId("count").value = `${count} of ${entries.length}`;
    byId("none").hidden = count > 0;
    byId("search").value = state.search;
    byId("filter").value = state.filter;
    editor?.setState(state);
  }

  function show(view) {
    state.view = document.body.dataset.view = view;
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === view);
    editor?.setState(state);
  }

  function trace(id) {
    const near = new Set([id]);
    for (const edge of edges) {
      const { from, to } = edge.dataset;
      if (edge.classList.toggle("traced", from === id || to === id)) near.add(from).add(to);
    }
    for (const [each, node] of nodes) node.classList.toggle("traced", near.has(each));
    document.querySelector(".graph").classList.toggle("tracing", id !== undefined);
  }

  function reveal(id) {
    const object = byId(id);
    if (!object?.matches(".object")) return;
    if (object.closest(".entry").hidden) {
      state.search = state.filter = "";
      narrow();
    }
    show("statements");
    for (const other of all(".chosen")) other.classList.remove("chosen");
    object.classList.add("chosen");
    object.scrollIntoView();
  }

  function follow(event) {
    const link = event.target.closest("a");
    if (!link) return;
    const { path, line, column, node } = link.dataset;
    const target = link.getAttribute("href").slice(1);
    if (editor && path) {
      editor.postMessage({ type: "open", path, line: Number(line), column: Number(column) });
    } else if (node) {
      show("graph");
      trace((pinned = node));
      nodes.get(node).scrollIntoView({ block: "center" });
    } else {
      // The browser notes the address, so that Back returns to where the reader was.
      if (!isEmbedded) location.hash = target;
      reveal(target);
    }
    event.preventDefault();
    event.stopPropagation(); // VS Code would scroll to the link's target too
  }

  for (const button of buttons) {
    button.addEventListener("click", () => {
      const top = Math.min(scrollY, document.querySelector("header").offsetHeight);
      const place = state.scroll[button.value] ?? top;
      show(button.value);
      trace((pinned = undefined));
      scrollTo(0, place);
    });
  }
  for (const name of ["search", "filter"]) {
    byId(name).addEventListener("input", (event) => {
      state[name] = event.target.value;
      narrow();
      const first = document.querySelector(".node:not(.unmatched)");
      if (state.view === "graph" && state[name]) first?.scrollIntoView({ block: "center" });
      else scrollTo(0, Math.min(scrollY, document.querySelector("header").offsetHeight));
    });
  }
  for (const name of ["mouseover", "focusin"]) {
    byId("graph").addEventListener(name, (event) => {
      trace(event.target.closest(".node")?.dataset.id ?? pinned);
    });
  }
  byId("graph").addEventListener("mouseleave", () => trace(pinned));
  document.querySelector("main").addEventListener("click", follow);
  addEventListener("hashchange", () => reveal(location.hash.slice(1)));
  addEventListener("scroll", () => {
    state.scroll[state.view] = scrollY;
    editor?.setState(state);
  });

  // All are measured before any is changed, as each change would lay the page out again.
  const displays = all(".display > span").map((display) => {
    const widest = Math.max(...[...display.children].map((part) => part.scrollWidth));
    return [display, widest / parseFloat(getComputedStyle(display).fontSize)];
  });
  for (const [display, ems] of displays) {
    if (ems > 12) display.style.setProperty("--ems", ems.toFixed(1));
  }

  byId("controls").hidden = false;
  narrow();
  show(state.view);
  if (isEmbedded) scrollTo(0, state.scroll[state.view] ?? 0);
  else reveal(location.hash.slice(1));
})();
