// The graph: which nodes are shown and where, tracing their edges, and the panel beside it.

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const key in attributes) if (attributes[key]) element.setAttribute(key, attributes[key]);
  return element;
}

/** `update(changes)` alters the page's state, and then calls `draw`. */
function makeGraph(state, update, save) {
  const layouts = JSON.parse(byId("layouts").textContent);
  const nodes = all("#nodes > .node"); // the statements in paper order, and then the chapters
  const numbers = new Map(nodes.map(({ dataset }, number) => [dataset.id, number]));
  const camera = makeCamera((position) => save({ position }));
  const [leaving, arriving] = [0, 1].map((side) => edgesAt(layouts.whole.edges, side));
  let drawn; // what the drawing depends on, to tell when it is out of date
  let described; // the node that the panel shows
  let count = "";
  numbers.delete(undefined);

  function focused() {
    const [centre, steps] = [numbers.get(state.focus), Number(state.depth) || Infinity];
    const needs = reach(centre, (node) => arriving(node).map((edge) => edge[0]), steps);
    const users = reach(centre, (node) => leaving(node).map((edge) => edge[1]), steps);
    return { needs, users, both: new Set([...needs, ...users]) }[state.direction];
  }

  function chooseView(matched) {
    const base = (!state.focus && layouts.chapters[state.chapter]) || layouts.whole;
    const near = state.focus && focused();
    const isKept = (node) => {
      const { id, marks } = nodes[node].dataset;
      if (id === state.focus) return true;
      const isRemoved = split(marks).some((mark) => state.removed.includes(mark));
      return matched.has(id) && !isRemoved && (!near || near.has(node));
    };
    const kept = new Set(base.nodes.map(([node]) => node).filter(isKept));
    const inside = [...kept].filter((node) => !base.outside?.includes(node));
    count = `${inside.length} of ${numbers.size}`;
    if (kept.size < base.nodes.length || state.focus) {
      return ["layers", { ...base, ...narrowView(base, kept, layouts.node, layouts.gap) }];
    }
    const mode = base === layouts.whole ? state.mode : "layers";
    return [mode, mode === "chapters" ? layouts.overview : base];
  }

  function paint(view) {
    const outlines = new Map(); // for the map, by colour
    const shown = view.nodes.map(([number, x, y]) => {
      const node = nodes[number];
      node.setAttribute("transform", `translate(${x} ${y})`);
      node.classList.toggle("outside", view.outside?.includes(number) ?? false);
      const colour = split(node.dataset.marks)[0] ?? "proof";
      const [width, height] = layouts.node;
      outlines.set(colour, `${outlines.get(colour) ?? ""}M${x} ${y}h${width}v${height}h${-width}z`);
      return node;
    });
    const edges = view.edges.map(([from, to, type, d]) =>
      svgElement("path", {
        d,
        class: `edge ${type === "bridge" ? type : `s-${type}`}`,
        "stroke-dasharray": layouts.dashes[type],
        "marker-end": `url(#head-${type === "bridge" ? "proof" : type})`,
        "data-from": nameOf(nodes[from]),
        "data-to": nameOf(nodes[to]),
      }),
    );
    byId("nodes").replaceChildren(...shown);
    byId("edges").replaceChildren(...edges);
    byId("map").firstChild.replaceChildren(
      ...[...outlines].map(([colour, d]) => svgElement("path", { d, class: `f-${colour}` })),
    );
    byId("empty").hidden = shown.length > 0;
    byId("bridge").hidden = !view.edges.some((edge) => edge[2] === "bridge");
  }

  const nameOf = (node) => node.dataset.id ?? node.dataset.chapter;
  const figure = () => byId(byId("graph").dataset.mode === "column" ? "column" : "canvas");
  const nodeOf = (id) => all(".node", figure()).find((node) => node.dataset.id === id);

  function trace(name) {
    const near = new Set([name]);
    for (const edge of all(".edge", figure())) {
      const { from, to } = edge.dataset;
      if (edge.classList.toggle("traced", from === name || to === name)) near.add(from).add(to);
    }
    for (const node of all(".node", figure())) {
      node.classList.toggle("traced", near.has(nameOf(node)));
      node.classList.toggle("chosen", node.dataset.id === state.chosen);
    }
    figure().classList.toggle("tracing", near.size > 1);
  }

  function describe() {
    byId("panel").hidden = !state.chosen;
    if (state.chosen === described) return;
    described = state.chosen;
    const copies = entries.filter((e) => split(e.dataset.nodes).includes(described)).map(copyOf);
    byId("chosen").replaceChildren(...copies);
    byId("panel").scrollTop = 0;
    fitDisplays(copies);
  }

  function draw(matched) {
    // An edit in the editor may have removed the node since the state was saved.
    for (const name of ["focus", "chosen"]) if (!numbers.has(state[name])) state[name] = "";
    byId("focus").hidden = !state.focus;
    if (state.focus) byId("focus").querySelector("b").textContent = nodes[numbers.get(state.focus)].dataset.name;
    for (const button of all("#switches button")) {
      button.setAttribute("aria-pressed", !state.removed.includes(button.value));
    }
    describe();
    const { mode, search, filter, chapter, focus, direction, depth, removed } = state;
    const wanted = JSON.stringify([mode, search, filter, chapter, focus, direction, depth, removed]);
    if (wanted !== drawn) {
      const [shown, view] = chooseView(matched);
      byId("graph").dataset.mode = shown;
      for (const button of all("#modes button")) {
        button.setAttribute("aria-pressed", button.value === shown);
      }
      paint(view);
      if (shown !== "column") camera.reset(view.size, state.placed === wanted && state.position);
      save({ placed: (drawn = wanted) });
    }
    trace(state.chosen);
    return count;
  }

  const everything = { search: "", filter: "", chapter: "", focus: "", removed: [] };

  /** Chooses a node and brings it into view. If it has been removed, the whole graph returns. */
  function locate(id) {
    update({ view: "graph", chosen: id });
    if (!nodeOf(id)) {
      update({ ...everything, mode: state.mode === "chapters" ? "layers" : state.mode });
    }
    if (!nodeOf(id)) return;
    if (figure().id === "column") nodeOf(id).scrollIntoView({ block: "nearest" });
    else camera.show(nodeOf(id));
  }

  const focusOn = (id) => update({ focus: id, chosen: id, search: "", chapter: "" });

  function activate(event) {
    const node = event.target.closest(".node");
    if (!node) return;
    event.preventDefault();
    event.stopPropagation();
    const { id, chapter } = node.dataset;
    if (chapter) update({ chapter });
    else locate(id);
  }

  for (const area of [byId("column"), byId("canvas")]) {
    // The first click opens the panel and may move the node, so the second counts wherever it falls.
    let clicked;
    area.addEventListener("click", (event) => {
      if (event.detail > 1 && clicked) return event.preventDefault(), event.stopPropagation();
      clicked = event.target.closest(".node")?.dataset.id;
      activate(event);
    });
    byId("stage").addEventListener("dblclick", () => clicked && focusOn(clicked));
    byId("stage").addEventListener("mousedown", (event) => {
      if (event.detail < 2) clicked = undefined;
    });
    area.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && activate(event));
    for (const name of ["mouseover", "focusin"]) {
      area.addEventListener(name, ({ target }) => {
        const node = target.closest(".node");
        trace(node ? nameOf(node) : state.chosen);
      });
    }
    area.addEventListener("mouseleave", () => trace(state.chosen));
  }
  byId("nodes").addEventListener("keyup", ({ key, target }) => key === "Tab" && camera.show(target));
  byId("modes").addEventListener("click", ({ target: { value } }) => {
    if (value) update({ ...everything, mode: value, chosen: "" });
  });
  byId("switches").addEventListener("click", ({ target: { value } }) => {
    const others = state.removed.filter((mark) => mark !== value);
    if (value) update({ removed: state.removed.includes(value) ? others : [...others, value] });
  });
  byId("unfocus").addEventListener("click", () => {
    update({ focus: "" });
    if (state.chosen) locate(state.chosen);
  });
  byId("panel").querySelector("[value=focus]").addEventListener("click", () => focusOn(state.chosen));
  byId("panel").querySelector("[value=close]").addEventListener("click", () => update({ chosen: "" }));
  addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape" || state.view !== "graph" || target.matches("input")) return;
    update(state.chosen ? { chosen: "" } : { focus: "" });
  });

  return { draw, locate };
}
